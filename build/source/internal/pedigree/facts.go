package pedigree

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/year"
	"github.com/lcadb/lcadb/index"
)

// The titles of further columns, as a header's keys have them, the surest first.
var (
	bornTitles = strings.Fields("born birth dob yob dateofbirth yearofbirth birthday bdate byear byr foaled whelped hatched geboren year")
	diedTitles = strings.Fields("died death dod yod dateofdeath yearofdeath ddate dyear gestorben")
	twinTitles = strings.Fields("mztwin mztwins mz")
)

// facts reads the columns that say more of an individual. A missing one is -1.
type facts struct {
	bornColumn, diedColumn, twinColumn int

	yearTexts map[year.Year]string
	twins     []twin
}

// A twin is a row with a code in the column of identical twins.
type twin struct {
	row  *individual
	code string
}

func findFacts(t *table.Table, c table.PedigreeColumns) facts {
	find := func(titles []string, suffixes ...string) int {
		if t.Header == nil {
			return -1
		}
		i := table.Column(t.Header.Keys, titles, suffixes)
		if i < 0 {
			return -1
		}
		i += c.Width - t.Header.Pedigree.Width // past any row names
		if slices.Contains([]int{c.Family, c.ID, c.Sire, c.Dam, c.Sex, c.Label}, i) {
			return -1
		}
		return i
	}
	return facts{
		bornColumn: find(bornTitles, "", "date", "year", "yr", "dt"),
		diedColumn: find(diedTitles, "", "date", "year", "yr", "dt"),
		twinColumn: find(twinTitles, "", "id"),
		yearTexts:  map[year.Year]string{},
	}
}

// yearIn returns the year in a field. Only four digits make one, as such a column may
// also hold a flag, an age, a generation or a code for unknown.
func yearIn(field string) year.Year {
	const first, last = 1000, 2999
	if len(field) < len("1000") || field[0] == '-' {
		return 0
	}
	var y year.Year
	if n, err := strconv.Atoi(field); err == nil && n <= last {
		y = year.Exactly(n)
	} else {
		y = year.Parse(field)
	}
	if y.Number() < first || y.Number() > last {
		return 0
	}
	return y
}

// appendYear appends a year if it is known, and no kept column has its key.
func (f *facts) appendYear(to []index.Attribute, key string, y year.Year) []index.Attribute {
	if y == 0 || slices.ContainsFunc(to, func(a index.Attribute) bool { return a.Key == key }) {
		return to
	}
	text := f.yearTexts[y]
	if text == "" {
		text = y.String()
		f.yearTexts[y] = text
	}
	return append(to, index.Attribute{Key: key, Value: text})
}

func (f *facts) noteTwin(in *individual, r table.Row) {
	code := withoutPointZero(r.Field(f.twinColumn))
	if code == "" || isUnknown(code) || table.IsNull(code) || slices.Contains([]string{"dz", "n", "no", "false", "-9"}, strings.ToLower(code)) {
		return
	}
	f.twins = append(f.twins, twin{in, strings.Clone(code)})
}

// linkTwins links the rows that share a code. Programs differ on how far a code is
// unique, so it counts only among the children of one couple in one family.
func (pr *pedigreeReader) linkTwins() error {
	const mostLinks = 8 // of one individual, which keeps a huge group linear
	type key struct{ family, sire, dam, code string }
	keyOf := func(t twin) key { return key{t.row.family, t.row.sire, t.row.dam, t.code} }
	groups := map[key][]*individual{}
	for _, t := range pr.twins {
		group := groups[keyOf(t)]
		e := reader.Entry{Record: index.Record{Name: t.row.id}, Line: t.row.line}
		for _, other := range group[:min(len(group), mostLinks)] {
			switch {
			case other.id == t.row.id: // a repeated row
			case other.sex != t.row.sex && other.sex != index.SexUnknown && t.row.sex != index.SexUnknown:
				pr.Reading.Warnf(t.row.line, "%.40q and %.40q differ in sex, so they are not read as identical twins", other.id, t.row.id)
			default:
				e.Links = append(e.Links, index.NamedLink{Kind: index.LinkIdenticalTwin, To: other.id})
			}
		}
		groups[keyOf(t)] = append(group, t.row)
		if e.Links == nil {
			continue
		}
		if err := pr.Reading.Emit(&e); err != nil {
			return err
		}
	}
	for _, t := range pr.twins {
		if len(groups[keyOf(t)]) == 1 {
			pr.Reading.Warnf(t.row.line, "%.40q is not read as a twin: no other child of the same parents has the code %.40q", t.row.id, t.code)
		}
	}
	return nil
}
