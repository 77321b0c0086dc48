// Package dbtest holds what tests of whole databases share: building one from
// a generated graph in each configuration, and comparing its answers with the
// oracle's.
package dbtest

import (
	"context"
	"iter"
	"path/filepath"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// Source returns g as a source that can be read once.
func Source(g *gen.Graph) *source.Source {
	return source.Stream("generated", g.Reader(), &source.Options{Format: source.Parents})
}

// File builds a database that lasts as long as the test, and returns its path.
func File(tb testing.TB, src *source.Source, opts build.Options) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "test.lcadb")
	if _, err := db.Build(tb.Context(), path, &db.BuildOptions{Index: opts}, src); err != nil {
		tb.Fatalf("build: %v", err)
	}
	return path
}

// Open opens a database until the end of the test. If it is still open then and
// the test has changed its graph, it must pass its check.
func Open(tb testing.TB, path string, opts *db.Options) *db.DB {
	tb.Helper()
	d, err := db.Open(path, opts)
	if err != nil {
		tb.Fatalf("open: %v", err)
	}
	_, benchmark := tb.(*testing.B)
	opened, _ := d.Info() // tests open damaged files too
	tb.Cleanup(func() {
		if now, err := d.Info(); err == nil && now.Generation != opened.Generation && !benchmark {
			if report, err := d.Check(context.Background()); err != nil {
				tb.Errorf("check: %v: %v", err, report.Damage)
			}
		}
		if err := d.Close(); err != nil {
			tb.Errorf("close: %v", err)
		}
	})
	return d
}

// Build builds src into a temporary database and opens it read-only.
func Build(tb testing.TB, src *source.Source, opts build.Options) *db.DB {
	tb.Helper()
	return Open(tb, File(tb, src, opts), &db.Options{ReadOnly: true})
}

// Info returns d.Info, and ends the test on an error.
func Info(tb testing.TB, d *db.DB) db.Info {
	tb.Helper()
	info, err := d.Info()
	if err != nil {
		tb.Fatalf("info: %v", err)
	}
	return info
}

// View calls f with a view of d, and ends the test if it returns an error.
func View(tb testing.TB, d *db.DB, f func(*query.View) error) {
	tb.Helper()
	Must(tb, d.View(f))
}

// IDs returns the id in v of each vertex of g.
func IDs(v *query.View, g *gen.Graph) ([]query.ID, error) {
	ids := make([]query.ID, g.Len())
	for x := range g.Vertices() {
		id, err := v.Lookup(g.Name(x))
		if err != nil {
			return nil, err
		}
		ids[x] = id
	}
	return ids, nil
}

// Must ends the test if there is an error.
func Must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// Collect returns the items of a stream, or the error that ends it.
func Collect[T any](items iter.Seq2[T, error]) (all []T, _ error) {
	for item, err := range items {
		if err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, nil
}
