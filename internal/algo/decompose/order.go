package decompose

import (
	"cmp"
	"slices"
)

// ranks returns, for each vertex, the most vertices outside chained on any path
// that ends in it. Those of one rank that are outside form an antichain.
func (g Graph) ranks(chained bitRow) []uint32 {
	ranks := make([]uint32, len(g))
	for v, parents := range g {
		var rank uint32
		for _, p := range parents {
			rank = max(rank, ranks[p])
		}
		if !chained.has(Vertex(v)) {
			rank++
		}
		ranks[v] = rank
	}
	return ranks
}

// regroup returns the vertices that are on no chain as the antichains that come
// of repeatedly peeling off those with no ancestor among them. It takes O(m).
func (g Graph) regroup(chains [][]Vertex) (antichains [][]Vertex) {
	chained := rowOf(len(g), chains)
	for v, rank := range g.ranks(chained) {
		if chained.has(Vertex(v)) {
			continue
		}
		if int(rank) > len(antichains) {
			antichains = append(antichains, nil)
		}
		antichains[rank-1] = append(antichains[rank-1], Vertex(v))
	}
	return antichains
}

// CompactOrder returns a topological order in which each regrouped antichain is
// contiguous: the vertices of chains whose ancestors are all out, then the next
// antichain, and so on. It takes O(m + n log n).
func (g Graph) CompactOrder(chains [][]Vertex) []Vertex {
	chained := rowOf(len(g), chains)
	turns, order := g.ranks(chained), make([]Vertex, len(g))
	for v := range Vertex(len(g)) {
		order[v] = v
		turns[v] *= 2
		if chained.has(v) {
			turns[v]++
		}
	}
	slices.SortFunc(order, func(a, b Vertex) int { return cmp.Or(cmp.Compare(turns[a], turns[b]), cmp.Compare(a, b)) })
	return order
}
