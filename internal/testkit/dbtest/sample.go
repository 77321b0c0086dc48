package dbtest

import (
	"math/rand/v2"

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// sampleSize returns how many questions the oracle can answer quickly on g.
func sampleSize(g *gen.Graph) int {
	const steps = 1_000_000
	const least, most = 20, 1000
	return min(max(steps/(1+g.Len()+g.Edges()), least), most)
}

// samplePairs returns every ordered pair of a small graph. Of a larger one it
// returns those among the last vertices, random ones, and as many whose members
// are close in number, since these tend to be near relatives.
func samplePairs(g *gen.Graph) [][2]gen.Vertex {
	const (
		small = 40 // vertices
		last  = 6
		near  = 16
	)
	n := gen.Vertex(g.Len())
	var pairs [][2]gen.Vertex
	var first gen.Vertex
	if n > small {
		first = n - last
		for _, p := range g.Pairs(uint64(g.Edges()), sampleSize(g)/2) {
			pairs = append(pairs, p, [2]gen.Vertex{p[0], (p[0] + p[1]%near) % n})
		}
	}
	for a := first; a < n; a++ {
		for b := first; b < n; b++ {
			pairs = append(pairs, [2]gen.Vertex{a, b})
		}
	}
	return pairs
}

// sampleSets returns every subset, but the empty one, of a tiny graph. Of a
// larger one it returns random lists of one to five vertices, repeats allowed.
func sampleSets(g *gen.Graph) [][]gen.Vertex {
	const tiny, largest = 6, 5
	var sets [][]gen.Vertex
	if g.Len() <= tiny {
		for v := range g.Vertices() {
			for _, set := range sets {
				sets = append(sets, append([]gen.Vertex{v}, set...))
			}
			sets = append(sets, []gen.Vertex{v})
		}
		return sets
	}
	rng := rand.New(rand.NewPCG(uint64(g.Edges()), 1))
	for range sampleSize(g) / 4 {
		set := make([]gen.Vertex, 1+rng.IntN(largest))
		for i := range set {
			set[i] = gen.Vertex(rng.IntN(g.Len()))
		}
		sets = append(sets, set)
	}
	return sets
}
