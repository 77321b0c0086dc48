package names

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
)

const (
	maxSuggestions = 3
	maxTypos       = 2
	minPartial     = 3 // the shortest text that is looked for inside others

	// maxScanned is the most positions in a graph that is searched from end to end.
	maxScanned = 300_000
	// maxVaried is the longest text whose variants are looked up in a larger one.
	maxVaried = 64
)

// A suggestion is a stored text, and how far it is from what was typed.
type suggestion struct {
	cost int
	text string
}

func compareSuggestions(a, b suggestion) int {
	return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.text, b.text))
}

// Near returns a few names, aliases and labels that text may have been meant
// for: first those within a typo or two, then those that contain it. In a large
// graph it only looks up the texts that are one typo away.
func Near(r *layout.Reader, text string) []string {
	typed := lower(nil, text)
	typoLimit := min(maxTypos, 1+len(text)/5)
	var best []suggestion // sorted
	var folded []byte
	consider := func(candidate []byte) {
		folded = lower(folded, candidate)
		cost := typos(typed, folded, typoLimit)
		if cost > typoLimit {
			if len(typed) < minPartial || !bytes.Contains(folded, typed) {
				return
			}
			cost += len(folded) - len(typed)
		}
		s := suggestion{cost, string(candidate)}
		at, listed := slices.BinarySearchFunc(best, s, compareSuggestions)
		if !listed {
			best = slices.Insert(best, at, s)
			best = best[:min(len(best), maxSuggestions)]
		}
	}
	if r.Count() <= maxScanned {
		eachText(r, consider)
	} else if len(text) <= maxVaried {
		eachVariant(text, func(variant string) {
			if r.Find(variant) != layout.NoPos || r.FindAlias(variant) != layout.NoPos {
				consider([]byte(variant))
			} else if found := r.FindLabel(variant); len(found) > 0 {
				consider([]byte(r.Label(found[0])))
			}
		})
	}
	var near []string
	for _, s := range best {
		near = append(near, s.text)
	}
	return near
}

// eachText visits every name, alias and label.
func eachText(r *layout.Reader, visit func([]byte)) {
	var rec index.Record
	for p := range r.Live {
		visit(r.Name(p))
		r.Texts(p, &rec)
		for _, alias := range rec.Aliases {
			visit([]byte(alias))
		}
		if rec.Label != "" {
			visit([]byte(rec.Label))
		}
	}
}

// eachVariant visits text in either case, and with one byte dropped, swapped, added or
// changed. What is put in is a common mark, or of a kind that the text has already.
func eachVariant(text string, visit func(string)) {
	visit(strings.ToLower(text))
	visit(strings.ToUpper(text))
	alphabet := " -./:_"
	for _, kind := range []string{"0123456789", "abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"} {
		if strings.ContainsAny(text, kind) {
			alphabet += kind
		}
	}
	for i := range len(text) + 1 {
		before, after := text[:i], text[i:]
		for _, c := range alphabet {
			visit(before + string(c) + after)
			if after != "" {
				visit(before + string(c) + after[1:])
			}
		}
		if len(after) >= 1 {
			visit(before + after[1:])
		}
		if len(after) >= 2 {
			visit(before + after[1:2] + after[:1] + after[2:])
		}
	}
}

// lower returns s with ASCII letters in lower case, in the storage of dst.
func lower[T string | []byte](dst []byte, s T) []byte {
	dst = append(dst[:0], s...)
	for i, c := range dst {
		if 'A' <= c && c <= 'Z' {
			dst[i] = c + 'a' - 'A'
		}
	}
	return dst
}

// typos returns how many bytes must be added, dropped, changed or swapped to
// turn a into b, or limit+1 if that is more than limit.
func typos(a, b []byte, limit int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 {
		return min(len(a)+len(b), limit+1)
	}
	if limit == 0 || max(len(a)-len(b), len(b)-len(a)) > limit {
		return limit + 1
	}
	rest := min(typos(a[1:], b[1:], limit-1), typos(a[1:], b, limit-1), typos(a, b[1:], limit-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, typos(a[2:], b[2:], limit-1))
	}
	return 1 + rest
}
