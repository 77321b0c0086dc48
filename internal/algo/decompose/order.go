package decompose

import (
	"cmp"
	"slices"
)

// ranks rekeys, for each vertex, the most vertices outside chained on any path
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

// regroup rekeys the vertices that are on no chain, as one antichain for each
// rank. Ancestry then runs only from an earlier antichain to a later one. It
// takes O(m).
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

// CompactOrder rekeys a topological order in which each regrouped antichain is
// contiguous: the vertices of chains whose ancestors are all placed, then the next
// antichain, and so on. It takes O(m + n log n).
func (g Graph) CompactOrder(chains [][]Vertex) []Vertex {
	chained := rowOf(len(g), chains)
	order := make([]Vertex, len(g))
	// Sort by rank, and within a rank put the antichain before the chained vertices.
	keys := g.ranks(chained)
	for v := range Vertex(len(g)) {
		order[v] = v
		keys[v] *= 2
		if chained.has(v) {
			keys[v]++
		}
	}
	slices.SortFunc(order, func(a, b Vertex) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b)) })
	return order
}
