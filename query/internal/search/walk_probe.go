package search

import (
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// When one vertex is much deeper than the other, a walk by levels must fill all the
// levels between them. In a wide graph it is cheaper to take the ancestors of the
// shallower in canonical order, and ask of each whether it is above the deeper. The
// first that is, is the LCA. That pays only if one of the first few is, so it is tried
// within a budget, each time that the width of the walk has doubled.
const (
	// minProbeWidth is the width of a level at which it is first tried.
	minProbeWidth = 128
	// The budget is an edge for each vertex of the level and each level that is left to
	// fill, up to this many.
	maxProbeLevels = 8
	maxCandidates  = 64
)

// probeLCA returns the LCA of two vertices, or noPos, and reports whether it could
// tell within a budget of edges.
func probeLCA(r *layout.Reader, shallow, deep Pos, budget *int) (lca Pos, settled bool) {
	w := newWalk(r, downward)
	defer w.release()
	var room [maxCandidates]Pos
	candidates := append(room[:0], shallow)
	for len(candidates) > 0 {
		first := slices.MinFunc(candidates, r.Compare)
		switch w.searchBothWays(first, deep, budget) {
		case yes:
			return first, true
		case undecided:
			return noPos, false
		}
		*budget -= headStart + len(candidates)
		parents := ComponentParents(r, first)
		if *budget < 0 || len(candidates)+parents.Len() > maxCandidates {
			return noPos, false
		}
		w.reset()
		candidates = slices.DeleteFunc(candidates, func(p Pos) bool { return p == first })
		for parent := range parents.All {
			if !slices.Contains(candidates, parent) {
				candidates = append(candidates, parent)
			}
		}
	}
	return noPos, true
}
