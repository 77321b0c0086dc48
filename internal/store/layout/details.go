package layout

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/record"
)

// An item of graph/detail-refs is a ref into graph/details, where a vertex has:
//
//	texts  its label, aliases and replacements, as record.AppendTexts writes them
//	edges  to the end of the ref: a varint position and a weight string for each
//
// The edges are listed only if one has a weight. Otherwise there is one edge
// from each of the vertex's Parents.

// An Edge is a stored edge, seen from its child.
type Edge struct {
	Parent Pos
	Weight string
}

// Detailed returns the position from which no vertex has a label, an alias, a
// replacement or a weight.
func (r *Reader) Detailed() Pos { return Pos(uint64(r.col[colDetailRefs].Len()) / refSize) }

func (r *Reader) detailRef(p Pos) ref {
	if p >= r.Detailed() {
		return 0
	}
	return ref(le.Uint64(at(&r.col[colDetailRefs], uint32(p), refSize)))
}

// DetailBytes returns the size of the details and the extras of a vertex.
func (r *Reader) DetailBytes(p Pos) int64 {
	return int64(r.detailRef(p).length() + r.extraRef(p).length())
}

// Texts fills the label, aliases and replacements of rec, reusing its slices.
func (r *Reader) Texts(p Pos, rec *index.Record) { r.readTexts(p, rec) }

// longDetails is the size in bytes past which SharedTexts keeps what it decodes.
const longDetails = 1 << 10

// A textsKey names decoded details in a reader's cache. Details are only ever
// appended, so what a ref locates does not change, even in a Writer.
type textsKey ref

// SharedTexts returns what Texts fills, in lists that must not be changed. Long
// details are decoded once for each reader, so that asking about every alias of a
// vertex takes linear time.
func (r *Reader) SharedTexts(p Pos) index.Record {
	decode := func() (rec index.Record) {
		r.Texts(p, &rec)
		return rec
	}
	details := r.detailRef(p)
	if details.length() <= longDetails {
		return decode()
	}
	return Cached(r, textsKey(details), decode)
}

// Label returns the label of a vertex, without reading the rest of its details.
func (r *Reader) Label(p Pos) string {
	details := r.detailRef(p)
	if details.length() == 0 {
		return ""
	}
	length := min(details.length(), binary.MaxVarintLen16+index.MaxName)
	start := record.NewDecoder(makeRef(details.offset(), length).in(&r.col[colDetails]))
	label := start.Text()
	if start.Err() != nil {
		failDetails(p)
	}
	return label
}

func failDetails(p Pos) { chunk.Failf("the details of vertex %d are malformed", p) }

// readTexts does the work of Texts, and returns a decoder of the edges that follow.
func (r *Reader) readTexts(p Pos, rec *index.Record) (rest record.Decoder) {
	r.Stop.Poll()
	rec.Label = ""
	rec.Aliases = rec.Aliases[:0]
	rec.ReplacedBy = rec.ReplacedBy[:0]
	rest = record.NewDecoder(r.detailRef(p).in(&r.col[colDetails]))
	if rest.More() {
		rest.Texts(rec)
	}
	if rest.Err() != nil {
		failDetails(p)
	}
	return rest
}

// readDetails fills the texts of rec, and appends the edges into p to dst.
func (r *Reader) readDetails(dst []Edge, p Pos, rec *index.Record) []Edge {
	rest := r.readTexts(p, rec)
	if !rest.More() {
		for parent := range r.Parents(p).All {
			dst = append(dst, Edge{Parent: parent})
		}
	}
	for rest.More() {
		parent := rest.Uint()
		weight := rest.Text()
		if rest.Err() != nil || parent >= uint64(r.Count()) {
			failDetails(p)
		}
		dst = append(dst, Edge{Pos(parent), weight})
	}
	return dst
}

// EdgesInto appends the edges of record into a vertex, parallel ones included.
func (r *Reader) EdgesInto(dst []Edge, p Pos) []Edge {
	var unused index.Record
	return r.readDetails(dst, p, &unused)
}

// Record fills rec with the record of a vertex, reusing its slices. The edges
// are in the order given. The strings are copies.
func (r *Reader) Record(p Pos, rec *index.Record) { r.readRecord(p, rec, givenOrder) }

// CanonicalRecord is like Record, but puts the edges in the canonical order of
// their parents, and parallel edges in the order of the text of their weights.
func (r *Reader) CanonicalRecord(p Pos, rec *index.Record) { r.readRecord(p, rec, canonicalOrder) }

type edgeOrder uint8

const (
	givenOrder edgeOrder = iota
	canonicalOrder
)

func (r *Reader) readRecord(p Pos, rec *index.Record, order edgeOrder) {
	rec.Name = string(r.Name(p))
	rec.Sex, rec.Selfed = r.Traits(p)
	r.Extras(p, rec)
	var onStack [4]Edge
	edges := r.readDetails(onStack[:0], p, rec)
	if order == canonicalOrder && len(edges) > 1 {
		slices.SortFunc(edges, r.compareEdges)
	}
	rec.Parents = slices.Grow(rec.Parents[:0], len(edges))
	for _, e := range edges {
		rec.Parents = append(rec.Parents, index.Link{Parent: string(r.Name(e.Parent)), Weight: e.Weight})
	}
}

func (r *Reader) compareEdges(a, b Edge) int {
	if a.Parent == b.Parent {
		return cmp.Compare(a.Weight, b.Weight)
	}
	return r.Compare(a.Parent, b.Parent)
}

// Describe sets the traits, texts, extras and weights of a vertex from rec. The edges
// are those of rec.Parents if any has a weight, and otherwise nil.
func (w *Writer) Describe(p Pos, rec *index.Record, edges []Edge) error {
	edit(&w.col[colVertices], uint32(p), vertexSize)[flagsAt] = record.Traits(rec.Sex, rec.Selfed)
	if err := w.setExtras(p, rec); err != nil {
		return err
	}
	var b []byte
	if rec.Label != "" || len(rec.Aliases)+len(rec.ReplacedBy)+len(edges) > 0 {
		b = record.AppendTexts(b, rec)
	} else if p >= w.Detailed() {
		return nil
	}
	for _, e := range edges {
		b = binary.AppendUvarint(b, uint64(e.Parent))
		b = record.AppendString(b, e.Weight)
	}
	w.Garbage += int64(w.detailRef(p).length())
	details, err := appendItem(&w.col[colDetails], b, "aliases and weights")
	le.PutUint64(edit(&w.col[colDetailRefs], uint32(p), refSize), uint64(details))
	return err
}
