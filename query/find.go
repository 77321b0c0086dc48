package query

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/index"
)

// Find yields, in canonical order, the vertices whose name, label or one of
// whose aliases contains every word of text, in any order. Case and accents are
// ignored, and a word may be part of a longer one. It takes a pass over the
// vertices. A text without words is invalid. An error comes last, with None.
func (v *View) Find(text string) iter.Seq2[ID, error] {
	words := strings.Fields(searchForm(text))
	if len(words) == 0 {
		return func(yield func(ID, error) bool) {
			yield(None, fmt.Errorf("%w: the text to find has no words", index.ErrInvalid))
		}
	}
	matches := func(text string) bool {
		text = searchForm(text)
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
	}
	return v.list(nil, func() (found []pos) {
		for p := range v.r.Live {
			var rec index.Record
			v.r.Texts(p, &rec)
			if matches(string(v.r.Name(p))) || matches(rec.Label) || slices.ContainsFunc(rec.Aliases, matches) {
				found = append(found, p)
			}
		}
		return found
	})
}

// plainLetters spells what Unicode does not decompose as it is typed without it.
var plainLetters = strings.NewReplacer("ø", "o", "ł", "l", "đ", "d", "ð", "d", "ħ", "h", "ı", "i", "æ", "ae", "œ", "oe", "þ", "th", "’", "'")

// searchForm folds case and drops accents. The marks of other scripts, such as
// the vowels of Devanagari, are letters to their readers, and stay.
func searchForm(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.ToLower(text)
	}
	bare := strings.Map(func(r rune) rune {
		if '\u0300' <= r && r <= '\u036f' {
			return -1
		}
		return r
	}, cases.Fold().String(norm.NFKD.String(text)))
	return plainLetters.Replace(norm.NFC.String(bare))
}
