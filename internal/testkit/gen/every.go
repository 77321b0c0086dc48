package gen

import "iter"

// Every yields a graph for each set of edges that run forward among n ordered
// vertices: 2^(n(n-1)/2) graphs, among them every DAG of n vertices up to its
// names. The names are letters, shuffled anew for each graph, so that ties in
// depth are not settled by position. n is at most 11.
func Every(n int) iter.Seq[*Graph] {
	return func(yield func(*Graph) bool) {
		rng := newRand(uint64(n))
		for edges := range uint64(1) << (n * (n - 1) / 2) {
			g := new(Graph)
			for v, letter := range rng.Perm(n) {
				var parents []Vertex
				for p := range Vertex(v) {
					if edges&1 != 0 {
						parents = append(parents, p)
					}
					edges >>= 1
				}
				g.Add(string(rune('A'+letter)), parents...)
			}
			if !yield(g) {
				return
			}
		}
	}
}
