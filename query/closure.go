package query

import (
	"sync"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/runs"
)

// A sets is the working memory of a query on stored ancestor sets.
type sets struct {
	left, right   layout.Union
	common, spare runs.List
	copies        [2][]byte // of bitmaps longer than a chunk
}

var setsPool = sync.Pool{New: func() any { return new(sets) }}

func newSets() *sets     { return setsPool.Get().(*sets) }
func (s *sets) release() { setsPool.Put(s) }

// closureLCA answers from the stored ancestor sets. Its cost is in cache
// misses, so it settles the commonest case, that one vertex is an ancestor of
// the other, on as few bytes as it can.
func closureLCA(r *layout.Reader, a, b pos) pos {
	a, b = min(a, b), max(a, b)
	low, high := r.AncestorSet(a), r.AncestorSet(b)
	if a < high.Prefix() || a >= high.LastFrom() {
		return a
	}
	var x, y runs.Cursor
	if !r.OpenAncestors(&x, a, low) || !r.OpenAncestors(&y, b, high) {
		s := newSets()
		defer s.release()
		x.Start(r.Ancestors(a, &s.copies[0]))
		y.Start(r.Ancestors(b, &s.copies[1]))
	}
	run, ok := runs.Meet(&x, &y)
	if ok && run.Hi == a {
		return a
	}
	// Step down both sets until no lower position can beat the best so far.
	var best layout.Earliest
	for ok && !r.Consider(&best, run) && runs.Pass(&x, &y) {
		run, ok = runs.Meet(&x, &y)
	}
	return best.Pos()
}

// closureMeet is View.meet by set algebra. The highest common position has
// nothing common below it; its ancestors are taken away, and so on.
func closureMeet(r *layout.Reader, as, bs []pos) (lowest []pos) {
	s := newSets()
	defer s.release()
	s.common = runs.Intersect(s.common, s.left.Of(r, as), s.right.Of(r, bs))
	for len(s.common) > 0 {
		lowest = append(lowest, s.common[len(s.common)-1].Hi)
		s.common = s.common.Subtract(s.left.Of(r, lowest[len(lowest)-1:]), &s.spare)
	}
	return lowest
}

// closureAheadBehind counts by cardinalities, and by the lengths of the shared
// runs unless one set holds the other.
func closureAheadBehind(r *layout.Reader, a, b pos) (ahead, behind int) {
	s := newSets()
	defer s.release()
	x, y := r.Ancestors(a, &s.copies[0]), r.Ancestors(b, &s.copies[1])
	ahead, behind = x.Count(), y.Count()
	shared := min(ahead, behind)
	if a < b && !y.Contains(a) || b < a && !x.Contains(b) {
		shared = runs.Overlap(&x, &y)
	}
	return ahead - shared, behind - shared
}
