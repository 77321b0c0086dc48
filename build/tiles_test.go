package build_test

import (
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// withinFiveTimes builds with the defaults, and holds the size to the promise.
func withinFiveTimes(t *testing.T, src func() *source.Source) db.Info {
	t.Helper()
	with := dbtest.Info(t, dbtest.Build(t, src(), build.Options{}))
	without := dbtest.Info(t, dbtest.Build(t, src(), dbtest.Closure.Options))
	if with.Bytes > 5*without.Bytes {
		t.Errorf("%d bytes, and %d without tables", with.Bytes, without.Bytes)
	}
	return with
}

func TestDefaultBudgetFollowsTheGraph(t *testing.T) {
	corpus.SkipIfShort(t)
	for _, shape := range gen.Shapes() {
		t.Run(shape.Name, func(t *testing.T) {
			for _, n := range []int{10, 150, 250, corpus.Sized(1200, 20_000)} {
				g := shape.Make(1, n)
				if info := withinFiveTimes(t, func() *source.Source { return dbtest.Source(g) }); n == 10 && !info.JunctionTable {
					t.Error("a small graph lacks a table")
				}
			}
		})
	}
}

func TestRealGraphsGetATable(t *testing.T) {
	for _, file := range []string{"gedcom/royal92.ged", corpus.WordNet, corpus.Cargo} {
		if !withinFiveTimes(t, func() *source.Source { return source.File(corpus.Path(t, file), nil) }).LCATable {
			t.Errorf("%s has no LCA table", file)
		}
	}
}

func TestHopelessTableIsNotFilled(t *testing.T) {
	corpus.SkipIfShort(t)
	g := gen.RandomMating(1, 4000, 400)
	tried := false
	ctx := db.WithProgress(t.Context(), func(stage string, _, _ int64) {
		tried = tried || stage == "LCA table" || stage == "tiling the table"
	})
	info, err := db.Build(ctx, t.TempDir()+"/g.lcadb", nil, dbtest.Source(g))
	if err != nil || info.LCATable || tried {
		t.Errorf("table %t, tried %t: %v", info.LCATable, tried, err)
	}
	if !dbtest.Info(t, dbtest.Build(t, dbtest.Source(g), dbtest.Table.Options)).LCATable {
		t.Error("an explicit budget gives no table")
	}
}

// The core is too large for a plain table, so the bands are swept.
func TestLargeCoreIsTiled(t *testing.T) {
	corpus.SkipIfShort(t)
	g := gen.History(1, 30_000)
	d := dbtest.Build(t, dbtest.Source(g), build.Options{})
	if info := dbtest.Info(t, d); info.Core <= 8191 {
		t.Fatalf("the table has %d rows", info.Core)
	}
	dbtest.View(t, d, func(v *query.View) error { return dbtest.Compare(v, g) })
}
