package query_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/oracle"
	"github.com/lcadb/lcadb/query"
)

// taxonomy returns a few bushy trees, in which one vertex in twelve has a
// second parent.
func taxonomy(seed uint64, n int) *gen.Graph {
	g, rng := new(gen.Graph), rand.New(rand.NewPCG(seed, 0))
	for i := range n {
		var parents []gen.Vertex
		if i > int(seed) {
			parents = append(parents, gen.Vertex(rng.IntN(i)))
			if second := gen.Vertex(rng.IntN(i)); second != parents[0] && rng.IntN(12) == 0 {
				parents = append(parents, second)
			}
		}
		g.Add(fmt.Sprint(rng.IntN(100), "-", i), parents...)
	}
	return g
}

func TestTopSetMatchesTheOracle(t *testing.T) {
	const n, withoutTopMasks = 300, 40 // bytes of cluster records a vertex, at most
	for seed := range uint64(4) {
		g := taxonomy(seed, n)
		d, want := dbtest.Table.Build(t, g), oracle.New(g)
		for _, s := range dbtest.Info(t, d).Sections {
			if s.Name == "clusters" && s.Bytes < n*withoutTopMasks {
				t.Fatalf("seed %d: a taxonomy has no top set", seed)
			}
		}
		var ended *query.View
		var ids []query.ID
		dbtest.View(t, d, func(v *query.View) (err error) {
			ended = v
			ids, err = dbtest.IDs(v, g)
			if err != nil {
				return err
			}
			for _, p := range g.Pairs(seed, 5000) {
				lca := query.None
				if w := want.LCA(p[0], p[1]); w != gen.None {
					lca = ids[w]
				}
				if got, err := v.LCA(ids[p[0]], ids[p[1]]); got != lca || err != nil {
					return fmt.Errorf("seed %d: LCA of %v is %d, %w; want %d", seed, p, got, err, lca)
				}
			}
			return nil
		})
		if _, err := ended.LCA(ids[0], ids[1]); !errors.Is(err, db.ErrClosed) {
			t.Errorf("LCA after the view's end: %v", err)
		}
	}
}
