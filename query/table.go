package query

import (
	"math/bits"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// tableLCA answers in constant time, from two cluster records and at most
// three cells.
func tableLCA(r *layout.Reader, a, b pos) pos {
	x, y := r.Member(a), r.Member(b)
	if x.Root() == y.Root() {
		return treeLCA(r, a, x, b, y)
	}
	xTop, yTop := x.CoreAbove(), y.CoreAbove()
	if xTop == layout.NoRow || yTop == layout.NoRow {
		return noPos
	}
	// An exit outside the core lies on a stretch of skeleton that ends at its
	// bottom. If the other vertex descends from that, the exit is the answer.
	if bottom := x.CoreBelow(); bottom != xTop && r.Cell(bottom, yTop) == bottom {
		return x.Exit()
	}
	if bottom := y.CoreBelow(); bottom != yTop && r.Cell(bottom, xTop) == bottom {
		return y.Exit()
	}
	if lca := r.Cell(xTop, yTop); lca != layout.NoRow {
		return r.Core(lca)
	}
	return noPos
}

// treeLCA returns the LCA of two vertices of one cluster (Schieber and Vishkin,
// 1988). It finds the path of equal inlabels that holds the answer, then where
// each vertex joins that path; the higher of the two has the lower position.
func treeLCA(r *layout.Reader, a pos, x *layout.MemberBytes, b pos, y *layout.MemberBytes) pos {
	low, high := min(x.Inlabel(), y.Inlabel()), max(x.Inlabel(), y.Inlabel())
	shared := x.Ascendant() & y.Ascendant() & -highestBit(high&-low)
	below := shared&-shared - 1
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
