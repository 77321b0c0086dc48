package gen

import (
	"bytes"
	"cmp"
	"slices"
)

// Depths returns, for each vertex, the length of the longest path from a root.
func (g *Graph) Depths() []int32 {
	depths := make([]int32, g.Len())
	for v := range g.Vertices() {
		for _, p := range g.Parents(v) {
			depths[v] = max(depths[v], depths[p]+1)
		}
	}
	return depths
}

// Canonical returns the vertices deepest first, then by name.
func (g *Graph) Canonical() []Vertex {
	depths := g.Depths()
	return slices.SortedFunc(g.Vertices(), func(a, b Vertex) int {
		if depths[a] != depths[b] {
			return cmp.Compare(depths[b], depths[a])
		}
		return bytes.Compare(g.name(a), g.name(b))
	})
}

// Shallowest returns the graph on the last n vertices in canonical order, a
// set that holds all its own ancestors. They are numbered in reverse canonical
// order, so of two common ancestors the higher is the one to choose.
func (g *Graph) Shallowest(n int) *Graph {
	order := g.Canonical()
	slices.Reverse(order)
	renamed := make([]Vertex, g.Len())
	cut := new(Graph)
	var parents []Vertex
	for _, v := range order[:min(n, len(order))] {
		parents = parents[:0]
		for _, p := range g.Parents(v) {
			parents = append(parents, renamed[p])
		}
		renamed[v] = cut.Add(g.Name(v), parents...)
	}
	return cut
}
