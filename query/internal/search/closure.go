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
	copies        [2][]byte // of bitmaps that are longer than a chunk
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
	// Go through the common runs, highest first, until no lower position can
	// come before the best so far.
	var best layout.Earliest
	for ok {
		final := r.Consider(&best, run)
		if final {
			break
		}
		more := runs.Pass(&x, &y)
		if !more {
			break
		}
		run, ok = runs.Meet(&x, &y)
	}
	return best.Pos()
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
	x := r.Ancestors(a, &s.copies[0])
	y := r.Ancestors(b, &s.copies[1])
	sizeA, sizeB := x.Count(), y.Count()
	shared := min(sizeA, sizeB)
	if a < b && !y.Contains(a) || b < a && !x.Contains(b) {
		shared = runs.Overlap(&x, &y)
	}
	return sizeA - shared, sizeB - shared
}
