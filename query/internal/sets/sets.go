// Package sets makes and combines sets of vertices of one commit, as lists of runs
// of positions. No function changes a list that it is given, and a list holds no
// retired position.
//
// Members may be any vertices. Where cycles are condensed, an answer about ancestry
// holds whole components, unless the function says otherwise.
//
// Like the reads of package layout, the functions panic on damage and when the
// reader's stop signal is raised.
package sets

import (
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/runs"
)

type pos = layout.Pos

// Of returns the set of some positions. It sorts them in place.
func Of(ps []pos) (l runs.List) {
	slices.Sort(ps)
	for _, p := range ps {
		l = with(l, p)
	}
	return l
}

// with appends a position that is no lower than the last.
func with(l runs.List, p pos) runs.List { return l.Add(runs.Run{Lo: p, Hi: p}) }

// filter returns the members that keep accepts.
func filter(r *layout.Reader, l runs.List, keep func(pos) bool) (kept runs.List) {
	for p := range l.All {
		r.Stop.Poll()
		if keep(p) {
			kept = with(kept, p)
		}
	}
	return kept
}

type allKey struct{}

// All returns every vertex.
func All(r *layout.Reader) runs.List {
	if r.Vertices == 0 {
		return nil
	}
	every := runs.List{{Hi: r.Count() - 1}}
	if r.Vertices == int64(r.Count()) {
		return every
	}
	return layout.Cached(r, allKey{}, func() runs.List {
		return filter(r, every, func(p pos) bool { return !r.Retired(p) })
	})
}

// Minus returns the members of a that are not in b.
func Minus(a, b runs.List) runs.List { return slices.Clone(a).Subtract(b, new(runs.List)) }

// representatives returns the representatives of the members, highest first and
// each once. A union of ancestor sets is cheapest in that order.
func representatives(r *layout.Reader, l runs.List) (reps []pos) {
	for p := range l.All {
		r.Stop.Poll()
		if len(reps) == 0 || p > reps[len(reps)-1] { // a component ends at its representative
			reps = append(reps, r.Representative(p))
		}
	}
	slices.Reverse(reps)
	return reps
}

// ParentsFirst returns positions with the shallowest first, and then by name. It
// reorders ps.
func ParentsFirst(r *layout.Reader, ps []layout.Pos) []layout.Pos {
	// Canonical order has each depth right, and the depths backwards.
	r.Sort(ps)
	ordered := make([]pos, 0, len(ps))
	for end := len(ps); end > 0; {
		r.Stop.Poll()
		start := end - 1
		depth := r.Depth(ps[start])
		for start > 0 && r.Depth(ps[start-1]) == depth {
			start--
		}
		ordered = append(ordered, ps[start:end]...)
		end = start
	}
	return ordered
}
