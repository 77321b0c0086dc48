package query_test

import (
	"path"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/peer"
	"github.com/lcadb/lcadb/query"
)

// benchPairs is enough pairs that neither caches nor the branch predictor can
// learn the answers.
const benchPairs = 1 << 18

// BenchmarkLCA asks a stored file, built with the defaults, for the LCA of
// random pairs by id. "x-walk" is how many times faster it is than the heap
// walk in memory, and "B/vertex" the size of the file, names included.
func BenchmarkLCA(b *testing.B) {
	for _, c := range []struct {
		file string
		tier dbtest.Config
	}{
		{corpus.Git, dbtest.Closure},
		{corpus.WordNet, dbtest.Table},
	} {
		b.Run(path.Base(c.file), func(b *testing.B) {
			g, d := corpus.Graph(b, c.file), buildCorpus(b, c.file, build.Options{}, c.tier)
			pairs := g.Pairs(1, benchPairs)
			dbtest.View(b, d, matchingPeer(g, 100))
			dbtest.View(b, d, func(v *query.View) error { return timeLCA(b, v, g, pairs) })
			ours, walk := float64(b.Elapsed())/float64(b.N), timeWalk(g, pairs, b.Elapsed())
			b.ReportMetric(walk, "walk-ns/op")
			b.ReportMetric(walk/ours, "x-walk")
			b.ReportMetric(float64(dbtest.Info(b, d).Bytes)/float64(g.Len()), "B/vertex")
		})
	}
}

// timeLCA runs the benchmark's loop, after one pass to warm the view.
func timeLCA(b *testing.B, v *query.View, g *gen.Graph, pairs [][2]gen.Vertex) error {
	ids, err := dbtest.IDs(v, g)
	if err != nil {
		return err
	}
	asked := new([benchPairs][2]query.ID)
	for i, p := range pairs {
		asked[i] = [2]query.ID{ids[p[0]], ids[p[1]]}
		if _, err := v.LCA(asked[i][0], asked[i][1]); err != nil {
			return err
		}
	}
	b.ReportAllocs()
	for i := uint(0); b.Loop(); i++ {
		p := asked[i%benchPairs]
		if _, err := v.LCA(p[0], p[1]); err != nil {
			return err
		}
	}
	return nil
}

// timeWalk returns the nanoseconds that the heap walk takes for a pair. It goes
// through the same pairs for about the given time, once warm.
func timeWalk(g *gen.Graph, pairs [][2]gen.Vertex, span time.Duration) float64 {
	const batch = 512 // queries between looks at the clock
	walker, asked := peer.New(g), new([benchPairs][2]peer.Rank)
	for i, p := range pairs {
		asked[i] = [2]peer.Rank{walker.Rank(p[0]), walker.Rank(p[1])}
	}
	run := func(span time.Duration) float64 {
		start, done := time.Now(), uint(0)
		for done == 0 || time.Since(start) < span {
			for range batch {
				p := asked[done%benchPairs]
				walker.LCA(p[0], p[1])
				done++
			}
		}
		return float64(time.Since(start)) / float64(done)
	}
	run(span / 4)
	return run(span)
}
