package query

import (
	"cmp"
	"iter"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// Name returns the name of a vertex.
func (v *View) Name(id ID) (string, error) {
	return answer(v, []ID{id}, func() string { return string(v.r.Name(pos(id))) })
}

// AppendName appends the name of a vertex to dst.
func (v *View) AppendName(dst []byte, id ID) (out []byte, err error) {
	if out, err = dst, v.enter(id); err != nil {
		return out, err
	}
	defer v.leave(&err)
	return append(dst, v.r.Name(pos(id))...), nil
}

// Label returns the label of a vertex, or "" if it has none.
func (v *View) Label(id ID) (string, error) {
	return answer(v, []ID{id}, func() string {
		var rec index.Record
		v.r.Texts(pos(id), &rec)
		return rec.Label
	})
}

// Depth returns the length of the longest path to a vertex from a root.
func (v *View) Depth(id ID) (int, error) {
	return answer(v, []ID{id}, func() int { return int(v.r.Depth(pos(id))) })
}

// Record returns all that is stored of a vertex. Its links are in the
// canonical order of their parents, and then by the text of their weights.
func (v *View) Record(id ID) (index.Record, error) {
	return answer(v, []ID{id}, func() (rec index.Record) {
		p := pos(id)
		rec.Name = string(v.r.Name(p))
		rec.Sex, rec.Selfed = v.r.Traits(p)
		v.r.Texts(p, &rec)
		edges := v.r.EdgesInto(nil, p)
		slices.SortFunc(edges, func(a, b layout.Edge) int {
			return cmp.Or(v.r.Compare(a.Parent, b.Parent), cmp.Compare(a.Weight, b.Weight))
		})
		for _, e := range edges {
			rec.Parents = append(rec.Parents, index.Link{Parent: string(v.r.Name(e.Parent)), Weight: e.Weight})
		}
		return rec
	})
}

// Parents returns the parents of a vertex.
func (v *View) Parents(id ID) ([]ID, error) {
	return answer(v, []ID{id}, func() []ID { return v.ids(slices.Collect(v.r.Parents(pos(id)).All)) })
}

// Children returns the children of a vertex.
func (v *View) Children(id ID) ([]ID, error) {
	return answer(v, []ID{id}, func() []ID { return v.ids(slices.Collect(v.r.Children(pos(id)))) })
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
		if first == noPos || !yield(v.id(first), nil) {
			return
		}
		v.list(nil, func() []pos {
			all := slices.AppendSeq(make([]pos, 0, v.Len()), v.r.Live)
			return slices.DeleteFunc(all, func(p pos) bool { return p == first })
		})(yield)
	}
}

// list yields, in canonical order, the positions that a query finds.
func (v *View) list(ids []ID, query func() []pos) iter.Seq2[ID, error] {
	return func(yield func(ID, error) bool) {
		ps, err := answer(v, ids, func() []pos {
			ps := query()
			v.r.Sort(ps)
			return ps
		})
		if err != nil {
			yield(None, err)
			return
		}
		for _, p := range ps {
			if !yield(v.id(p), nil) {
				return
			}
		}
	}
}
