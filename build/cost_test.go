package build_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// The work of an update, as its stages show it.
type work struct {
	closure, records, tables bool // written in place
	rewrite                  bool
}

func fixtureOf(t *testing.T, g *gen.Graph, opts build.Options) fixture {
	t.Helper()
	if !boltfile.ReplacesOpenFiles() {
		t.Skip("here an update never chooses a rewrite")
	}
	path := dbtest.File(t, dbtest.Source(g), opts)
	return fixture{dbtest.Open(t, path, nil), t, path}
}

func (f fixture) workOf(change func(*db.Batch) error) (w work) {
	f.t.Helper()
	ctx := db.WithProgress(f.t.Context(), func(stage string, _, _ int64) {
		if w.rewrite {
			return
		}
		switch stage {
		case "closing ancestry":
			w.closure = true
		case "recording":
			w.records = true
		case "tiling the table", "finding junctions", "LCA table":
			w.tables = true
		case "loading":
			w.rewrite = true
		}
	})
	dbtest.Must(f.t, f.UpdateContext(ctx, change))
	return w
}

// addMerges adds n vertices, each with the given number of random parents in g.
func addMerges(g *gen.Graph, n, parents int) func(*db.Batch) error {
	return func(b *db.Batch) error {
		rng := rand.New(rand.NewPCG(1, 2))
		for i := range n * parents {
			if err := b.Add(fmt.Sprint("new", i/parents), g.Name(gen.Vertex(rng.IntN(g.Len())))); err != nil {
				return err
			}
		}
		return nil
	}
}

func newParentOf(g *gen.Graph, v gen.Vertex) func(*db.Batch) error {
	return func(b *db.Batch) error { return b.Add(g.Name(v), "new") }
}

func TestUpdateDecidesBeforeItWorks(t *testing.T) {
	corpus.SkipIfShort(t)
	var (
		chain   = gen.Chain(1, 20_000)
		small   = gen.Chain(1, 100)
		long    = gen.Chain(1, 3000)
		trees   = gen.Forest(1, 100)
		hub     = gen.ManyParents(1, 12_000)
		forest  = gen.Forest(1, 20_000)
		noTable = build.Options{Tables: build.Off}
		// A chain with one merge has a small core, and a skeleton as long as itself.
		fewCells = build.Options{Tables: 100}
		fewRows  = build.Options{Tables: 10_000}

		inPlace      = work{closure: true, records: true}
		extended     = work{closure: true, records: true, tables: true}
		atOnce       = work{rewrite: true}
		beforeTables = work{closure: true, records: true, rewrite: true}
	)
	largeBitmaps := func(b *db.Batch) error {
		err := addMerges(forest, 1, 3000)(b)
		for i := range 200 {
			err = errors.Join(err, b.Add(fmt.Sprint("child", i), "new0"))
		}
		return err
	}
	for _, c := range []struct {
		name   string
		graph  *gen.Graph
		opts   build.Options
		change func(*db.Batch) error
		want   work
	}{
		{"a few descendants", chain, noTable, newParentOf(chain, 19_900), inPlace},
		{"a compaction would follow", chain, noTable, newParentOf(chain, 15_500), atOnce},
		{"one vertex with most of the edges", hub, noTable, newParentOf(hub, 11_999), atOnce},
		{"bitmaps that a compaction would follow", forest, noTable, largeBitmaps, work{closure: true, rewrite: true}},
		{"cheap rows", trees, build.Options{}, addMerges(trees, 20, 2), extended},
		{"costly rows", long, dbtest.Table.Options, addMerges(long, 400, 2), beforeTables},
		{"the core outgrows its budget", trees, fewCells, addMerges(trees, 20, 2), beforeTables},
		{"the skeleton outgrows its budget", small, fewRows, addMerges(small, 20, 2), beforeTables},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := fixtureOf(t, c.graph, c.opts).workOf(c.change); got != c.want {
				t.Errorf("got %+v, want %+v", got, c.want)
			}
		})
	}
}

func TestNoEditThrowsRowsAway(t *testing.T) {
	var all []work
	for _, g := range []*gen.Graph{gen.Pedigree(1, 300), gen.History(1, 500), gen.ManyRoots(1, 300)} {
		f := fixtureOf(t, g, build.Options{})
		names := allNames(t, f.DB)
		rng := rand.New(rand.NewPCG(1, 2))
		for i := range corpus.Sized(40, 400) {
			all = append(all, f.workOf(randomEdit(rng, names, fmt.Sprint("new", i))))
		}
	}
	if i := slices.IndexFunc(all, func(w work) bool { return w.tables && w.rewrite }); i >= 0 {
		t.Errorf("edit %d extended the tables, and then rewrote the file", i)
	}
	if !slices.ContainsFunc(all, func(w work) bool { return w.tables }) || !slices.ContainsFunc(all, func(w work) bool { return w.rewrite }) {
		t.Error("the edits did not take both ways")
	}
}
