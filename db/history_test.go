package db_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// lcaNames returns the name of the LCA of each pair, or "" for none.
func lcaNames(t *testing.T, d *db.DB, g *gen.Graph, pairs [][2]gen.Vertex) []string {
	t.Helper()
	names := make([]string, len(pairs))
	dbtest.View(t, d, func(v *query.View) error {
		ids, err := dbtest.IDs(v, g)
		for i := 0; err == nil && i < len(pairs); i++ {
			var lca query.ID
			lca, err = v.LCA(ids[pairs[i][0]], ids[pairs[i][1]])
			if lca != query.None {
				names[i], err = v.Name(lca)
			}
		}
		return err
	})
	return names
}

// matchBulk holds d to the oracle for g, and on many more pairs to a bulk build.
func (d *liveDB) matchBulk(g *gen.Graph, batches int) {
	d.t.Helper()
	bulk := dbtest.Build(d.t, dbtest.Source(g), build.Options{})
	got, want := dbtest.Info(d.t, d.DB), dbtest.Info(d.t, bulk)
	d.t.Logf("grown: %d bytes, table %t; bulk: %d bytes, table %t", got.Bytes, got.LCATable, want.Bytes, want.LCATable)
	summary := func(i db.Info) string {
		return fmt.Sprintf("%d vertices, %d edges, depth %d, table %t, digest %s", i.Vertices, i.Edges, i.Depth, i.LCATable, i.Digest)
	}
	if summary(got) != summary(want) || got.Generation != uint64(batches) {
		d.t.Fatalf("generation %d has %s; want %d, %s", got.Generation, summary(got), batches, summary(want))
	}
	pairs := g.Pairs(1, 20_000)
	wantNames := lcaNames(d.t, bulk, g, pairs)
	for i, name := range lcaNames(d.t, d.DB, g, pairs) {
		if name != wantNames[i] {
			d.t.Fatalf("LCA%v = %q, want %q", g.Names(pairs[i][:]), name, wantNames[i])
		}
	}
	d.compare(g)
}

func TestGitGrownInUnevenBatches(t *testing.T) {
	const batches = 1000
	g, d := corpus.Graph(t, corpus.Git), newLiveDB(t, build.Options{})
	// Sizes have a long tail: most are a few commits, and some over a thousand.
	rng, sums := rand.New(rand.NewPCG(1, 1)), make([]float64, batches+1)
	for i := range batches {
		sums[i+1] = sums[i] + math.Exp(1.5*rng.NormFloat64())
	}
	end := func(i int) int { return i + int(sums[i]/sums[batches]*float64(g.Len()-batches)) }
	for i := range batches {
		d.grow(g, end(i), end(i+1))
	}
	d.matchBulk(g, batches)
}

func TestCargoGrownOneCommitAtATime(t *testing.T) {
	g, d := corpus.Graph(t, corpus.Cargo), newLiveDB(t, build.Options{})
	if !corpus.Long() {
		g = g.Shallowest(3000)
	}
	for i := range g.Len() {
		d.grow(g, i, i+1)
	}
	d.matchBulk(g, g.Len())
}
