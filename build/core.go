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
// Retired positions count like any other, so skeleton and core only grow.
type shape struct {
	parent []pos // the only one, or NoPos
	role   []role
	// How many vertices each has, and how many edges lead into those:
	core, skeleton           int
	coreEdges, skeletonEdges int64
}

type role uint8

const (
	inSkeleton role = 1 << iota
	inCore
	hasSkeletonChild
)

// shapeOf divides the first n positions. It returns nil if the core has more
// than limit vertices.
func shapeOf(r *layout.Reader, n pos, limit int) *shape {
	s := &shape{role: make([]role, n)}
	for p := n; p > 0; {
		p--
		parents := r.DAGParents(p)
		if parents.Len() > 1 || parents.Len() == 0 && s.role[p]&inSkeleton != 0 {
			s.role[p] |= inSkeleton | inCore
		}
		if s.role[p]&inCore != 0 {
			s.core++
			s.coreEdges += int64(parents.Len())
			if s.core > limit {
				return nil
			}
		}
		if s.role[p]&inSkeleton == 0 {
			continue
		}
		s.skeleton++
		s.skeletonEdges += int64(parents.Len())
		for parent := range parents.All {
			if parents.Len() > 1 || s.role[parent]&hasSkeletonChild != 0 {
				s.role[parent] |= inCore
			}
			s.role[parent] |= inSkeleton | hasSkeletonChild
		}
	}
	s.parent = make([]pos, n)
	for p := range n {
		s.parent[p] = layout.NoPos
		if parents := r.DAGParents(p); parents.Len() == 1 {
			s.parent[p] = parents.At(0)
		}
	}
	return s
}

// members places every vertex in its cluster, given the core's vertices by row.
func (s *shape) members(core []pos) []layout.Member {
	ms := make([]layout.Member, len(s.parent))
	for l, p := range core {
		ms[p].CoreAbove, ms[p].CoreBelow = layout.Row(l), layout.Row(l)
	}
	// A skeleton vertex outside the core has one skeleton child.
	for p := len(ms) - 1; p >= 0; p-- {
		if parent := s.parent[p]; parent != layout.NoPos && s.role[p]&inSkeleton != 0 && s.role[parent]&inCore == 0 {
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
			m.Exit, m.CoreBelow = above.Exit, above.CoreBelow
		}
	}
	return ms
}

// writeClusters stores the members, with the numbers that give the LCA within
// a cluster in constant time. A vertex's inlabel is the preorder number in its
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
		w.SetMember(pos(p), *m)
	}
	for inlabel, parent := range tops {
		w.SetPathTop(uint32(inlabel), parent)
	}
}
