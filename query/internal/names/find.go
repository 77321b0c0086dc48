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

// Find returns the vertices whose name, label or one of whose aliases contains
// all the words.
func Find(r *layout.Reader, words []string) []layout.Pos {
	matches := func(text string) bool {
		text = searchForm(text)
		for _, word := range words {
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
		if matches(string(r.Name(p))) || matches(rec.Label) || slices.ContainsFunc(rec.Aliases, matches) {
			found = append(found, p)
		}
	}
	return found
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
