package search

import (
	"sync"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/runs"
)

// A setScratch is the working memory of a query on stored ancestor sets.
type setScratch struct {
	left, right   layout.Union
	common, spare runs.List
	copies        [4][]byte // of bitmaps that are longer than a chunk
}

var setScratchPool = sync.Pool{New: func() any { return new(setScratch) }}

func newSetScratch() *setScratch { return setScratchPool.Get().(*setScratch) }
func (s *setScratch) release()   { setScratchPool.Put(s) }

// closureLCA finds the LCA in the stored ancestor sets.
//
// Cache misses make up its cost (BenchmarkLCA, on Git's history). So it decides
// the commonest case, that one vertex is an ancestor of the other, from as few
// bytes as it can.
func closureLCA(r *layout.Reader, a, b Pos) Pos {
	a, b = min(a, b), max(a, b)
	setA, setB := r.AncestorSet(a), r.AncestorSet(b)
	if a < setB.Prefix() || a >= setB.LastFrom() {
		return a
	}
	if setA.Omitted() || setB.Omitted() {
		return omittedLCA(r, a, b)
	}
	var x, y runs.Cursor
	inPlace := r.OpenAncestors(&x, a, setA) && r.OpenAncestors(&y, b, setB)
	if !inPlace {
		s := newSetScratch()
		defer s.release()
		x.Start(r.Ancestors(a, &s.copies[0]))
		y.Start(r.Ancestors(b, &s.copies[1]))
	}
	run, ok := runs.Meet(&x, &y)
	if ok && run.Hi == a {
		return a
	}
	var best layout.Earliest
	if ok {
		considerCommon(r, &best, run, &x, &y)
	}
	return best.Pos()
}

// considerCommon goes through the common runs of two cursors, from the one where they
// have met, until no lower position can come before the best so far.
func considerCommon(r *layout.Reader, best *layout.Earliest, run runs.Run, x, y *runs.Cursor) {
	for more := true; more; run, more = runs.Meet(x, y) {
		final := r.Consider(best, run)
		if final || !runs.Pass(x, y) {
			return
		}
	}
}

// omittedLCA is closureLCA for a <= b, where a set is omitted. Unless a is the answer,
// that lies in one of the stored sets that stand for a, and in one of those for b.
func omittedLCA(r *layout.Reader, a, b Pos) Pos {
	s := newSetScratch()
	defer s.release()
	var storage [4]runs.Cursor
	forA := openStandIns(r, a, storage[:2], s.copies[:2])
	forB := openStandIns(r, b, storage[2:], s.copies[2:])
	var best layout.Earliest
	for i := range forA {
		for j := range forB {
			x, y := forA[i], forB[j]
			if run, ok := runs.Meet(&x, &y); ok {
				considerCommon(r, &best, run, &x, &y)
			}
		}
	}
	// An omitted a is in none of those sets. If it is the answer, a parent came out best.
	isParent := len(forA) == 2 && (best.Pos() == forA[0].Hi || best.Pos() == forA[1].Hi)
	if isParent && r.HasAncestor(b, a, &s.copies[0]) {
		return a
	}
	return best.Pos()
}

// openStandIns starts one cursor on the set of p, or two on those of its parents.
func openStandIns(r *layout.Reader, p Pos, cursors []runs.Cursor, copies [][]byte) []runs.Cursor {
	set := r.AncestorSet(p)
	if !set.Omitted() {
		cursors[0].Start(r.Ancestors(p, &copies[0]))
		return cursors[:1]
	}
	for i, parent := range r.Halves(p, set) {
		cursors[i].Start(r.Ancestors(parent, &copies[i]))
	}
	return cursors
}

// closureLowestCommon is [LowestCommon] by set algebra. The common ancestor with
// the highest position has no common ancestor below it, so it is an answer. Its
// ancestors are not, and are subtracted before the next one is taken.
func closureLowestCommon(r *layout.Reader, as, bs []Pos) []Pos {
	s := newSetScratch()
	defer s.release()
	var lowest []Pos
	s.common = runs.Intersect(s.common, s.left.Of(r, as), s.right.Of(r, bs))
	for len(s.common) > 0 {
		lowest = append(lowest, s.common[len(s.common)-1].Hi)
		ancestors := s.left.Of(r, lowest[len(lowest)-1:])
		s.common = s.common.Subtract(ancestors, &s.spare)
	}
	return lowest
}

// closureAheadBehind subtracts the shared ancestors from the size of each set.
// If one vertex is an ancestor of the other, all of the smaller set is shared,
// and no run is read.
func closureAheadBehind(r *layout.Reader, a, b Pos) (ahead, behind int) {
	s := newSetScratch()
	defer s.release()
	if r.AncestorSet(a).Omitted() || r.AncestorSet(b).Omitted() {
		x, y := s.left.Of(r, []Pos{a}), s.right.Of(r, []Pos{b})
		s.common = runs.Intersect(s.common, x, y)
		shared := s.common.Count()
		return x.Count() - shared, y.Count() - shared
	}
	x := r.Ancestors(a, &s.copies[0])
	y := r.Ancestors(b, &s.copies[1])
	sizeA, sizeB := x.Count(), y.Count()
	shared := min(sizeA, sizeB)
	if a < b && !y.Contains(a) || b < a && !x.Contains(b) {
		shared = runs.Overlap(&x, &y)
	}
	return sizeA - shared, sizeB - shared
}
