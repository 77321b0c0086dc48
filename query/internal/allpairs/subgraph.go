package allpairs

import (
	"math"
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/query/internal/search"
)

// A subgraph is a compact copy of the members of a set and all their ancestors,
// with a node for each component.
type subgraph struct {
	positions []pos // by node
	nodes     map[pos]node
	members   []node // the node of each member of the set

	// The parents of node n are edges[starts[n]:starts[n+1]].
	starts []int
	edges  []node
}

// A node numbers a vertex of a subgraph, from 1, in the reverse of canonical
// order. So a parent is lower than its child, and the LCA is the highest common
// ancestor. Node 0 stands for none, and its position is layout.NoPos.
type node uint32

// newSubgraph copies the ancestors of reps. It gives up and returns nil as soon
// as they have more than maxSize vertices and edges.
func newSubgraph(r *layout.Reader, reps []pos, maxSize float64) *subgraph {
	g := &subgraph{positions: []pos{layout.NoPos}, nodes: map[pos]node{}, starts: []int{0, 0}}
	size := 0.0
	add := func(p pos) (fits bool) {
		r.Stop.Poll()
		if _, seen := g.nodes[p]; !seen {
			g.nodes[p] = 0 // numbered below
			g.positions = append(g.positions, p)
		}
		size++
		return size <= maxSize
	}
	slices.Values(reps)(add)
	for i := 1; i < len(g.positions) && size <= maxSize; i++ {
		size++
		search.ComponentParents(r, g.positions[i]).All(add)
	}
	if size > maxSize {
		return nil
	}

	vertices := g.positions[1:]
	r.Sort(vertices)
	slices.Reverse(vertices)
	for i, p := range vertices {
		g.nodes[p] = node(i + 1)
		for parent := range search.ComponentParents(r, p).All {
			g.edges = append(g.edges, g.nodes[parent])
		}
		g.starts = append(g.starts, len(g.edges))
	}
	for _, p := range reps {
		r.Stop.Poll()
		g.members = append(g.members, g.nodes[p])
	}
	return g
}

func (g *subgraph) parents(n node) []node { return g.edges[g.starts[n]:g.starts[n+1]] }

// lastNode returns the highest node of the members from index first on. Where
// cycles are condensed that need not be the node of the first of them.
func (g *subgraph) lastNode(first int) node { return slices.Max(g.members[first:]) }

// sweepLCAs sets lcas[n], for each node n up to last, to the highest ancestor of
// n that is also an ancestor of one of side.
func (g *subgraph) sweepLCAs(lcas []node, side []pos, last node) {
	clear(lcas)
	var highest node
	for _, p := range side {
		n := g.nodes[p]
		lcas[n] = n
		highest = max(highest, n)
	}
	// Going up, each ancestor of the side is its own answer.
	for n := highest; n > 0; n-- {
		if lcas[n] != 0 {
			for _, parent := range g.parents(n) {
				lcas[parent] = parent
			}
		}
	}
	// Going down, any other node takes the best answer of its parents.
	for n := node(1); n <= last; n++ {
		best := lcas[n]
		for _, parent := range g.parents(n) {
			best = max(best, lcas[parent])
		}
		lcas[n] = best
	}
}

// A junctionKey holds a distance in its high half and the complement of a
// junction's node in its low half. So the least key is the nearest junction, and
// of equally near ones the first in canonical order.
type junctionKey uint64

const (
	oneEdge    junctionKey = 1 << 32
	noJunction junctionKey = math.MaxUint64 - oneEdge // an edge more does not overflow
)

func (k junctionKey) node() node    { return ^node(k) }
func (k junctionKey) distance() int { return int(k / oneEdge) }

// sweepJunctions sets up[n], for each ancestor n of a, to n itself and its
// distance from a. It then sets nearest[n], for each node up to last, to the
// nearest junction of a and n, with the sum of the two distances.
func (g *subgraph) sweepJunctions(up, nearest []junctionKey, a, last node) {
	for n := range up {
		up[n] = noJunction
	}
	up[a] = junctionKey(^a)
	for n := a; n > 0; n-- {
		if up[n] != noJunction {
			further := up[n]&^(oneEdge-1) + oneEdge
			for _, parent := range g.parents(n) {
				up[parent] = min(up[parent], further|junctionKey(^parent))
			}
		}
	}
	for n := node(1); n <= last; n++ {
		best := up[n]
		for _, parent := range g.parents(n) {
			best = min(best, nearest[parent]+oneEdge)
		}
		nearest[n] = best
	}
}
