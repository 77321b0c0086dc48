package pedigree

import (
	"strings"
	"sync"

	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

var sexWords = sync.OnceValue(func() map[string]index.Sex {
	words := map[string]index.Sex{}
	for sex, list := range [...]string{
		index.SexUnknown: "u x o other undetermined hermaphrodite -9",
		index.Male: "m male man boy ♂ bull steer stallion colt gelding ram boar buck männlich mâle macho " +
			"dog tom cock rooster drake stag wether barrow rüde hengst",
		index.Female: "f female woman girl ♀ cow heifer mare filly ewe sow doe bitch w weiblich femelle hembra " +
			"queen hen hind gilt hündin stute",
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] = index.Sex(sex) //nolint:gosec // there are three
		}
	}
	return words
})

// role matches a word for a parent.
const role = `(?:sire|dam|father|mother|parent|male|female|stallion|mare|bull|cow|dog|bitch|ram|ewe)`

var (
	roundedNumber = lazy.Regexp(`^\d(?:[.,]\d+)?[eE]\+\d+$`)
	// placeholder matches what else is written for an unknown parent, but could be a name.
	placeholder = lazy.Regexp(`^(?i:0+|-1|-9+|[-–—?*._]+|null|nil|none|nan|<na>|#n/a|#[a-z/0]+[!?]|-?inf|n\.a\.?|\\N|missing|not known|wild|unbekannt|inconnue?)$`)
	// unknownParent matches words such as "Unknown Sire" and "dam (unknown)".
	unknownParent = lazy.Regexp(`^(?i:\W*(?:unk(?:nown)?[\W_]*` + role + `?|` + role + `[\W_]*unk(?:nown)?)\W*)$`)
	// telltaleName matches what is likelier to stand for many individuals than for one.
	telltaleName = lazy.Regexp(`(?i)^\W*(?:` + role + `|founder|foundation|base|purchased|bought|import(?:ed)?|outside|external|other|various|` +
		`multi(?:ple)?|mixed|open|op|bulk|private|living|dummy|anon(?:ymous)?|tb[acd]|n[./]?[kdnr]\.?|x+|9{3,})(?:[\W_]+` + role + `s?)?\W*$|` +
		`(?:^|[\W_])(?:un-?(?:known|registered|reg|recorded|named|identified|listed|specified|available|certain)|missing|desconocid[oa]|onbekend|` +
		`(?:not?|non)[\W_]*(?:on[\W_]*)?(?:known|registered|record(?:ed)?|available|listed|given|stated|applicable|file|data|info|` + role + `)|` +
		`open[\W_]*pollinat(?:ed|ion)|wild[\W_]*(?:caught|born))(?:$|[\W_\d])`)
	// groupedID is a whole number with marks between its thousands.
	groupedID = lazy.Regexp(`^\d{1,3}(?:[,.' ]\d{3})+$`)
)

// isUnknown reports whether a field names nobody.
func isUnknown(field string) bool {
	if field == "*" || table.IsUnknown(field) {
		return true
	}
	mayMatch := strings.Contains(field, "nk") || strings.Contains(field, "NK") // spares most ids the pattern
	return mayMatch && unknownParent().MatchString(field)
}

// isRounded reports whether an id is written like 2.76E+14.
func isRounded(id string) bool {
	return strings.IndexByte(id, '+') > 0 && roundedNumber().MatchString(id)
}

// withoutPointZero returns 12 for 12.0 or 12,00, and anything else as it is.
// Three zeros may be thousands.
func withoutPointZero(s string) string {
	trimmed := strings.TrimRight(s, "0")
	point := len(trimmed) - 1
	if zeros := len(s) - len(trimmed); zeros == 0 || zeros > 2 || point < 1 || s[point] != '.' && s[point] != ',' || !table.IsInteger(s[:point]) {
		return s
	}
	return s[:point]
}

// asNumber returns the digits that are left of an id when a spreadsheet takes
// it for a number, or "" if it would not.
func asNumber(id string) string {
	id = withoutPointZero(strings.TrimPrefix(narrow(id), "'"))
	if !table.IsInteger(id) {
		mayMatch := strings.ContainsAny(id, ",.' ") // spares most ids the pattern
		if !mayMatch || !groupedID().MatchString(id) {
			return ""
		}
		id = strings.Join(strings.FieldsFunc(id, func(c rune) bool { return c < '0' }), "")
	}
	return strings.TrimLeft(id, "0")
}

// spelling returns what is common to the ways in which one id gets written.
func spelling(id string) string {
	if isPlainWord(id) { // as most ids are that are no number
		return strings.ToLower(id)
	}
	if digits := asNumber(id); digits != "" {
		return digits
	}
	if whole, fraction, ok := strings.Cut(id, "."); ok && table.IsInteger(whole) && table.IsInteger(fraction) {
		return strings.TrimRight(id, "0")
	}
	return strings.ToLower(strings.Join(strings.Fields(narrow(id)), ""))
}

// isPlainWord reports whether an id has an ASCII letter, and besides those only digits,
// dashes and underscores.
func isPlainWord(id string) (hasLetter bool) {
	for _, c := range []byte(id) {
		switch {
		case 'a' <= c|0x20 && c|0x20 <= 'z':
			hasLetter = true
		case (c < '0' || c > '9') && c != '-' && c != '_':
			return false
		}
	}
	return hasLetter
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
