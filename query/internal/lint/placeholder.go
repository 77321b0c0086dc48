package lint

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/support/lazy"
	"github.com/lcadb/lcadb/query/internal/people"
)

const (
	roleWord   = `(?:sire|dam|father|mother|parent|husband|wife|spouse|man|woman|male|female|stallion|mare|bull|cow|ram|ewe|mrs?|name)`
	nobodyWord = `(?:un-?(?:known|named|registered|recorded|identified)|unk|unreg|n\W*n|n\W*a|fnu|lnu|x{2,}|9{3,}|none|null|missing|nobody|` +
		`anon(?:ymous)?|dummy|placeholder|not\W*(?:known|recorded|registered)|no\W*(?:record|` + roleWord + `)|` +
		`unbekannt|inconnue?|desconocid[oa]|onbekend|ukjent|okänd)`
	nonLetters = `[^\pL\pN]`
)

// nobody matches a name that is only punctuation, or words for nobody such as "N.N."
// and "Unknown Sire". One with a surname or a number means someone in particular.
var nobody = lazy.Regexp(`(?i)^` + nonLetters + `*(?:(?:` + roleWord + nonLetters + `+)?` + nobodyWord +
	`(?:` + nonLetters + `+(?:` + nobodyWord + `|` + roleWord + `))*` + nonLetters + `*)?$`)

// looksLikeNobody reports whether p is a founder with such a name, who is not marked
// as a placeholder.
func (f *finder) looksLikeNobody(p pos) bool {
	if f.r.ParentCount(p) > 0 {
		return false
	}
	name := cmp.Or(f.r.Label(p), string(f.r.Name(p)))
	if strings.ContainsAny(name, "012345678") { // spares most ids the pattern
		return false
	}
	return nobody().MatchString(name) && !people.IsPlaceholder(f.r, p)
}

// checkPlaceholder reports a parent who looks like nobody, and makes kin of children
// who otherwise are not. The unnamed wife of one known man does no such harm.
func (f *finder) checkPlaceholder(p pos) {
	if f.placeholders[p] || !f.looksLikeNobody(p) {
		return
	}
	f.placeholders[p] = true
	var children []pos
	mates := map[pos]bool{}
	for child := range f.r.Children(p) {
		parents := slices.Collect(people.BirthParents(f.r, child).All)
		if !slices.Contains(parents, p) {
			continue
		}
		children = append(children, child)
		mate := layout.NoPos
		for _, parent := range parents {
			if parent != p && !f.looksLikeNobody(parent) {
				mate = parent
			}
		}
		mates[mate] = true
	}
	if len(children) > 1 && (len(mates) > 1 || mates[layout.NoPos]) {
		f.add(Placeholder, p, children)
	}
}
