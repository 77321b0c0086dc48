package search

import (
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/runs"
)

// The functions of this file take any vertices, not only representatives, and
// their answers hold every member of a component.

// Ancestors returns the proper ancestors of any of ps.
func Ancestors(r *layout.Reader, ps []Pos) []Pos {
	if r.HasClosure {
		set := closureProperAncestors(r, ps)
		return slices.AppendSeq(make([]Pos, 0, set.Count()), set.All)
	}
	w := collect(r, ps, upward)
	defer w.release()
	return slices.Clone(w.marked)
}

// CountAncestors returns the length of [Ancestors].
func CountAncestors(r *layout.Reader, ps []Pos) int {
	switch {
	case r.HasClosure && len(ps) == 1:
		set := r.Ancestors(r.Representative(ps[0]), nil)
		return set.Count() - 1
	case r.HasClosure:
		return closureProperAncestors(r, ps).Count()
	}
	w := collect(r, ps, upward)
	defer w.release()
	return len(w.marked)
}

// Descendants returns the proper descendants of any of ps.
func Descendants(r *layout.Reader, ps []Pos) []Pos {
	w := collect(r, ps, downward)
	defer w.release()
	return slices.Clone(w.marked)
}

// CountDescendants returns the length of [Descendants].
func CountDescendants(r *layout.Reader, ps []Pos) int {
	w := collect(r, ps, downward)
	defer w.release()
	return len(w.marked)
}

// AncestorSet returns a new bitmap of ps and all their ancestors.
func AncestorSet(r *layout.Reader, ps []Pos) *roaring.Bitmap {
	set := roaring.New()
	reps := distinctReps(r, ps)
	if r.HasClosure {
		s := newSetScratch()
		defer s.release()
		for _, run := range s.left.Of(r, reps) {
			set.AddRange(uint64(run.Lo), uint64(run.Hi)+1)
		}
	} else {
		w := newWalk(r, upward)
		defer w.release()
		w.collectAncestors(reps, 0)
		for _, p := range w.marked {
			set.Add(uint32(p))
		}
	}
	set.RunOptimize()
	return set
}

func closureProperAncestors(r *layout.Reader, ps []Pos) runs.List {
	s := newSetScratch()
	defer s.release()
	above := s.left.Of(r, parentsOfAll(r, distinctReps(r, ps)))
	return runs.Union(nil, above, otherMembers(r, ps))
}

// otherMembers returns, for each of ps, the other members of its component.
// They are both its proper ancestors and its proper descendants.
func otherMembers(r *layout.Reader, ps []Pos) runs.List {
	var others []runs.Run
	for _, p := range ps {
		first, last := r.Component(p)
		if first < p {
			others = append(others, runs.Run{Lo: first, Hi: p - 1})
		}
		if p < last {
			others = append(others, runs.Run{Lo: p + 1, Hi: last})
		}
	}
	return runs.Normalize(others)
}

// collect returns a walk that has marked the proper ancestors of ps, or their
// proper descendants. The caller releases it.
func collect(r *layout.Reader, ps []Pos, d direction) *walk {
	w := newWalk(r, d)
	reps := distinctReps(r, ps)
	if d == downward {
		w.collectDescendants(reps)
	} else {
		w.collectAncestors(parentsOfAll(r, reps), 0)
	}
	for p := range otherMembers(r, ps).All {
		w.markOnce(p)
	}
	return w
}

// markOnce marks a vertex without queueing it. The order of a plain traversal
// does not matter, so the list of marked vertices serves as its queue.
func (w *walk) markOnce(p Pos) {
	if w.marks[p] == 0 {
		w.marked = append(w.marked, p)
		w.marks[p] = fromA
	}
}

// collectAncestors marks ps, and their ancestors of depth minDepth or more.
func (w *walk) collectAncestors(ps []Pos, minDepth uint32) {
	for _, p := range ps {
		w.markOnce(p)
	}
	for i := 0; i < len(w.marked); i++ {
		for parent := range w.r.DAGParents(w.marked[i]).All {
			if minDepth == 0 || w.r.Depth(parent) >= minDepth {
				w.markOnce(parent)
			}
		}
	}
}

// collectDescendants marks all that lies below the component of one of reps.
func (w *walk) collectDescendants(reps []Pos) {
	for _, p := range reps {
		for child := range componentChildren(w.r, p) {
			w.markOnce(child)
		}
	}
	for i := 0; i < len(w.marked); i++ {
		for child := range w.r.Children(w.marked[i]) {
			w.markOnce(child)
		}
	}
}
