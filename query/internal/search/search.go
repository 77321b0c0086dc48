// Package search finds ancestors, junctions and paths in one commit. It works
// on positions, and knows nothing of views or ids.
//
// Each exported function picks the fastest index that the commit holds for its
// vertices:
//
//	table.go     the LCA table and the junction table, in constant time
//	closure.go   the stored ancestor sets
//	walk.go      no index: a search in order of depth
//	bfs.go       no index: a search in order of distance
//
// A parent has a lower position than its child. Where cycles are condensed, one
// member stands for each component (see layout.Reader.Representative). Functions
// take and return such representatives unless they say otherwise, and their
// lists are in no particular order.
//
// Like the reads of package layout, they panic on damage, and when the reader's
// stop signal is raised. Pooled memory must stay usable after either.
package search

import (
	"iter"
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// A Pos is the position of a vertex.
type Pos = layout.Pos

const noPos = layout.NoPos

// ComponentParents returns the parents of the component of p that lie outside
// it. Distances count only these edges. Without cycles they are p's parents.
func ComponentParents(r *layout.Reader, p Pos) layout.PosList {
	first, _ := r.Component(p)
	return r.DAGParents(first)
}

// componentChildren yields the children of the members of p's component that
// lie outside it. They need not be representatives.
func componentChildren(r *layout.Reader, p Pos) iter.Seq[Pos] {
	return func(yield func(Pos) bool) {
		first, last := r.Component(p)
		for member := first; member <= last; member++ {
			for child := range r.Children(member) {
				if child > last && !yield(child) {
					return
				}
			}
		}
	}
}

// parentsOfAll returns the ComponentParents of all of reps, highest first.
func parentsOfAll(r *layout.Reader, reps []Pos) []Pos {
	var parents []Pos
	for _, p := range reps {
		parents = slices.AppendSeq(parents, ComponentParents(r, p).All)
	}
	return descending(parents)
}

// distinctReps returns the representatives of any vertices, highest first and
// each once.
func distinctReps(r *layout.Reader, ps []Pos) []Pos {
	reps := make([]Pos, len(ps))
	for i, p := range ps {
		reps[i] = r.Representative(p)
	}
	return descending(reps)
}

// descending sorts positions in place, highest first, and drops repeats. A union
// of ancestor sets is cheapest in that order.
func descending(ps []Pos) []Pos {
	slices.Sort(ps)
	slices.Reverse(ps)
	return slices.Compact(ps)
}

// withHeadroom returns the length for a pooled array by position. The spare
// eighth lets it serve later commits of a growing graph.
func withHeadroom(r *layout.Reader) Pos { return r.Count() + r.Count()/8 }
