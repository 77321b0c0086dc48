package layout

import (
	"math/bits"

	"github.com/lcadb/lcadb/internal/store/chunk"
)

// In a taxonomy nearly every pair of vertices meets near the top. The top set
// answers such pairs without the cache miss that a large table costs. It has up
// to 64 vertices, and holds every ancestor of each.
//
//	    r
//	   / \       top set: r, a, b
//	  a   b
//	- - - - - -
//	 / \   \
//	x   y   z     each has a signature bit
//	|
//	w             inherits the bit of x
//
// Every vertex has a [TopMask]. If two signatures are disjoint, as those of w and
// y are, the vertices share no ancestor outside the top set. Their LCA is then
// the highest bit that their masks share: a. If the signatures overlap, as those
// of w and x do, the table must answer.

// TopSetSize is the most vertices in the top set.
const TopSetSize = 64

// A TopMask relates a vertex to the top set. It is stored as:
//
//	0  u64  Mask: its ancestors in the top set, a higher bit for an earlier one
//	8  u64  Signature: a bit for each of its highest ancestors outside the top
//	        set. Several of those may share a bit.
type TopMask struct{ Mask, Signature uint64 }

const (
	signatureAt     = 8
	topMaskSize     = 16
	topMasksInChunk = chunk.Size / topMaskSize
)

// TopMaskCount returns the number of positions that have top masks: 0 if the graph has
// no top set, and otherwise Covered.
func (r *Reader) TopMaskCount() Pos { return Pos(uint64(r.col[colTopMasks].Len()) / topMaskSize) }

// TopSetLCA returns the LCA of two vertices if their top masks settle it. It cannot
// fail, as it gives up on a chunk that TopMask has not verified yet.
func (r *Reader) TopSetLCA(a, b Pos) (lca Pos, settled bool) {
	c := &r.col[colTopMasks]
	x, y := c.Cached(uint32(a/topMasksInChunk)), c.Cached(uint32(b/topMasksInChunk))
	if x == nil || y == nil {
		return NoPos, false
	}
	p := (*[topMaskSize]byte)(x[a%topMasksInChunk*topMaskSize:])
	q := (*[topMaskSize]byte)(y[b%topMasksInChunk*topMaskSize:])
	if le.Uint64(p[signatureAt:])&le.Uint64(q[signatureAt:]) != 0 {
		return NoPos, false
	}
	if i := uint(bits.Len64(le.Uint64(p[:])&le.Uint64(q[:]))) - 1; i < uint(len(r.TopSet)) {
		return r.TopSet[i], true
	}
	return NoPos, true
}

// TopMask returns the top mask of a vertex, and makes it known to TopSetLCA.
func (r *Reader) TopMask(p Pos) TopMask {
	b := at(&r.col[colTopMasks], uint32(p), topMaskSize)
	return TopMask{le.Uint64(b), le.Uint64(b[signatureAt:])}
}

// SetTopSet replaces the top set, by bit, and the top masks, by position.
func (w *Writer) SetTopSet(topSet []Pos, topMasks []TopMask) {
	w.TopSet = topSet
	w.col[colTopMasks].Reset()
	for p, mask := range topMasks {
		b := edit(&w.col[colTopMasks], uint32(p), topMaskSize)
		le.PutUint64(b, mask.Mask)
		le.PutUint64(b[signatureAt:], mask.Signature)
	}
}
