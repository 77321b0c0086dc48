package query_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/peer"
	"github.com/lcadb/lcadb/query"
)

// BenchmarkAheadBehind asks a stored file, built with the defaults, about
// random pairs of Git's history. "x-walk" is how many times faster it is than
// the walk in memory, which must give the same counts.
func BenchmarkAheadBehind(b *testing.B) {
	const walked = 4096 // pairs
	g, d := corpus.Graph(b, corpus.Git), buildCorpus(b, corpus.Git, build.Options{}, dbtest.Closure)
	pairs, counter := g.Pairs(1, benchPairs), peer.NewCounter(g)
	want, start := make([][2]int, walked), time.Now()
	for i, p := range pairs[:walked] {
		want[i][0], want[i][1] = counter.AheadBehind(counter.Rank(p[0]), counter.Rank(p[1]))
	}
	walk := float64(time.Since(start)) / walked
	dbtest.View(b, d, func(v *query.View) error {
		ids, err := dbtest.IDs(v, g)
		if err != nil {
			return err
		}
		asked := new([benchPairs][2]query.ID)
		for i, p := range pairs {
			asked[i] = [2]query.ID{ids[p[0]], ids[p[1]]}
			ahead, behind, err := v.AheadBehind(asked[i][0], asked[i][1])
			if err != nil {
				return err
			}
			if i < walked && want[i] != [2]int{ahead, behind} {
				return fmt.Errorf("AheadBehind%v = %d, %d; want %v", g.Names(p[:]), ahead, behind, want[i])
			}
		}
		b.ReportAllocs()
		for i := uint(0); b.Loop(); i++ {
			p := asked[i%benchPairs]
			if _, _, err := v.AheadBehind(p[0], p[1]); err != nil {
				return err
			}
		}
		return nil
	})
	b.ReportMetric(walk, "walk-ns/op")
	b.ReportMetric(walk*float64(b.N)/float64(b.Elapsed()), "x-walk")
}
