package layout

import (
	"fmt"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/record"
)

// An item of graph/vertices is:
//
//	0  7 bytes  a ref to the name, whose length leaves the top byte free
//	7  u8       flags: the bits of record.Traits, and retiredFlag
//	8  u64      a ref to the list of parents
//
// The few vertices that have a text or a weight keep it in graph/details.
const (
	parentsAt   = 8
	vertexSize  = 16
	flagsAt     = 7
	nameMask    = 1<<56 - 1
	retiredFlag = 0x80
)

// Count returns the number of positions, retired ones included.
func (r *Reader) Count() Pos { return Pos(uint64(r.col[colVertices].Len()) / vertexSize) }

func (r *Reader) vertex(p Pos) []byte { return at(&r.col[colVertices], uint32(p), vertexSize) }

// Retired reports whether the vertex at p was removed or has moved. A retired
// position keeps its name, parents and derived data until the next rewrite,
// and is never an ancestor of one in use.
func (r *Reader) Retired(p Pos) bool { return r.vertex(p)[flagsAt]&retiredFlag != 0 }

// Live yields the positions in use, ascending.
func (r *Reader) Live(yield func(Pos) bool) {
	all := r.Vertices == int64(r.Count())
	for p := range r.Count() {
		r.Stop.Poll()
		if (all || !r.Retired(p)) && !yield(p) {
			return
		}
	}
}

// Name returns the name of a vertex. The bytes belong to the reader.
func (r *Reader) Name(p Pos) []byte {
	return ref(le.Uint64(r.vertex(p)) & nameMask).in(&r.col[colNames])
}

// Parents returns the distinct parents of record, in the order given. Ancestry
// follows DAGParents, which differ where cycles are condensed.
func (r *Reader) Parents(p Pos) PosList {
	r.Stop.Poll()
	return ref(le.Uint64(r.vertex(p)[parentsAt:])).in(&r.col[colParents])
}

// ParentCount returns the length of Parents, without reading them.
func (r *Reader) ParentCount(p Pos) int {
	return ref(le.Uint64(r.vertex(p)[parentsAt:])).length() / posSize
}

// Traits returns the sex of a vertex and whether it is selfed.
func (r *Reader) Traits(p Pos) (index.Sex, bool) {
	return record.SplitTraits(r.vertex(p)[flagsAt])
}

// AddVertex gives a vertex the next position. Describe completes it.
func (w *Writer) AddVertex(name []byte, parents PosList) error {
	if w.Count() == MaxVertices {
		return fmt.Errorf("%w: more than %d vertices", index.ErrLimit, MaxVertices)
	}
	list, err := appendItem(&w.col[colParents], parents, "parents")
	if err != nil {
		return err
	}
	v := edit(&w.col[colVertices], uint32(w.Count()), vertexSize)
	nameRef := makeRef(w.col[colNames].Append(name), len(name))
	le.PutUint64(v, uint64(nameRef))
	le.PutUint64(v[parentsAt:], uint64(list))
	return nil
}

// Retire takes a position out of use.
func (w *Writer) Retire(p Pos) {
	edit(&w.col[colVertices], uint32(p), vertexSize)[flagsAt] |= retiredFlag
	const fixed = vertexSize + keySize + orderEntrySize + setSize + siblingSize
	w.Garbage += int64(fixed + len(w.Name(p)) + 3*len(w.Parents(p)) + w.detailRef(p).length())
}
