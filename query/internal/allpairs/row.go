package allpairs

import (
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/query/internal/search"
)

// An LCARow finds the LCA of a fixed side with each member of a set. It belongs
// to one goroutine.
type LCARow struct {
	set  *Set
	side []pos
	lcas []node // by node, from the sweep
}

// LCARow returns a row that is yet to be started.
func (s *Set) LCARow() *LCARow { return &LCARow{set: s} }

// Start fixes the side, for questions about the members from index first on. An
// ancestor of any vertex of side counts as an ancestor of the side. Those
// vertices must be members or ancestors of members.
func (row *LCARow) Start(side []pos, first int) {
	row.side = side
	g := row.set.subgraph
	if g == nil {
		return
	}
	if row.lcas == nil {
		row.lcas = make([]node, len(g.positions))
	}
	g.sweepLCAs(row.lcas, side, g.lastNode(first))
}

// With returns the LCA of the side and member i, or layout.NoPos.
func (row *LCARow) With(i int) layout.Pos {
	s := row.set
	if g := s.subgraph; g != nil {
		return g.positions[row.lcas[g.members[i]]]
	}
	if len(row.side) == 1 {
		return search.LCA(s.r, row.side[0], s.Reps[i])
	}
	lowest := search.LowestCommon(s.r, row.side, s.Reps[i:i+1])
	if len(lowest) == 0 {
		return layout.NoPos
	}
	return slices.MinFunc(lowest, s.r.Compare)
}

// A JunctionRow finds the nearest junction of one member of a set with each of
// the others. It belongs to one goroutine.
type JunctionRow struct {
	set         *Set
	a           pos
	up, nearest []junctionKey // by node, from the sweep
}

// JunctionRow returns a row that is yet to be started.
func (s *Set) JunctionRow() *JunctionRow { return &JunctionRow{set: s} }

// Start fixes member a, for questions about the members from index first on.
func (row *JunctionRow) Start(a, first int) {
	row.a = row.set.Reps[a]
	g := row.set.subgraph
	if g == nil {
		return
	}
	if row.up == nil {
		row.up = make([]junctionKey, len(g.positions))
		row.nearest = make([]junctionKey, len(g.positions))
	}
	g.sweepJunctions(row.up, row.nearest, g.members[a], g.lastNode(first))
}

// With returns the nearest junction of the fixed member and member i.
func (row *JunctionRow) With(i int) search.Junction {
	s := row.set
	g := s.subgraph
	if g == nil {
		return search.NearestJunction(s.r, row.a, s.Reps[i])
	}
	key := row.nearest[g.members[i]]
	if key == noJunction {
		return search.Junction{Pos: layout.NoPos}
	}
	toA := row.up[key.node()].distance()
	return search.Junction{Pos: g.positions[key.node()], ToA: toA, ToB: key.distance() - toA}
}
