package layout

import (
	"encoding/binary"
	"fmt"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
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
		if (all || !r.Retired(p)) && !yield(p) {
			return
		}
	}
}

// Name returns the name of a vertex. The bytes are the reader's.
func (r *Reader) Name(p Pos) []byte {
	return ref(le.Uint64(r.vertex(p)) & nameMask).in(&r.col[colNames])
}

// Parents returns the distinct parents of record, in the order given. Ancestry
// follows DAGParents, which differ where cycles are condensed.
func (r *Reader) Parents(p Pos) PosList {
	return ref(le.Uint64(r.vertex(p)[parentsAt:])).in(&r.col[colParents])
}

// Traits returns the sex of a vertex and whether it is selfed.
func (r *Reader) Traits(p Pos) (index.Sex, bool) {
	return record.SplitTraits(r.vertex(p)[flagsAt])
}

// Detailed returns the position above which no vertex has a label, an alias, a
// replacement or a weight.
func (r *Reader) Detailed() Pos { return Pos(uint64(r.col[colDetailRefs].Len()) / 8) }

// An Edge is a stored edge, seen from its child.
type Edge struct {
	Parent Pos
	Weight string
}

// Texts fills the label, aliases and replacements of rec, reusing its slices.
func (r *Reader) Texts(p Pos, rec *index.Record) { r.details(p, rec) }

func (r *Reader) detailRef(p Pos) ref {
	if p >= r.Detailed() {
		return 0
	}
	return ref(le.Uint64(at(&r.col[colDetailRefs], uint32(p), 8)))
}

func (r *Reader) details(p Pos, rec *index.Record) (rest record.Decoder) {
	rec.Label, rec.Aliases, rec.ReplacedBy = "", rec.Aliases[:0], rec.ReplacedBy[:0]
	rest = record.NewDecoder(r.detailRef(p).in(&r.col[colDetails]))
	if rest.More() {
		rest.Texts(rec)
	}
	if rest.Err() != nil {
		chunk.Failf("the details of vertex %d are malformed", p)
	}
	return rest
}

// EdgesInto appends the edges of record into a vertex, parallel ones included.
func (r *Reader) EdgesInto(dst []Edge, p Pos) []Edge {
	var texts index.Record
	rest := r.details(p, &texts)
	if !rest.More() {
		for parent := range r.Parents(p).All {
			dst = append(dst, Edge{Parent: parent})
		}
	}
	for rest.More() {
		dst = append(dst, Edge{Pos(rest.Uint()), rest.Text()})
	}
	return dst
}

// Record fills rec with the record of a vertex, reusing its slices. The
// strings are copies.
func (r *Reader) Record(p Pos, rec *index.Record) {
	rec.Name = string(r.Name(p))
	rec.Sex, rec.Selfed = r.Traits(p)
	r.Texts(p, rec)
	rec.Parents = rec.Parents[:0]
	var few [4]Edge
	for _, e := range r.EdgesInto(few[:0], p) {
		rec.Parents = append(rec.Parents, index.Link{Parent: string(r.Name(e.Parent)), Weight: e.Weight})
	}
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
	le.PutUint64(v, uint64(makeRef(w.col[colNames].Append(name), len(name))))
	le.PutUint64(v[parentsAt:], uint64(list))
	return nil
}

// Describe sets the traits, texts and weights of a vertex from rec. The edges
// are those of rec.Parents if any has a weight, and otherwise nil.
func (w *Writer) Describe(p Pos, rec *index.Record, edges []Edge) error {
	edit(&w.col[colVertices], uint32(p), vertexSize)[flagsAt] = record.Traits(rec.Sex, rec.Selfed)
	var b []byte
	if rec.Label != "" || len(rec.Aliases)+len(rec.ReplacedBy)+len(edges) > 0 {
		b = record.AppendTexts(b, rec)
	} else if p >= w.Detailed() {
		return nil
	}
	for _, e := range edges {
		b = record.AppendString(binary.AppendUvarint(b, uint64(e.Parent)), e.Weight)
	}
	w.Garbage += int64(w.detailRef(p).length())
	details, err := appendItem(&w.col[colDetails], b, "aliases and weights")
	le.PutUint64(edit(&w.col[colDetailRefs], uint32(p), 8), uint64(details))
	return err
}

// Retire takes a position out of use.
func (w *Writer) Retire(p Pos) {
	edit(&w.col[colVertices], uint32(p), vertexSize)[flagsAt] |= retiredFlag
	const fixed = vertexSize + keySize + orderEntrySize + setSize + siblingSize
	w.Garbage += int64(fixed + len(w.Name(p)) + 3*len(w.Parents(p)) + w.detailRef(p).length())
}
