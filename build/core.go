package build

import (
	"math/bits"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// A shape divides a graph as Dash, Scholz, Herhut and Christianson (2013) do.
// A merge is a vertex with several parents. Removing the edges into merges
// leaves trees, called clusters. The skeleton is every ancestor of a merge. The
// core is the merges, their parents, and the skeleton's roots and forks. Only
// the core needs an LCA table, and only the skeleton a junction table.
//
//	  r
//	 / \        clusters: {r a b c x} and {m y}
//	a   c       skeleton: r a b c m
//	|   | \     core:     r b c m
//	b   |  x
//	 \ /
//	  m
//	  |
//	  y
//
// For the LCA table, a vertex whose further parents only give shortcuts is no merge
// (see mergeFinder). Distances do depend on such edges. So the junction table has the
// skeleton as the edges make it, and the clusters and the core come from the trunk:
// the part of the skeleton that is left without shortcuts. The junction table can still
// use the clusters, since outside its skeleton they have no shortcuts.
//
// Retired positions count like any other, so skeleton and core only grow.
type shape struct {
	parent []pos // in its cluster, or NoPos
	role   []role
	// How many vertices each has, and how many edges lead into those:
	core, skeleton           int
	coreEdges, skeletonEdges int64
}

type role uint8

const (
	inSkeleton role = 1 << iota
	inTrunk
	inCore
	isMerge
)

// shapeOf divides the first n positions. It returns nil if the core has more
// than limit vertices.
func shapeOf(r *layout.Reader, n pos, limit int) *shape {
	s := &shape{role: make([]role, n)}
	if !s.findMerges(r, limit) {
		return nil
	}
	for p := n; p > 0; {
		p--
		parents := r.DAGParents(p)
		if parents.Len() <= 1 && s.role[p]&inSkeleton == 0 {
			continue
		}
		s.role[p] |= inSkeleton
		s.skeleton++
		s.skeletonEdges += int64(parents.Len())
		for parent := range parents.All {
			s.role[parent] |= inSkeleton
		}
		s.growTrunk(p, parents)
		if s.role[p]&inCore != 0 {
			s.core++
			s.coreEdges += int64(parents.Len())
			if s.core > limit {
				return nil
			}
		}
	}
	return s
}

// findMerges marks the merges, and gives every other vertex its parent. It gives up and
// reports false if they are more than limit.
func (s *shape) findMerges(r *layout.Reader, limit int) bool {
	f := mergeFinder{highest: make([]pos, 0, len(s.role))}
	var merges []pos
	for p := range pos(len(s.role)) {
		if f.add(r.DAGParents(p)) {
			merges = append(merges, p)
		}
		if len(merges) > limit {
			return false
		}
	}
	s.parent = f.highest
	for _, p := range merges {
		s.parent[p] = layout.NoPos
		s.role[p] = isMerge | inTrunk | inCore
	}
	return true
}

// growTrunk passes the role of a vertex on to its parents. Its children have had their turn.
func (s *shape) growTrunk(p pos, parents layout.PosList) {
	parent := s.parent[p]
	switch {
	case s.role[p]&inTrunk == 0:
	case s.role[p]&isMerge != 0:
		for parent := range parents.All {
			s.role[parent] |= inTrunk | inCore
		}
	case parent == layout.NoPos: // a root
		s.role[p] |= inCore
	case s.role[parent]&inTrunk != 0: // a fork
		s.role[parent] |= inCore
	default:
		s.role[parent] |= inTrunk
	}
}

// members places every vertex in its cluster, given the core's vertices by row. Each
// exit is that to the skeleton, as the junction table needs it.
func (s *shape) members(core []pos) []layout.Member {
	ms := make([]layout.Member, len(s.parent))
	for l, p := range core {
		ms[p].CoreAbove, ms[p].CoreBelow = layout.Row(l), layout.Row(l)
	}
	// A vertex of the trunk outside the core has one child in the trunk.
	for p := len(ms) - 1; p >= 0; p-- {
		if parent := s.parent[p]; parent != layout.NoPos && s.role[p]&inTrunk != 0 && s.role[parent]&inCore == 0 {
			ms[parent].CoreBelow = ms[p].CoreBelow
		}
	}
	for p := range ms {
		m := &ms[p]
		above := layout.Member{Root: pos(p), Exit: layout.NoPos, CoreAbove: layout.NoRow, CoreBelow: layout.NoRow}
		if parent := s.parent[p]; parent != layout.NoPos {
			above = ms[parent]
		}
		m.Root = above.Root
		m.Exit = pos(p)
		if s.role[p]&inCore == 0 {
			m.CoreAbove = above.CoreAbove
		}
		if s.role[p]&inSkeleton == 0 {
			m.Exit = above.Exit
		}
		if s.role[p]&inTrunk == 0 {
			m.CoreBelow = above.CoreBelow
		}
	}
	return ms
}

// writeClusters stores the members, with their exits to the trunk, and the numbers that
// give the LCA within a cluster in constant time. A vertex's inlabel is the preorder number in its
// subtree that has the most trailing zeros; equal inlabels form a path
// (Schieber and Vishkin, 1988).
func (s *shape) writeClusters(w *layout.Writer, ms []layout.Member) {
	// A vertex's slot holds the size of its subtree, and once the vertex is
	// numbered, the preorder number of its next child.
	slot := make([]uint32, len(ms))
	for p := len(ms) - 1; p >= 0; p-- {
		slot[p]++
		if s.parent[p] != layout.NoPos {
			slot[s.parent[p]] += slot[p]
		}
	}
	tops := make([]pos, len(ms)+1)
	exits := s.trunkExits()
	nextRoot := uint32(1)
	for p := range ms {
		next, above := &nextRoot, layout.Member{}
		if parent := s.parent[p]; parent != layout.NoPos {
			next, above = &slot[parent], ms[parent]
		}
		first, last := *next, *next+slot[p]-1
		*next = last + 1
		slot[p] = first + 1
		lowest := uint32(1) << (bits.Len32(last&-first) - 1)
		m := &ms[p]
		m.Inlabel = last&-lowest | lowest
		m.Ascendant = above.Ascendant | lowest
		if m.Inlabel != above.Inlabel {
			tops[m.Inlabel] = s.parent[p]
		}
		stored := *m
		stored.Exit = exits[p]
		w.SetMember(pos(p), stored)
	}
	for inlabel, parent := range tops {
		w.SetPathTop(uint32(inlabel), parent)
	}
}

// trunkExits returns each vertex's lowest ancestor in the trunk, or NoPos.
func (s *shape) trunkExits() []pos {
	exits := make([]pos, len(s.parent))
	for p, parent := range s.parent {
		switch {
		case s.role[p]&inTrunk != 0:
			exits[p] = pos(p)
		case parent == layout.NoPos:
			exits[p] = layout.NoPos
		default:
			exits[p] = exits[parent]
		}
	}
	return exits
}
