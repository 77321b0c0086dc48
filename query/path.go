package query

import "github.com/lcadb/lcadb/query/internal/search"

// Path returns a shortest path down from a to b, both included, or nil if a is
// no ancestor of b. Of several it is the one that, read from b, always steps to
// the first parent in canonical order that is one closer to a. It searches
// upward from b no farther than the path is long.
//
// Where cycles are condensed it crosses the fewest edges between components,
// and follows real edges through their members.
func (v *View) Path(a, b ID) ([]ID, error) {
	return answer(v, []ID{a, b}, func() []ID { return v.ids(search.Path(&v.r, pos(a), pos(b))) })
}

// JunctionPaths returns the [View.Path] from the nearest junction down to a,
// and that down to b, or nil for both if the two are unrelated. The paths share
// only the junction, or members of its component if it is a condensed cycle.
// Where the junction table is stored, the cost is one lookup for each parent of
// a vertex on them.
func (v *View) JunctionPaths(a, b ID) (toA, toB []ID, err error) {
	paths, err := answer(v, []ID{a, b}, func() [2][]ID {
		downToA, downToB := search.JunctionPaths(&v.r, pos(a), pos(b))
		return [2][]ID{v.ids(downToA), v.ids(downToB)}
	})
	return paths[0], paths[1], err
}
