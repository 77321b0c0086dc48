package layout

// A table of every pair of vertices would be too large, so the LCA table has rows
// only for the core, and the junction table only for the skeleton. Parents are
// drawn above their children:
//
//	    r
//	   / \       merge     m, which has several parents
//	  a   c      clusters  {r a b c x} and {m y}: the trees under roots and merges
//	 / \  |      skeleton  r a b c m: the merges and their ancestors
//	x   b |      core      r b c m: the merges, their parents, and the roots
//	     \|                and forks of the skeleton
//	      m
//	      |
//	      y
//
// Two vertices of one cluster meet in its tree. Others reach the table through
// their [Member]. For x, Root is r, Exit is a, CoreAbove is r and CoreBelow is b.

// A Row numbers a vertex of the core, or of the skeleton.
type Row = uint16

// NoRow stands for no such vertex. It is also the most that a table holds.
const NoRow = ^Row(0)

// A Member locates a vertex in its cluster: the tree of vertices that have one
// parent each, under a root or a merge.
type Member struct {
	Root Pos
	// Inlabel and Ascendant give the LCA within the tree, by the method of
	// Schieber and Vishkin (1988).
	Inlabel, Ascendant uint32
	Exit               Pos // the lowest ancestor in the skeleton
	CoreAbove          Row // the lowest ancestor in the core
	CoreBelow          Row // the first of the core at or below Exit
}

// The offsets of the fields of a stored Member.
const (
	rootAt      = 0  // u32
	inlabelAt   = 4  // u32
	ascendantAt = 8  // u32
	exitAt      = 12 // u32
	coreAboveAt = 16 // u16
	coreBelowAt = 18 // u16
	memberSize  = 20
)

// Covered returns the number of positions that the tables answer for. Later
// ones wait for the next extension.
func (r *Reader) Covered() Pos { return Pos(uint64(r.col[colClusters].Len()) / memberSize) }

// A MemberBytes is a stored Member, read in place.
type MemberBytes [memberSize]byte

// Member returns the cluster record of a covered vertex.
func (r *Reader) Member(p Pos) *MemberBytes {
	return (*MemberBytes)(at(&r.col[colClusters], uint32(p), memberSize))
}

// Root returns Member.Root.
func (m *MemberBytes) Root() Pos { return posAt(m[:], rootAt) }

// Inlabel returns Member.Inlabel.
func (m *MemberBytes) Inlabel() uint32 { return le.Uint32(m[inlabelAt:]) }

// Ascendant returns Member.Ascendant.
func (m *MemberBytes) Ascendant() uint32 { return le.Uint32(m[ascendantAt:]) }

// Exit returns Member.Exit.
func (m *MemberBytes) Exit() Pos { return posAt(m[:], exitAt) }

// CoreAbove returns Member.CoreAbove.
func (m *MemberBytes) CoreAbove() Row { return le.Uint16(m[coreAboveAt:]) }

// CoreBelow returns Member.CoreBelow.
func (m *MemberBytes) CoreBelow() Row { return le.Uint16(m[coreBelowAt:]) }

// PathTop returns the parent of the highest vertex that has an inlabel.
func (r *Reader) PathTop(inlabel uint32) Pos {
	return posAt(at(&r.col[colPathTops], inlabel, posSize), 0)
}

// SetMember stores the cluster record of a vertex.
func (w *Writer) SetMember(p Pos, m Member) {
	b := edit(&w.col[colClusters], uint32(p), memberSize)
	le.PutUint32(b, uint32(m.Root))
	le.PutUint32(b[inlabelAt:], m.Inlabel)
	le.PutUint32(b[ascendantAt:], m.Ascendant)
	le.PutUint32(b[exitAt:], uint32(m.Exit))
	le.PutUint16(b[coreAboveAt:], m.CoreAbove)
	le.PutUint16(b[coreBelowAt:], m.CoreBelow)
}

// SetPathTop stores what PathTop returns.
func (w *Writer) SetPathTop(inlabel uint32, parent Pos) {
	le.PutUint32(edit(&w.col[colPathTops], inlabel, posSize), uint32(parent))
}

// CoreSize returns the number of vertices in the core.
func (r *Reader) CoreSize() int { return int(r.col[colCore].Len() / posSize) }

// Core returns the vertex with a row.
func (r *Reader) Core(row Row) Pos { return posAt(at(&r.col[colCore], uint32(row), posSize), 0) }

// triangle returns the index of a pair in a lower triangle stored by rows.
func triangle(a, b Row) uint32 {
	row := uint32(max(a, b))
	return row*(row+1)/2 + uint32(min(a, b))
}
