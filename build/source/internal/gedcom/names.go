package gedcom

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// decodeNames gives each person a name and a label in clean UTF-8.
func (t *tree) decodeNames() error {
	decode, err := t.decoder()
	if err != nil {
		return err
	}
	// An xref that is not plain may become another's when it is cleaned.
	taken := map[string]bool{}
	for i := range t.xrefs {
		x := &t.xrefs[i]
		if strings.ContainsFunc(x.text, func(r rune) bool { return r <= ' ' || r == '#' || r > '~' }) {
			x.text = squeeze(decode(x.text))
			taken[x.text] = false
		}
	}
	for i := range t.people {
		p := &t.people[i]
		p.name, p.label = t.nameOf(i, taken), labelOf(decode(p.label))
		p.otherNames = joinOtherNames(p.otherNames, p.label, decode)
		if max(len(p.name), len(p.label)) > index.MaxName {
			return tooLong(p.line, "name")
		}
		if strings.ContainsRune(p.label, utf8.RuneError) {
			unreadable := text.Errorf(p.line, "the name %.60q has a character that cannot be read", p.label)
			t.doubt(badCharacter, unreadable.Try("Encoding", "", "to name the file's encoding"))
		}
	}
	return nil
}

// nameOf returns a name that no other person has. The keys of taken are the
// names that two xrefs could share, and its values say which are in use.
func (t *tree) nameOf(i int, taken map[string]bool) string {
	p := t.people[i]
	x := t.xrefs[p.xref]
	if used, shared := taken[x.text]; int(x.person) == i && x.text != "" && !used {
		if shared {
			taken[x.text] = true
		}
		return x.text
	}
	suffix := "#" + strconv.Itoa(p.line)
	name := x.text + suffix
	for _, clash := taken[name]; clash; _, clash = taken[name] {
		name += suffix
	}
	if x.text == "" || int(x.person) == i {
		t.doubtf(missingXref, p.line, "this person has no xref of their own, and is named %.60s", name)
	} else {
		t.doubtf(repeatedXref, p.line, "@%.40s@ is defined on line %d and again on line %d; the second person is named %.60s",
			x.text, t.people[x.person].line, p.line, name)
	}
	return name
}

// labelOf drops the slashes round a surname, and undoes the doubling of @.
func labelOf(name string) string {
	name = strings.ReplaceAll(name, "/,", ",")
	name = strings.ReplaceAll(name, "@@", "@")
	return squeeze(strings.ReplaceAll(name, "/", " "))
}

// squeeze returns s in normal form C, with one space for each run of blanks and
// control characters, and none at the ends.
func squeeze(s string) string {
	words := strings.FieldsFunc(s, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) || r == '\ufeff' })
	return norm.NFC.String(strings.Join(words, " "))
}
