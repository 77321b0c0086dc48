package query_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

// The graphs are too small for a fold, and every other one has cycles.
func TestDrawingIsTheUnionOfPaths(t *testing.T) {
	for seed := range unlessShort(40, 12) {
		opts := dbtest.Closure.Options
		opts.Condense = seed%2 == 1
		graph := newExpressionMaker(uint64(seed), opts.Condense).jsonl
		inView(t, dbtest.Build(t, source.Stream("g", strings.NewReader(graph), nil), opts), func(v *query.View) {
			ids := drained(t, v.Vertices())
			for i := range len(ids) * len(ids) {
				pair := []query.ID{ids[i/len(ids)], ids[i%len(ids)]}
				drawing, err := v.Draw(pair...)
				dbtest.Must(t, err)
				got, want := map[[2]query.ID]bool{}, map[[2]query.ID]bool{}
				for _, e := range drawing.Edges {
					got[[2]query.ID{e.Parent, e.Child}] = true
				}
				for _, lca := range drawing.LCAs {
					for _, id := range pair {
						path, err := v.Path(lca, id)
						dbtest.Must(t, err)
						for j, child := range path[1:] {
							want[[2]query.ID{path[j], child}] = true
						}
					}
				}
				if !maps.Equal(got, want) {
					t.Fatalf("seed %d, pair %d: the edges are %v, want %v", seed, i, got, want)
				}
			}
		})
	}
}
