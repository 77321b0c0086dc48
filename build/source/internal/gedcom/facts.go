package gedcom

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/year"
	"github.com/lcadb/lcadb/index"
)

// A life holds the year of the first event of each kind that has one.
type life struct{ born, christened, died, buried year.Year }

// note takes in the date of an event.
func (l *life) note(event, date string) {
	var y *year.Year
	switch event {
	case "BIRT":
		y = &l.born
	case "CHR", "BAPM":
		y = &l.christened
	case "DEAT":
		y = &l.died
	case "BURI", "CREM":
		y = &l.buried
	default:
		return
	}
	if *y == 0 {
		*y = year.Parse(date)
	}
}

func (p *person) appendAttributes(to []index.Attribute) []index.Attribute {
	if born := cmp.Or(p.born, p.christened.Earlier()); born != 0 {
		to = append(to, index.Attribute{Key: index.KeyBorn, Value: born.String()})
	}
	if died := cmp.Or(p.died, p.buried.Earlier()); died != 0 {
		to = append(to, index.Attribute{Key: index.KeyDied, Value: died.String()})
	}
	if p.otherNames != "" {
		to = append(to, index.Attribute{Key: index.KeyOtherNames, Value: p.otherNames})
	}
	return to
}

// isOtherName reports whether a tag, in a person or under a NAME, gives another name.
func isOtherName(tag string) bool {
	switch tag {
	case "NICK", "_MARNM", "_MARN", "_MARNAME", "_MARRNM", "_MARRIED_NAME", "_AKA", "_AKAN", "ALIA", "_ALIA", "_ADPN", "_BIRN",
		"_RUFNAME", "_HEB", "ROMN", "FONE", "TRAN":
		return true
	}
	return false
}

// addOtherName adds a line of text to the other names of the last person, or continues
// the last of them. They are only a help to searches, so any past the limit are left out.
func (p *parser) addOtherName(name string, continues bool) {
	if len(p.otherNames)+len(name) >= index.MaxName || strings.HasPrefix(name, "@") && !continues { // ALIA may be a pointer
		return
	}
	if !continues {
		p.otherNames = append(p.otherNames, '\n')
	}
	p.otherNames = append(p.otherNames, name...)
}

// endPerson stores what addOtherName has gathered.
func (p *parser) endPerson() {
	if len(p.otherNames) > 0 {
		p.people.last().otherNames = string(p.otherNames)
		p.otherNames = p.otherNames[:0]
	}
}

// joinOtherNames turns a name a line into the value of [index.KeyOtherNames].
func joinOtherNames(lines, label string, decode func(string) string) string {
	const most, separator = 50, "; "
	var names []string
	size := 0
	for line := range strings.Lines(lines) {
		name := labelOf(decode(strings.TrimSuffix(line, "\n")))
		if name == "" || name == label || slices.Contains(names, name) {
			continue
		}
		size += len(name) + len(separator)
		if size > index.MaxName || len(names) == most {
			break
		}
		names = append(names, name)
	}
	return strings.Join(names, separator)
}
