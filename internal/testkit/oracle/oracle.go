// Package oracle answers questions about a graph straight from the
// definitions, for tests to compare with. It has no index and shares no code
// with the product; an answer costs O(n + m) for each vertex asked about.
package oracle

import "github.com/lcadb/lcadb/internal/testkit/gen"

// An Oracle answers for one graph. It is safe for concurrent use.
type Oracle struct {
	graph     *gen.Graph
	depths    []int32
	canonical []gen.Vertex
}

// New returns an oracle for g, which must not change afterwards.
func New(g *gen.Graph) *Oracle {
	return &Oracle{graph: g, depths: g.Depths(), canonical: g.Canonical()}
}

// Depth returns the length of the longest path from a root to v.
func (o *Oracle) Depth(v gen.Vertex) int { return int(o.depths[v]) }

// Canonical returns all vertices, deepest first and then by name. The slice
// belongs to the oracle.
func (o *Oracle) Canonical() []gen.Vertex { return o.canonical }

// IsAncestor reports whether a path, perhaps without edges, leads from a to b.
func (o *Oracle) IsAncestor(a, b gen.Vertex) bool { return o.above(b)[a] }

// CommonAncestors returns, in canonical order, the vertices that are an
// ancestor of every member of set. The empty set has none.
func (o *Oracle) CommonAncestors(set ...gen.Vertex) []gen.Vertex {
	if len(set) == 0 {
		return nil
	}
	common := o.canonical
	for _, v := range set {
		common = keep(common, o.above(v), true)
	}
	return common
}

// LCAs returns, in canonical order, the common ancestors of set that have no
// other common ancestor below them.
func (o *Oracle) LCAs(set ...gen.Vertex) []gen.Vertex {
	common := o.CommonAncestors(set...)
	var parents []gen.Vertex
	for _, v := range common {
		parents = append(parents, o.graph.Parents(v)...)
	}
	return keep(common, o.above(parents...), false)
}

// LCA returns the first of the LCAs of set, or gen.None.
func (o *Oracle) LCA(set ...gen.Vertex) gen.Vertex {
	if all := o.LCAs(set...); len(all) > 0 {
		return all[0]
	}
	return gen.None
}

// above marks the ancestors of any of vs, themselves included.
func (o *Oracle) above(vs ...gen.Vertex) []bool {
	marks := make([]bool, o.graph.Len())
	for stack := append([]gen.Vertex(nil), vs...); len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !marks[v] {
			marks[v] = true
			stack = append(stack, o.graph.Parents(v)...)
		}
	}
	return marks
}

// keep returns the vertices of list whose mark is want.
func keep(list []gen.Vertex, marks []bool, want bool) []gen.Vertex {
	var kept []gen.Vertex
	for _, v := range list {
		if marks[v] == want {
			kept = append(kept, v)
		}
	}
	return kept
}
