package oracle

import (
	"slices"

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// DistancesTo returns, by vertex, the edges of a shortest path down to v, or -1.
func (o *Oracle) DistancesTo(v gen.Vertex) []int {
	distances := slices.Repeat([]int{-1}, o.graph.Len())
	distances[v] = 0
	for _, x := range o.canonical { // children first
		for _, parent := range o.graph.Parents(x) {
			if distances[x] >= 0 && (distances[parent] < 0 || distances[x]+1 < distances[parent]) {
				distances[parent] = distances[x] + 1
			}
		}
	}
	return distances
}

// NearestOf returns the first of some common ancestors that has the least sum
// of distances to a and b, and those distances. If there are none it returns
// gen.None.
func (o *Oracle) NearestOf(common []gen.Vertex, a, b gen.Vertex) (nearest gen.Vertex, toA, toB int) {
	nearest = gen.None
	as, bs := o.DistancesTo(a), o.DistancesTo(b)
	for _, v := range common {
		if nearest == gen.None || as[v]+bs[v] < toA+toB {
			nearest = v
			toA, toB = as[v], bs[v]
		}
	}
	return nearest, toA, toB
}

// ShortestPath returns the shortest path down from a to b that, read from b,
// always takes the first parent in canonical order that it can, or nil.
func (o *Oracle) ShortestPath(a, b gen.Vertex) []gen.Vertex {
	from := slices.Repeat([]int{-1}, o.graph.Len())
	via := make([]gen.Vertex, o.graph.Len())
	from[a] = 0
	for _, x := range slices.Backward(o.canonical) {
		for _, parent := range o.graph.Parents(x) {
			d := from[parent] + 1
			if d > 0 && (from[x] < 0 || d < from[x] || d == from[x] && o.earlier(parent, via[x])) {
				from[x] = d
				via[x] = parent
			}
		}
	}
	if from[b] < 0 {
		return nil
	}
	path := make([]gen.Vertex, from[b]+1)
	for i := from[b]; i >= 0; i-- {
		path[i] = b
		b = via[b]
	}
	return path
}

func (o *Oracle) earlier(a, b gen.Vertex) bool {
	return o.depths[a] > o.depths[b] || o.depths[a] == o.depths[b] && o.graph.Name(a) < o.graph.Name(b)
}

// Junctions returns, in canonical order, the common ancestors with two paths to
// a and b that share nothing else. By Menger's theorem they are those that no
// other single vertex cuts off from both. It tries each, in O(n(n + m)).
func (o *Oracle) Junctions(a, b gen.Vertex) []gen.Vertex {
	junctions := o.CommonAncestors(a, b)
	for _, cut := range keep(o.canonical, o.above(a, b), true) {
		reaches := make([]bool, o.graph.Len())
		reaches[a], reaches[b] = true, true
		for _, x := range o.canonical {
			if reaches[x] && x != cut {
				for _, parent := range o.graph.Parents(x) {
					reaches[parent] = true
				}
			}
		}
		junctions = keep(junctions, reaches, true)
	}
	return junctions
}
