package query_test

import (
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// BenchmarkWalk times the searches that answer where no index is stored. It has
// no peer, and serves to compare two versions of the code.
func BenchmarkWalk(b *testing.B) {
	g := gen.RandomMating(1, 20_000, 500)
	pairs := g.Pairs(1, 64)
	inView(b, dbtest.Walk.Build(b, g), func(v *query.View) {
		ids, err := dbtest.IDs(v, g)
		dbtest.Must(b, err)
		run := func(name string, ask func(x, y query.ID) error) {
			b.Run(name, func(b *testing.B) {
				for b.Loop() {
					for _, p := range pairs {
						dbtest.Must(b, ask(ids[p[0]], ids[p[1]]))
					}
				}
			})
		}
		run("LCA", func(x, y query.ID) error {
			_, err := v.LCA(x, y)
			return err
		})
		run("AheadBehind", func(x, y query.ID) error {
			_, _, err := v.AheadBehind(x, y)
			return err
		})
		run("NearestJunction", func(x, y query.ID) error {
			_, err := v.NearestJunction(x, y)
			return err
		})
	})
}
