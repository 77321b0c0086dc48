package db

import (
	"context"
	"fmt"
	"io"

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
// reads without options. Vertices and their parents come in canonical order, so
// equal graphs give equal bytes. It holds that order in memory, and no more.
//
// [source.JSONL] loses nothing, and builds to the same digest. [source.Parents]
// has the vertices and edges, [source.Edges] also the weights, and [source.DOT]
// also the labels. Where one of those three cannot hold a name, or the graph is
// empty, the error is [ErrInvalid] and nothing is written.
func (d *DB) Export(ctx context.Context, w io.Writer, format source.Format) error {
	write := exporters[format]
	if write == nil {
		return fmt.Errorf("%w: cannot export as %q; the formats are jsonl, edges, parents and dot", ErrInvalid, format)
	}
	return d.View(func(v *query.View) error {
		return write(w, func(visit func(*index.Record) error) error { return eachRecord(ctx, v, visit) })
	})
}

// eachRecord visits the records of a view in canonical order.
func eachRecord(ctx context.Context, v *query.View, visit func(*index.Record) error) error {
	var r index.Record
	done := 0
	for id, err := range v.Vertices() {
		if err != nil {
			return err
		}
		if err := progress.Step(ctx, "exporting", done, v.Len()); err != nil {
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
