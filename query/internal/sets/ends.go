package sets

import (
	"slices"
	"sort"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/runs"
	"github.com/lcadb/lcadb/query/internal/search"
)

// Heads returns the members that have none of another component among their
// descendants, and of each component only the first in canonical order.
func Heads(r *layout.Reader, l runs.List) runs.List {
	return firstMembers(r, l, search.Independent(r, representatives(r, l)))
}

// Roots is Heads for ancestors.
func Roots(r *layout.Reader, l runs.List) runs.List {
	return firstMembers(r, l, rootComponents(r, l))
}

// LCAs returns the representatives of the lowest common ancestors of the members.
func LCAs(r *layout.Reader, l runs.List) runs.List {
	// A descendant of another member adds no condition.
	return Of(search.LCAs(r, rootComponents(r, l)))
}

// rootComponents returns the representatives of the members that have none of
// another component among their ancestors, highest first.
func rootComponents(r *layout.Reader, l runs.List) []pos {
	// In a range or a closed set, most members have a parent in the set.
	reps := slices.DeleteFunc(representatives(r, l), func(rep pos) bool {
		for parent := range search.ComponentParents(r, rep).All {
			if l.Contains(parent) {
				return true
			}
		}
		return false
	})
	if len(reps) < 2 {
		return reps
	}
	// If a member is above one of those left, so is another of those left.
	left := Of(slices.Clone(reps))
	if !r.HasClosure {
		down := downwardTo(r, reps[0])
		for _, rep := range reps {
			down.leave(rep)
		}
		return slices.DeleteFunc(reps, down.from(nil).Contains)
	}
	var union layout.Union
	var parents []pos
	return slices.DeleteFunc(reps, func(rep pos) bool {
		parents = slices.AppendSeq(parents[:0], search.ComponentParents(r, rep).All)
		return slices.ContainsFunc(union.Of(r, parents), func(run runs.Run) bool { return overlaps(left, run) })
	})
}

func overlaps(l runs.List, run runs.Run) bool {
	i := sort.Search(len(l), func(i int) bool { return l[i].Hi >= run.Lo })
	return i < len(l) && l[i].Lo <= run.Hi
}

// firstMembers returns, for each of some components, its first member of l in
// canonical order. It overwrites reps.
func firstMembers(r *layout.Reader, l runs.List, reps []pos) runs.List {
	for i, rep := range reps {
		first, _ := r.Component(rep)
		chosen := layout.NoPos
		for p := first; p <= rep; p++ {
			if l.Contains(p) && (chosen == layout.NoPos || r.Compare(p, chosen) < 0) {
				chosen = p
			}
		}
		reps[i] = chosen
	}
	return Of(reps)
}
