// Package names searches the names, aliases and labels of all vertices, for the
// words that a person types and for what a mistyped name may have meant.
package names

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// Words returns the words of text, in the form that [Find] takes.
func Words(text string) []string { return strings.Fields(searchForm(text)) }

// CutXref returns the I3 of @I3@, which is how GEDCOM refers to a record.
func CutXref(text string) (name string, found bool) {
	if len(text) < len("@x@") || text[0] != '@' || text[len(text)-1] != '@' {
		return text, false
	}
	return text[1 : len(text)-1], true
}

// Find returns the vertices of which one text contains all the words, but for those
// that are the vertex's years. The texts are the name, each alias, and the label
// together with a person's other names. Placeholders are left out.
func Find(r *layout.Reader, words []string) []layout.Pos {
	var wanted []string
	matches := func(text string) bool {
		text = searchForm(text)
		for _, word := range wanted {
			if !strings.Contains(text, word) {
				return false
			}
		}
		return true
	}
	var found []layout.Pos
	var rec index.Record
	for p := range r.Live {
		r.Texts(p, &rec)
		r.Extras(p, &rec)
		if rec.Attribute(index.KeyPlaceholder) != "" {
			continue
		}
		name := string(r.Name(p))
		wanted = wanted[:0]
		for _, word := range words {
			if !isYearOf(&rec, word) && !isXrefOf(name, word) {
				wanted = append(wanted, word)
			}
		}
		label := rec.Label
		if others := rec.Attribute(index.KeyOtherNames); others != "" {
			label += " " + others
		}
		if matches(name) || matches(label) || slices.ContainsFunc(rec.Aliases, matches) {
			found = append(found, p)
		}
	}
	return found
}

func isXrefOf(name, word string) bool {
	inner, found := CutXref(word)
	return found && inner == searchForm(name)
}

// isYearOf reports whether a word is the whole year of a person's birth or death, or
// both as they are shown: 1801, or (1801-1870). So the 8 of Henry 8 is not 1485.
func isYearOf(rec *index.Record, word string) bool {
	born, died := yearIn(rec.Attribute(index.KeyBorn)), yearIn(rec.Attribute(index.KeyDied))
	if born == "" && died == "" {
		return false
	}
	word = strings.Trim(word, "(),")
	return word != "" && (word == born || word == died || word == born+"-"+died)
}

// yearIn returns the longest run of digits, since a column that was kept as it stood
// may hold a whole date.
func yearIn(text string) (year string) {
	for digits := range strings.FieldsFuncSeq(text, func(r rune) bool { return r < '0' || r > '9' }) {
		if len(digits) > len(year) {
			year = digits
		}
	}
	return year
}

// plainLetters replaces the letters that Unicode does not decompose by what
// people type for them on an English keyboard.
var plainLetters = strings.NewReplacer("ø", "o", "ł", "l", "đ", "d", "ð", "d", "ħ", "h", "ı", "i", "æ", "ae", "œ", "oe", "þ", "th", "’", "'")

// searchForm folds case and drops accents. The marks of other scripts, such as
// the vowels of Devanagari, are letters to their readers, and stay.
func searchForm(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.ToLower(text)
	}
	folded := cases.Fold().String(norm.NFKD.String(text))
	bare := strings.Map(dropAccent, folded)
	return plainLetters.Replace(norm.NFC.String(bare))
}

// dropAccent is a mapping for strings.Map that drops the block Combining
// Diacritical Marks.
func dropAccent(r rune) rune {
	if '\u0300' <= r && r <= '\u036f' {
		return -1
	}
	return r
}
