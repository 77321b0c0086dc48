package sets

import (
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/runs"
)

// only returns the set of one position, which may be layout.NoPos.
func only(p pos) runs.List {
	if p == layout.NoPos {
		return nil
	}
	return with(nil, p)
}

// Named returns the vertices whose name matches.
func Named(r *layout.Reader, g Glob) runs.List {
	if g.isPlain() {
		return only(r.Find(g.prefix))
	}
	return filter(r, All(r), func(p pos) bool { return g.Match(string(r.Name(p))) })
}

// WithAttribute returns the vertices that have an attribute whose value matches.
func WithAttribute(r *layout.Reader, key string, g Glob) runs.List {
	return filter(r, All(r), func(p pos) bool {
		value := r.Attribute(p, key)
		return value != "" && g.Match(value)
	})
}

type aliasesKey struct{}

type alias struct {
	text   string
	vertex pos
}

// Aliased returns the vertices that have an alias which matches.
func Aliased(r *layout.Reader, g Glob) (found runs.List) {
	if g.isPlain() {
		return only(r.FindAlias(g.prefix))
	}
	for _, a := range layout.Cached(r, aliasesKey{}, func() []alias { return readAliases(r) }) {
		r.Stop.Poll()
		if g.Match(a.text) {
			found = with(found, a.vertex)
		}
	}
	return found
}

// readAliases returns every alias, in the order of the positions.
func readAliases(r *layout.Reader) (aliases []alias) {
	var rec index.Record
	for p := range r.Detailed() {
		r.Texts(p, &rec)
		if len(rec.Aliases) == 0 || r.Retired(p) {
			continue
		}
		for _, text := range rec.Aliases {
			aliases = append(aliases, alias{text, p})
		}
	}
	return aliases
}
