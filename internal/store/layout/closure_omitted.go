package layout

import (
	"math"

	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/runs"
)

// A vertex with two parents may have its set omitted, if theirs are not. Its item of
// closure/sets is then:
//
//	 0  u32  0, an empty prefix
//	 4  u32  omittedMark, which starts no run
//	 8  u32  one parent
//	12  u32  the other
const (
	omittedMark    = math.MaxUint32
	firstParentAt  = 8
	secondParentAt = 12
)

// Omitted reports whether the set is only the vertex and the sets of its two parents.
func (s *SetBytes) Omitted() bool { return s.LastFrom() == omittedMark }

// OmitSet stores, in place of the set of p, its two parents.
func (w *Writer) OmitSet(p Pos, parents [2]Pos) {
	b := edit(&w.col[colClosure], uint32(p), setSize)
	le.PutUint32(b[prefixAt:], 0)
	le.PutUint32(b[lastFromAt:], omittedMark)
	le.PutUint32(b[firstParentAt:], uint32(parents[0]))
	le.PutUint32(b[secondParentAt:], uint32(parents[1]))
}

// Halves returns the two parents whose sets stand for the omitted set s of p.
func (r *Reader) Halves(p Pos, s *SetBytes) [2]Pos {
	halves := [2]Pos{posAt(s[:], firstParentAt), posAt(s[:], secondParentAt)}
	if s.Prefix() != 0 || max(halves[0], halves[1]) >= p || r.AncestorSet(halves[0]).Omitted() || r.AncestorSet(halves[1]).Omitted() {
		chunk.Failf("the ancestors of vertex %d are neither stored nor those of two earlier vertices", p)
	}
	return halves
}

// HasAncestor reports whether a is p or an ancestor of p, where the closure is stored.
func (r *Reader) HasAncestor(p, a Pos, scratch *[]byte) bool {
	if a >= p {
		return a == p
	}
	s := r.AncestorSet(p)
	if s.Omitted() {
		halves := r.Halves(p, s)
		return r.HasAncestor(halves[0], a, scratch) || r.HasAncestor(halves[1], a, scratch)
	}
	set := r.storedSet(p, s, scratch)
	return set.Contains(a)
}

// joinHalves makes the set that was omitted, in new memory.
func (r *Reader) joinHalves(p Pos) runs.Set {
	prefix, middle, last := runs.Split(new(Union).Of(r, []Pos{p}))
	return runs.Set{Lead: prefix, Last: last, Middle: runs.Encode(nil, middle)}
}
