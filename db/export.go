package db

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/progress"
	"github.com/lcadb/lcadb/internal/textfmt/export"
	"github.com/lcadb/lcadb/query"
)

var exporters = map[source.Format]func(io.Writer, export.Graph) error{
	source.JSONL:   export.JSONL,
	source.Edges:   export.Edges,
	source.Parents: export.Parents,
	source.DOT:     export.DOT,
}

// Export writes the graph of one generation to w, as text that package source
// reads without options. Vertices come in canonical order, which it holds in memory.
// [source.Parents] lists each one's parents in the order given, and the other formats in
// canonical order, to which [source.JSONL] adds the order given where that differs. So
// equal graphs give equal bytes, if their parents were given in the same order.
//
// [source.JSONL] loses nothing, and builds to the same digest. [source.Parents]
// has the vertices and edges, [source.Edges] also the weights, and [source.DOT]
// also the labels. Where one of those three cannot hold a name, or the graph is
// empty, the error is [ErrInvalid] and nothing is written.
func (d *DB) Export(ctx context.Context, w io.Writer, format source.Format) error {
	return d.ExportSet(ctx, w, format, nil)
}

// ExportSet is [DB.Export] for the vertices that choose returns, which must be a set of
// the view that it is given. Edges and links to other vertices are left out, so the
// text builds back to just those vertices. A nil choose takes them all.
//
//	err := d.ExportSet(ctx, w, source.JSONL, func(v *query.View) (query.Set, error) {
//		return v.Select("v1.0..v2.0", nil)
//	})
func (d *DB) ExportSet(ctx context.Context, w io.Writer, format source.Format, choose func(*query.View) (query.Set, error)) error {
	write := exporters[format]
	if write == nil {
		return fmt.Errorf("%w: cannot export as %q; the formats are jsonl, edges, parents and dot", ErrInvalid, format)
	}
	return d.ViewContext(ctx, func(v *query.View) error {
		switch order := givenOrder(v); format {
		case source.JSONL:
			write = order.JSONL
		case source.Parents:
			write = order.Parents
		default:
		}
		if choose == nil {
			return write(w, func(visit func(*index.Record) error) error { return eachRecord(ctx, v, v.Vertices(), v.Len(), visit) })
		}
		set, err := choose(v)
		if err != nil {
			return err
		}
		return write(w, func(visit func(*index.Record) error) error {
			return eachRecord(ctx, v, set.Members(), set.Len(), func(r *index.Record) error {
				if err := keepWithin(v, set, r); err != nil {
					return err
				}
				return visit(r)
			})
		})
	})
}

// givenOrder finds the order of the parents that a record still has.
func givenOrder(v *query.View) export.Order {
	return func(r *index.Record) ([]string, error) {
		id, err := v.Lookup(r.Name)
		if err != nil {
			return nil, err
		}
		parents, err := v.ParentsInOrder(id)
		if err != nil {
			return nil, err
		}
		kept := make(map[string]bool, len(r.Parents))
		for _, edge := range r.Parents {
			kept[edge.Parent] = true
		}
		names, err := mapAll(parents, v.Name)
		return slices.DeleteFunc(names, func(name string) bool { return !kept[name] }), err
	}
}

// keepWithin takes from a record the edges and links that leave a set.
func keepWithin(v *query.View, set query.Set, r *index.Record) (failure error) {
	outside := func(name string) bool {
		id, err := v.Lookup(name)
		failure = cmp.Or(failure, err)
		return !set.Contains(id)
	}
	r.Parents = slices.DeleteFunc(r.Parents, func(edge index.Link) bool { return outside(edge.Parent) })
	r.Links = slices.DeleteFunc(r.Links, func(link index.NamedLink) bool { return outside(link.To) })
	r.Selfed = r.Selfed && len(r.Parents) > 0
	return failure
}

// eachRecord visits the records of so many vertices.
func eachRecord(ctx context.Context, v *query.View, vertices iter.Seq2[query.ID, error], total int, visit func(*index.Record) error) error {
	var r index.Record
	done := 0
	for id, err := range vertices {
		if err != nil {
			return err
		}
		if err := progress.Step(ctx, "exporting", done, total); err != nil {
			return err
		}
		r, err = v.Record(id)
		if err != nil {
			return err
		}
		if err := visit(&r); err != nil {
			return err
		}
		done++
	}
	return ctx.Err()
}
