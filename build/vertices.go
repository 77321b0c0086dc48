package build

import (
	"context"
	"fmt"

	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A recorder writes records, and gathers the keys that will lead to them.
type recorder struct {
	plan *plan
	w    *layout.Writer
	keys []layout.Key

	vertex  draft.Vertex
	name    []byte
	parents layout.PosList
	edges   []layout.Edge
}

// add stores a fresh vertex at the next position.
func (r *recorder) add(at pos, n node) error {
	name := r.plan.draft.Name(n)
	r.name = append(r.name[:0], name...)
	r.parents = r.plan.recordParents(r.parents, n)
	r.keys = append(r.keys, layout.MakeKey(name, at))
	if err := r.w.AddVertex(r.name, r.parents); err != nil {
		return fmt.Errorf("%q: %w", name, err)
	}
	if r.plan.draft.Plain(n) {
		return nil
	}
	return r.describe(at, n)
}

// describe stores all that a vertex has beyond its name and parents. It
// passes the record on whole, and names only the fields that need positions or
// lookup keys.
func (r *recorder) describe(at pos, n node) error {
	v := &r.vertex
	r.plan.draft.Read(v, n)
	r.edges = r.edges[:0]
	if v.Weighted() {
		for _, e := range v.Edges {
			r.edges = append(r.edges, layout.Edge{Parent: r.plan.pos[e.Parent], Weight: e.Weight})
		}
	}
	for _, alias := range v.Aliases {
		r.keys = append(r.keys, layout.MakeKey(alias, at))
	}
	r.w.NoteLabel(at, v.Label)
	if err := r.w.Describe(at, &v.Record, r.edges); err != nil {
		return fmt.Errorf("%q: %w", v.Name, err)
	}
	return nil
}

// writeChildren enters the fresh vertices in the lists of their parents.
func (p *plan) writeChildren(ctx context.Context, w *layout.Writer) error {
	return p.each(ctx, "listing children", func(at pos, n node) error {
		for _, parent := range p.parentsOf(n) {
			w.AddChild(p.pos[parent], at)
		}
		return nil
	})
}

// writeOrder stores the order entries and the components of the fresh vertices.
func (p *plan) writeOrder(ctx context.Context, w *layout.Writer) error {
	var parents []pos
	var list layout.PosList
	return p.each(ctx, "ordering", func(at pos, n node) error {
		var rank uint32
		if p.rank != nil {
			rank = p.rank[n]
		}
		w.AddOrder(p.depth[n], rank)
		if !w.Condense {
			return nil
		}
		parents = p.dagParents(parents, at)
		list = list[:0]
		for _, parent := range parents {
			list = list.With(parent)
		}
		first, last := p.component(at)
		return w.SetComponent(at, first, last, list)
	})
}
