package search

import (
	"math/bits"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// tableLCA finds the LCA in constant time, from two cluster records and one cell.
//
// Only the core has rows, so a vertex a is replaced by a vertex of the core.
// Its exit, its lowest ancestor in the skeleton, is in the core or lies on an
// unbranched stretch between two vertices that are:
//
//	CoreAbove
//	    |
//	  Exit
//	    |  \
//	    |   a
//	CoreBelow
//
// A vertex of another cluster can descend from the exit only through CoreBelow.
// If it does, the exit is the LCA. If not, a has the same LCA with it as
// CoreBelow has.
func tableLCA(r *layout.Reader, a, b Pos) Pos {
	x, y := r.Member(a), r.Member(b)
	if x.Root() == y.Root() {
		return treeLCA(r, a, x, b, y)
	}
	xBelow, yBelow := x.CoreBelow(), y.CoreBelow()
	if max(xBelow, yBelow) == layout.NoRow {
		return noPos
	}
	row := r.Cell(xBelow, yBelow)
	if row == layout.NoRow {
		return noPos
	}
	// These compile to conditional moves, as the outcome is hard to predict.
	lca := r.Core(row)
	xExit, yExit := x.Exit(), y.Exit()
	if row == xBelow {
		lca = xExit
	}
	if row == yBelow {
		lca = yExit
	}
	return lca
}

// treeLCA returns the LCA of two vertices of one cluster, by the method of
// Schieber and Vishkin (1988).
//
// The tree is cut into paths. The vertices of a path share an inlabel, whose
// lowest set bit is the height of the path, and a vertex's ascendant has a bit
// for the height of each path above it. From these come the path that holds the
// LCA, and the vertex at which each of a and b joins that path. The upper of
// those two is the LCA, and it has the lower position.
func treeLCA(r *layout.Reader, a Pos, x *layout.MemberBytes, b Pos, y *layout.MemberBytes) Pos {
	low, high := min(x.Inlabel(), y.Inlabel()), max(x.Inlabel(), y.Inlabel())
	shared := x.Ascendant() & y.Ascendant() & -highestBit(high&-low) // the heights of the paths above both
	below := shared&-shared - 1                                      // the heights below the LCA's path
	if lower := x.Ascendant() & below; lower != 0 {
		bit := highestBit(lower)
		a = r.PathTop(x.Inlabel()&-bit | bit)
	}
	if lower := y.Ascendant() & below; lower != 0 {
		bit := highestBit(lower)
		b = r.PathTop(y.Inlabel()&-bit | bit)
	}
	return min(a, b)
}

func highestBit(n uint32) uint32 { return 1 << ((bits.Len32(n) - 1) & 31) }

// tableJunction finds the nearest junction in constant time. Every path from
// the skeleton to a vertex passes its exit, so the table answers for the two
// exits, and the distances below them are added. Vertices that share an exit, or
// have none, can meet only in their own cluster.
func tableJunction(r *layout.Reader, a, b Pos) Junction {
	exitA, belowA := r.Exit(a)
	exitB, belowB := r.Exit(b)
	if exitA == exitB {
		return treeJunction(r, a, b)
	}
	if max(exitA, exitB) == layout.NoRow {
		return noJunction()
	}
	row, toA, toB := r.Junction(exitA, exitB)
	if row == layout.NoRow {
		return noJunction()
	}
	return Junction{r.Skeleton(row), toA + belowA, toB + belowB}
}

// treeJunction returns the junction of two vertices within a cluster, which is
// their LCA there.
func treeJunction(r *layout.Reader, a, b Pos) Junction {
	x, y := r.Member(a), r.Member(b)
	if x.Root() != y.Root() {
		return noJunction()
	}
	lca := treeLCA(r, a, x, b, y)
	depth := r.Depth(lca)
	return Junction{lca, int(r.Depth(a) - depth), int(r.Depth(b) - depth)}
}
