package layout

import (
	"math/bits"

	"github.com/lcadb/lcadb/internal/store/chunk"
)

// In a taxonomy nearly every pair meets near the top, and a cell of a large
// table is a cache miss too many for that. The crown is up to 64 vertices, with
// all their ancestors among them. Each vertex gets two words:
//
//	mask       its ancestors in the crown, a higher bit for an earlier one
//	signature  a bit for each of its highest ancestors outside the crown; they
//	           share the 64 bits among them
//
// Two vertices whose signatures are disjoint share no ancestor outside the
// crown, so their LCA is the highest bit that their masks share.

// TopSetSize is the most vertices in the crown.
const TopSetSize = 64

// A TopMask is the two words of a vertex.
type TopMask struct{ Mask, Signature uint64 }

const (
	crestSize     = 16
	crestsInChunk = chunk.Size / crestSize
)

// TopMaskCount returns the number of positions that have crests: 0 if the graph has
// no crown, and otherwise Covered.
func (r *Reader) TopMaskCount() Pos { return Pos(uint64(r.col[colCrests].Len()) / crestSize) }

// TopSetLCA returns the LCA of two vertices if their crests settle it. It cannot
// fail, as it gives up on a chunk that Crest has not verified yet.
func (r *Reader) TopSetLCA(a, b Pos) (lca Pos, settled bool) {
	c := &r.col[colCrests]
	x, y := c.Cached(uint32(a/crestsInChunk)), c.Cached(uint32(b/crestsInChunk))
	if x == nil || y == nil {
		return NoPos, false
	}
	p, q := (*[crestSize]byte)(x[a%crestsInChunk*crestSize:]), (*[crestSize]byte)(y[b%crestsInChunk*crestSize:])
	if le.Uint64(p[8:])&le.Uint64(q[8:]) != 0 {
		return NoPos, false
	}
	if i := uint(bits.Len64(le.Uint64(p[:])&le.Uint64(q[:]))) - 1; i < uint(len(r.TopSet)) {
		return r.TopSet[i], true
	}
	return NoPos, true
}

// TopMask returns the crest of a vertex, and makes it known to CrownLCA.
func (r *Reader) TopMask(p Pos) TopMask {
	b := at(&r.col[colCrests], uint32(p), crestSize)
	return TopMask{le.Uint64(b), le.Uint64(b[8:])}
}

// SetTopSet replaces the crown, by bit, and the crests, by position.
func (w *Writer) SetTopSet(crown []Pos, crests []TopMask) {
	w.TopSet = crown
	w.col[colCrests].Reset()
	for p, c := range crests {
		b := edit(&w.col[colCrests], uint32(p), crestSize)
		le.PutUint64(b, c.Mask)
		le.PutUint64(b[8:], c.Signature)
	}
}
