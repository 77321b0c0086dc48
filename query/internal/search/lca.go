package search

import (
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// Indexed reports whether [LCA] and [IsAncestor] answer for a and b without a walk.
func Indexed(r *layout.Reader, a, b Pos) bool { return r.HasClosure || max(a, b) < r.Covered() }

// LCA returns the first common ancestor of a and b in canonical order, or
// layout.NoPos. It allocates nothing.
func LCA(r *layout.Reader, a, b Pos) Pos {
	switch {
	case max(a, b) < r.Covered():
		return tableLCA(r, a, b)
	case r.HasClosure:
		return closureLCA(r, a, b)
	}
	return walkLCA(r, a, b)
}

// IsAncestor reports whether a is b or an ancestor of b.
func IsAncestor(r *layout.Reader, a, b Pos) bool {
	switch {
	case a >= b:
		return a == b
	case r.HasClosure:
		return r.HasAncestor(b, a, nil)
	case b < r.Covered():
		return tableLCA(r, a, b) == a
	}
	w := newWalk(r, upward)
	defer w.release()
	return w.isAncestor(a, b)
}

// LCAs returns the common ancestors of reps that have no other below them. It
// overwrites reps.
func LCAs(r *layout.Reader, reps []Pos) []Pos {
	if len(reps) > 2 {
		reps = narrow(r, reps)
	}
	return foldLCAs(r, reps)
}

func foldLCAs(r *layout.Reader, reps []Pos) []Pos {
	if len(reps) == 0 {
		return nil
	}
	// Take in one vertex at a time. The ancestors of the LCAs so far are exactly
	// the common ancestors so far.
	lowest := []Pos{reps[0]}
	for i := 1; i < len(reps) && len(lowest) > 0; i++ {
		lowest = LowestCommon(r, lowest, reps[i:i+1])
	}
	return lowest
}

// LCAsAny returns the lowest of the ancestors of a that are also ancestors of
// any of the others. It reorders others.
func LCAsAny(r *layout.Reader, a Pos, others []Pos) []Pos {
	return LowestCommon(r, []Pos{a}, descending(others))
}

// LowestCommon returns the lowest of the vertices that are ancestors both of
// one of as and of one of bs.
func LowestCommon(r *layout.Reader, as, bs []Pos) []Pos {
	if len(as) == 1 && len(bs) == 1 && inOneCluster(r, []Pos{as[0], bs[0]}) {
		return []Pos{tableLCA(r, as[0], bs[0])}
	}
	if r.HasClosure {
		return closureLowestCommon(r, as, bs)
	}
	return walkToCommon(r, upward, as, bs)
}

// HighestCommonDescendants returns the common descendants of reps that have no
// other above them. It overwrites reps.
func HighestCommonDescendants(r *layout.Reader, reps []Pos) []Pos {
	if len(reps) == 0 {
		return nil
	}
	reps = descending(reps)
	if len(reps) > 2 {
		reps = Independent(r, reps) // an ancestor of another adds no condition
	}
	highest := reps[:1]
	for i := 1; i < len(reps) && len(highest) > 0; i++ {
		highest = walkToCommon(r, downward, highest, reps[i:i+1])
	}
	return highest
}

// Independent returns those of reps that are not a proper ancestor of another,
// each once and highest first. It overwrites reps.
func Independent(r *layout.Reader, reps []Pos) []Pos {
	reps = descending(reps)
	if len(reps) < 2 {
		return reps
	}
	parents := parentsOfAll(r, reps)
	if r.HasClosure {
		s := newSetScratch()
		defer s.release()
		return slices.DeleteFunc(reps, s.left.Of(r, parents).Contains)
	}
	minDepth := r.Depth(reps[0])
	for _, p := range reps {
		minDepth = min(minDepth, r.Depth(p))
	}
	w := newWalk(r, upward)
	defer w.release()
	w.collectAncestors(parents, minDepth)
	return slices.DeleteFunc(reps, func(p Pos) bool { return w.marks[p] != 0 })
}

// AheadBehind returns how many ancestors only a has, and how many only b has.
// It allocates nothing.
func AheadBehind(r *layout.Reader, a, b Pos) (ahead, behind int) {
	if r.HasClosure {
		return closureAheadBehind(r, a, b)
	}
	w := newWalk(r, upward)
	defer w.release()
	return w.aheadBehind(a, b)
}
