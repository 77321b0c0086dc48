package query

import (
	"math"
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// A lineage is a copy of the ancestors of some vertices, a node for each
// component. One sweep over it answers for one vertex against all the others.
type lineage struct {
	vertex  []pos // by node
	nodes   map[pos]node
	members []node // of the vertices that it was made for
	starts  []int  // by node, into links
	links   []node
}

// A node numbers a vertex of a lineage, from 1, against canonical order: a
// parent is lower than its child, and of two nodes the higher comes first.
// Node 0 stands for none.
type node uint32

// newLineage returns the lineage of reps, or nil as soon as it has more than
// limit vertices and edges.
func newLineage(r *layout.Reader, reps []pos, limit float64) *lineage {
	g := &lineage{vertex: []pos{noPos}, nodes: map[pos]node{}, starts: []int{0, 0}}
	reach := func(p pos) bool {
		if _, seen := g.nodes[p]; !seen {
			g.nodes[p], g.vertex = 0, append(g.vertex, p)
		}
		limit--
		return limit >= 0
	}
	slices.Values(reps)(reach)
	for i := 1; i < len(g.vertex) && limit >= 0; i++ {
		limit--
		outerParents(r, g.vertex[i]).All(reach)
	}
	if limit < 0 {
		return nil
	}
	r.Sort(g.vertex[1:])
	slices.Reverse(g.vertex[1:])
	for i, p := range g.vertex[1:] {
		g.nodes[p] = node(i + 1)
		for parent := range outerParents(r, p).All {
			g.links = append(g.links, g.nodes[parent])
		}
		g.starts = append(g.starts, len(g.links))
	}
	for _, p := range reps {
		g.members = append(g.members, g.nodes[p])
	}
	return g
}

func (g *lineage) parents(n node) []node { return g.links[g.starts[n]:g.starts[n+1]] }

// sweepLCAs sets lcas, for each node up to last, to its first ancestor that is
// also an ancestor of one of from.
func (g *lineage) sweepLCAs(lcas []node, from []pos, last node) {
	clear(lcas)
	var top node
	for _, p := range from {
		n := g.nodes[p]
		lcas[n], top = n, max(top, n)
	}
	for n := top; n > 0; n-- {
		if lcas[n] != 0 {
			for _, parent := range g.parents(n) {
				lcas[parent] = parent
			}
		}
	}
	for n := node(1); n <= last; n++ {
		best := lcas[n]
		for _, parent := range g.parents(n) {
			best = max(best, lcas[parent])
		}
		lcas[n] = best
	}
}

// A meeting is a distance and then the complement of a junction's node, so the
// least is the nearest junction.
type meeting uint64

const (
	oneEdge   meeting = 1 << 32
	noMeeting meeting = math.MaxUint64 - oneEdge // an edge more does not overflow
)

func (m meeting) junction() node { return ^node(m) }
func (m meeting) distance() int  { return int(m / oneEdge) }

// sweepJunctions sets up, for each ancestor of from, to its meeting with from
// at itself, and nearest, for each node up to last, to its best one.
func (g *lineage) sweepJunctions(up, nearest []meeting, from, last node) {
	for n := range up {
		up[n] = noMeeting
	}
	up[from] = meeting(^from)
	for n := from; n > 0; n-- {
		if up[n] != noMeeting {
			further := up[n]&^(oneEdge-1) + oneEdge
			for _, parent := range g.parents(n) {
				up[parent] = min(up[parent], further|meeting(^parent))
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
