package query_test

import (
	"testing"
	"time"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/peer"
	"github.com/lcadb/lcadb/query"
)

// BenchmarkNearestJunction asks about random pairs of the 4,000 shallowest
// commits of Cargo's history, with the default budget and with no tables.
// "x-search" is how many times faster it is than a two-sided search in memory.
func BenchmarkNearestJunction(b *testing.B) {
	g := corpus.Graph(b, corpus.Cargo).Shallowest(4000)
	pairs := g.Pairs(1, benchPairs)
	for _, c := range []dbtest.Config{dbtest.Table, dbtest.Closure} {
		b.Run(c.Name, func(b *testing.B) {
			d := c.Build(b, g)
			if got := dbtest.Info(b, d).JunctionTable; got != (c == dbtest.Table) {
				b.Fatalf("junction table: %t", got)
			}
			dbtest.View(b, d, func(v *query.View) error { return timeJunctions(b, v, g, pairs) })
			ours, search := float64(b.Elapsed())/float64(b.N), timeJunctionPeer(g, pairs, b.Elapsed())
			b.ReportMetric(search, "search-ns/op")
			b.ReportMetric(search/ours, "x-search")
		})
	}
}

// timeJunctions runs the benchmark's loop, after holding some answers to the
// peer's, which warms the view.
func timeJunctions(b *testing.B, v *query.View, g *gen.Graph, pairs [][2]gen.Vertex) error {
	const checked = 1 << 15
	ids, err := dbtest.IDs(v, g)
	if err != nil {
		return err
	}
	s := peer.NewSearcher(g)
	for _, p := range pairs[:checked] {
		var want query.Junction
		if top, toA, toB := s.Junction(s.Rank(p[0]), s.Rank(p[1])); top != peer.None {
			want = query.Junction{Vertex: ids[s.Vertex(top)], ToA: toA, ToB: toB}
		}
		if got, err := v.NearestJunction(ids[p[0]], ids[p[1]]); err != nil || got != want {
			b.Fatalf("NearestJunction%v = %v, %v; want %v", g.Names(p[:]), got, err, want)
		}
	}
	b.ReportAllocs()
	for i := uint(0); b.Loop(); i++ {
		p := pairs[i%benchPairs]
		if _, err := v.NearestJunction(ids[p[0]], ids[p[1]]); err != nil {
			return err
		}
	}
	return nil
}

// timeJunctionPeer returns the nanoseconds that the peer takes for a pair.
func timeJunctionPeer(g *gen.Graph, pairs [][2]gen.Vertex, span time.Duration) float64 {
	const batch = 512 // queries between looks at the clock
	s := peer.NewSearcher(g)
	start, done := time.Now(), uint(0)
	for done == 0 || time.Since(start) < span {
		for range batch {
			p := pairs[done%benchPairs]
			s.Junction(s.Rank(p[0]), s.Rank(p[1]))
			done++
		}
	}
	return float64(time.Since(start)) / float64(done)
}
