package source

import (
	"slices"
	"strings"
	"sync"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// The titles of a pedigree's columns, as titleKey writes them, the surest first.
var (
	idTitles = strings.Fields("iid id individual indiv ind animal anim progeny offspring child person subject sample self " +
		"studbook genotype line variety cultivar clone accession horse dog calf tag eartag registration reg tier individu")
	sireTitles   = strings.Fields("sire father dad pat paternal fat fa vater père pere padre vader")
	damTitles    = strings.Fields("dam mother mom mum mat maternal mo mutter mère mere madre moeder")
	sexTitles    = strings.Fields("sex gender sexe sexo geschlecht")
	labelTitles  = strings.Fields("label name fullname animalname individualname housename localname nom nombre naam")
	familyTitles = strings.Fields("fid famid familyid family fam pedid ped pedigree kindred")
	// idSuffixes may follow the title of an individual or a parent.
	idSuffixes = []string{"id", "iid", "no", "nr", "num", "number", "code", "reg", "regno", "tag", "", "name"}
	// parentPairs are titles that mean the parents only together, beside an id.
	parentPairs = [][2]string{
		{"parent1", "parent2"}, {"par1", "par2"}, {"p1", "p2"}, {"parenta", "parentb"}, {"maleparent", "femaleparent"},
		{"male", "female"}, {"pollenparent", "seedparent"}, {"pid", "mid"}, {"fid", "mid"}, {"sid", "did"}, {"s", "d"},
	}
)

var sexWords = sync.OnceValue(func() map[string]index.Sex {
	words := map[string]index.Sex{}
	for sex, list := range [...]string{
		index.SexUnknown: "u x o other undetermined hermaphrodite -9",
		index.Male:       "m male man boy ♂ bull steer stallion colt gelding ram boar buck männlich mâle macho",
		index.Female:     "f female woman girl ♀ cow heifer mare filly ewe sow doe bitch w weiblich femelle hembra",
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] = index.Sex(sex) //nolint:gosec // there are three
		}
	}
	return words
})

var unknownWords = []string{"NA", "N/A", "unk", "unknown"}

// isUnknown reports whether a field of a parent column names nobody.
func isUnknown(s string) bool {
	if len(s) <= 1 {
		return s == "" || s == "0" || s == "." || s == "-" || s == "?"
	}
	return slices.ContainsFunc(unknownWords, func(word string) bool { return len(s) == len(word) && strings.EqualFold(s, word) })
}

var (
	roundedNumber = lazy.Regexp(`^\d(?:[.,]\d+)?[eE]\+\d+$`)
	// placeholder matches what else is written for an unknown parent, but could be a name.
	placeholder = lazy.Regexp(`^(?i:0+|-1|-9+|[-–—?*._]+|null|nil|none|nan|<na>|#n/a|#[a-z/0]+[!?]|-?inf|n\.a\.?|\\N|missing|not known|wild|unbekannt|inconnue?)$`)
	// groupedID is a whole number with marks between its thousands.
	groupedID = lazy.Regexp(`^\d{1,3}(?:[,.' ]\d{3})+$`)
)

// isRounded reports whether an id is written like 2.76E+14.
func isRounded(id string) bool {
	return strings.IndexByte(id, '+') > 0 && roundedNumber().MatchString(id)
}

// withoutPointZero returns 12 for 12.0 or 12,00, and anything else as it is.
// Three zeros may be thousands.
func withoutPointZero(s string) string {
	trimmed := strings.TrimRight(s, "0")
	point := len(trimmed) - 1
	if zeros := len(s) - len(trimmed); zeros == 0 || zeros > 2 || point < 1 || s[point] != '.' && s[point] != ',' || !isInteger(s[:point]) {
		return s
	}
	return s[:point]
}

// asNumber returns the digits that are left of an id when a spreadsheet takes
// it for a number, or "" if it would not.
func asNumber(id string) string {
	id = withoutPointZero(strings.TrimPrefix(narrow(id), "'"))
	if !isInteger(id) {
		if !groupedID().MatchString(id) {
			return ""
		}
		id = strings.Join(strings.FieldsFunc(id, func(c rune) bool { return c < '0' }), "")
	}
	return strings.TrimLeft(id, "0")
}

// spelling returns what is common to the ways in which one id gets written.
func spelling(id string) string {
	if digits := asNumber(id); digits != "" {
		return digits
	}
	if whole, fraction, ok := strings.Cut(id, "."); ok && isInteger(whole) && isInteger(fraction) {
		return strings.TrimRight(id, "0")
	}
	return strings.ToLower(narrow(id))
}

// narrow turns full-width letters and digits into the usual ones.
func narrow(s string) string {
	return strings.Map(func(c rune) rune {
		if '！' <= c && c <= '～' {
			return c - '！' + '!'
		}
		return c
	}, s)
}
