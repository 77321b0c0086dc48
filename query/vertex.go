package query

import (
	"iter"
	"slices"

	"github.com/lcadb/lcadb/index"
)

// Name returns the name of a vertex.
func (v *View) Name(id ID) (name string, err error) {
	if err := v.enter(id); err != nil {
		return "", err
	}
	defer v.leave(&err)
	return string(v.r.Name(pos(id))), nil
}

// AppendName appends the name of a vertex to dst.
func (v *View) AppendName(dst []byte, id ID) (out []byte, err error) {
	if err := v.enter(id); err != nil {
		return dst, err
	}
	out = dst // what is returned if the read meets damage
	defer v.leave(&err)
	return append(dst, v.r.Name(pos(id))...), nil
}

// Label returns the label of a vertex, or "" if it has none.
func (v *View) Label(id ID) (string, error) {
	return answer(v, []ID{id}, func() string { return v.r.Label(pos(id)) })
}

// Depth returns the length of the longest path to a vertex from a root.
func (v *View) Depth(id ID) (depth int, err error) {
	if err := v.enter(id); err != nil {
		return 0, err
	}
	defer v.leave(&err)
	return int(v.r.Depth(pos(id))), nil
}

// Record returns all that is stored of a vertex. Its Parents are in canonical
// order, and parallel edges in the order of the text of their weights.
func (v *View) Record(id ID) (index.Record, error) {
	return answer(v, []ID{id}, func() (rec index.Record) {
		v.r.CanonicalRecord(pos(id), &rec)
		return rec
	})
}

// Parents returns the parents of a vertex.
func (v *View) Parents(id ID) ([]ID, error) {
	return answer(v, []ID{id}, func() []ID { return v.sortedIDs(slices.Collect(v.r.Parents(pos(id)).All)) })
}

// Children returns the children of a vertex.
func (v *View) Children(id ID) ([]ID, error) {
	return answer(v, []ID{id}, func() []ID { return v.sortedIDs(slices.Collect(v.r.Children(pos(id)))) })
}

// Vertices yields every vertex. An error comes last, with None. The first
// vertex is found without the sort that the others need.
func (v *View) Vertices() iter.Seq2[ID, error] {
	return func(yield func(ID, error) bool) {
		first, err := answer(v, nil, v.r.First)
		if err != nil {
			yield(None, err)
			return
		}
		if first == noPos {
			return
		}
		if !yield(v.id(first), nil) {
			return
		}
		v.list(nil, func() []pos {
			all := slices.AppendSeq(make([]pos, 0, v.Len()), v.r.Live)
			return slices.DeleteFunc(all, func(p pos) bool { return p == first })
		})(yield)
	}
}
