package peer

import (
	"math"
	"path"
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/oracle"
)

func TestWalkMatchesOracle(t *testing.T) {
	check := func(g *gen.Graph, pairs int) {
		w, o := New(g), oracle.New(g)
		w.epoch = math.MaxUint32 &^ 63 // wraps within a few queries
		for _, p := range g.Pairs(1, pairs) {
			got, want := w.Vertex(w.LCA(w.Rank(p[0]), w.Rank(p[1]))), o.LCA(p[:]...)
			if got != want {
				t.Fatalf("LCA of %v is %q, want %q, in %v", g.Names(p[:]), g.Name(got), g.Name(want), g)
			}
		}
	}
	for g := range gen.Every(5) {
		check(g, 50)
	}
	for _, shape := range gen.Shapes() {
		check(shape.Make(1, 300), 1000)
	}
}

func BenchmarkWalk(b *testing.B) {
	for _, file := range []string{corpus.Git, corpus.WordNet} {
		b.Run(path.Base(file), func(b *testing.B) {
			const count = 1 << 17
			g := corpus.Graph(b, file)
			w, pairs := New(g), g.Pairs(1, count)
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				p := pairs[i%count]
				w.LCA(Rank(p[0]), Rank(p[1]))
			}
		})
	}
}
