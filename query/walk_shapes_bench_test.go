package query_test

import (
	"testing"
	"time"

	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/peer"
	"github.com/lcadb/lcadb/query"
)

// BenchmarkWalkAgainstPeer asks about random pairs in a file with no index. "x-walk"
// is how many times faster that is than a heap walk on arrays in memory, which must
// give the same answers. The two take turns.
func BenchmarkWalkAgainstPeer(b *testing.B) {
	b.Run("generations", func(b *testing.B) { raceWalks(b, gen.RandomMating(1, 300_000, 10_000)) })
	for _, shape := range gen.Shapes() {
		b.Run(shape.Name, func(b *testing.B) { raceWalks(b, shape.Make(1, 10_000)) })
	}
}

func raceWalks(b *testing.B, g *gen.Graph) {
	pairs := g.Pairs(1, 512)
	walker := peer.New(g)
	inView(b, dbtest.Walk.Build(b, g), func(v *query.View) {
		ids, err := dbtest.IDs(v, g)
		dbtest.Must(b, err)
		race(b, "IsAncestor", pairs, func(x, y gen.Vertex) bool {
			is, err := v.IsAncestor(ids[x], ids[y])
			if err != nil {
				b.Fatal(err)
			}
			return is
		}, func(x, y gen.Vertex) bool { return walker.IsAncestor(walker.Rank(x), walker.Rank(y)) })

		race(b, "LCA", pairs, func(x, y gen.Vertex) query.ID {
			lca, err := v.LCA(ids[x], ids[y])
			if err != nil {
				b.Fatal(err)
			}
			return lca
		}, func(x, y gen.Vertex) query.ID {
			if lca := walker.LCA(walker.Rank(x), walker.Rank(y)); lca != peer.None {
				return ids[walker.Vertex(lca)]
			}
			return query.None
		})
	})
}

func race[T comparable](b *testing.B, name string, pairs [][2]gen.Vertex, ours, theirs func(x, y gen.Vertex) T) {
	timed := func(ask func(x, y gen.Vertex) T) time.Duration {
		start := time.Now()
		for _, p := range pairs {
			ask(p[0], p[1])
		}
		return time.Since(start)
	}
	b.Run(name, func(b *testing.B) {
		for _, p := range pairs {
			if got, want := ours(p[0], p[1]), theirs(p[0], p[1]); got != want {
				b.Fatalf("%v: got %v, want %v", p, got, want)
			}
		}
		// The least of each is the one that other work disturbed least.
		own, walk := time.Hour, time.Hour
		for b.Loop() {
			own = min(own, timed(ours))
			walk = min(walk, timed(theirs))
		}
		b.ReportMetric(float64(own)/float64(len(pairs)), "ns/op")
		b.ReportMetric(float64(walk)/float64(own), "x-walk")
	})
}
