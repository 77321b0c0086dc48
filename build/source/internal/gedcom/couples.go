package gedcom

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/year"
	"github.com/lcadb/lcadb/index"
)

// A union is what a file says of a couple.
type union struct {
	married, divorced, unmarried bool
	lastMarriage, lastDivorce    year.Year
}

// unmarriedWords are what programs write as the status, or the type of marriage, of a
// couple who did not marry.
var unmarriedWords = []string{
	"partner", "unmarried", "not married", "never married", "not_married", "single", "friends", "cohabit", "common law", "common-law",
}

// note takes in a line of a family that is not a pointer. above is the tag at level 1.
func (u *union) note(l line, above string) {
	isDivorce := above == "DIV" || above == "ANUL"
	switch {
	case l.level == 1:
		u.noteEvent(l.tag, strings.ToLower(strings.TrimSpace(l.value)))
	case l.level > 2:
	case l.tag == "DATE" && above == "MARR":
		u.lastMarriage = later(u.lastMarriage, year.Parse(l.value))
	case l.tag == "DATE" && isDivorce:
		u.lastDivorce = later(u.lastDivorce, year.Parse(l.value))
	case l.tag == "DATE" && above == "NO": // no marriage in some period says little
		u.unmarried = false
	case l.tag == "TYPE" && (above == "MARR" || above == "EVEN") && saysUnmarried(strings.ToLower(l.value)):
		u.unmarried = true
		u.married = u.married && above != "MARR"
	}
}

func (u *union) noteEvent(tag, value string) {
	denied := value == "n" || value == "no"
	switch tag {
	case "MARR":
		u.married = u.married || !denied
		u.unmarried = u.unmarried || denied
	case "DIV", "ANUL":
		u.divorced = u.divorced || !denied
	case "NO":
		u.unmarried = u.unmarried || value == "marr"
	case "_NMR", "_NMAR":
		u.unmarried = u.unmarried || !denied
	case "_STAT", "_MSTAT", "_MARR", "_UST":
		u.unmarried = u.unmarried || saysUnmarried(value)
		u.divorced = u.divorced || strings.HasPrefix(value, "divorce") || strings.HasPrefix(value, "annul")
	}
}

func saysUnmarried(value string) bool {
	return slices.ContainsFunc(unmarriedWords, func(word string) bool { return strings.Contains(value, word) })
}

func later(a, b year.Year) year.Year {
	if a == 0 || b != 0 && b.Number() > a.Number() {
		return b
	}
	return a
}

// merge adds what another family says of the same couple.
func (u *union) merge(more union) {
	u.married = u.married || more.married
	u.divorced = u.divorced || more.divorced
	u.unmarried = u.unmarried || more.unmarried
	u.lastMarriage = later(u.lastMarriage, more.lastMarriage)
	u.lastDivorce = later(u.lastDivorce, more.lastDivorce)
}

// linkKind takes a couple for married unless the file says otherwise, since most
// marriages have no event.
func (u *union) linkKind() string {
	remarried := u.lastDivorce != 0 && u.lastMarriage != 0 && u.lastMarriage.Number() > u.lastDivorce.Number()
	switch {
	case u.unmarried && !u.married:
		return index.LinkPartner
	case u.divorced && !remarried:
		return index.LinkFormerSpouse
	}
	return index.LinkSpouse
}

// A couple is two partners. The one whose name sorts first holds the link.
type couple struct {
	holder, other int32
	union
}

// couples returns each couple once, in order of their holders.
func (t *tree) couples() []couple {
	all := make([]couple, 0, len(t.families))
	for _, f := range t.families {
		a, b := f.partners[husb], f.partners[wife]
		if a == none || b == none || a == b {
			continue
		}
		if t.people[b].name < t.people[a].name {
			a, b = b, a
		}
		all = append(all, couple{a, b, f.union})
	}
	slices.SortFunc(all, func(a, b couple) int { return cmp.Or(cmp.Compare(a.holder, b.holder), cmp.Compare(a.other, b.other)) })
	distinct := all[:0]
	for _, c := range all {
		if last := len(distinct) - 1; last >= 0 && distinct[last].holder == c.holder && distinct[last].other == c.other {
			distinct[last].merge(c.union)
		} else {
			distinct = append(distinct, c)
		}
	}
	return distinct
}
