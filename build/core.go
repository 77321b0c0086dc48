package build

import (
	"math/bits"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// A shape divides a graph after Dash, Scholz, Herhut and Christianson (2013).
// A vertex with one parent hangs on it; the resulting trees are clusters. The
// skeleton is every ancestor of a merge, and the core is the merges, their
// parents, and the skeleton's roots and forks. Only the core needs an LCA
// table, and only the skeleton a junction table.
//
// Retired positions count like any other, so skeleton and core only grow.
type shape struct {
	parent []pos // the only one, or NoPos
	role   []role
	// How many vertices each has:
	core, skeleton int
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
		links := r.DAGParents(p)
		if links.Len() > 1 || links.Len() == 0 && s.role[p]&inSkeleton != 0 {
			s.role[p] |= inSkeleton | inCore
		}
		if s.role[p]&inCore != 0 {
			if s.core++; s.core > limit {
				return nil
			}
		}
		if s.role[p]&inSkeleton == 0 {
			continue
		}
		s.skeleton++
		for parent := range links.All {
			if links.Len() > 1 || s.role[parent]&hasSkeletonChild != 0 {
				s.role[parent] |= inCore
			}
			s.role[parent] |= inSkeleton | hasSkeletonChild
		}
	}
	s.parent = make([]pos, n)
	for p := range n {
		s.parent[p] = layout.NoPos
		if links := r.DAGParents(p); links.Len() == 1 {
			s.parent[p] = links.At(0)
		}
	}
	return s
}

// members places every vertex in its cluster, given the labels of the core.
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
		m.Root, m.Exit = above.Root, pos(p)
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
// subtree that has the most trailing zeros; equal inlabels form a path.
func (s *shape) writeClusters(w *layout.Writer, ms []layout.Member) {
	// A vertex's slot holds the size of its subtree, and once the vertex is
	// numbered, the preorder number of its next child.
	slot := make([]uint32, len(ms))
	for p := len(ms) - 1; p >= 0; p-- {
		if slot[p]++; s.parent[p] != layout.NoPos {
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
		*next, slot[p] = last+1, first+1
		lowest := uint32(1) << (bits.Len32(last&-first) - 1)
		m := &ms[p]
		m.Inlabel, m.Ascendant = last&-lowest|lowest, above.Ascendant|lowest
		if m.Inlabel != above.Inlabel {
			tops[m.Inlabel] = s.parent[p]
		}
		w.SetMember(pos(p), *m)
	}
	for inlabel, parent := range tops {
		w.SetPathTop(uint32(inlabel), parent)
	}
}
