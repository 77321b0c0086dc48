package query

import "github.com/lcadb/lcadb/query/internal/search"

// A Junction is a common ancestor of two vertices from which a path leads to
// each, the two sharing no other vertex.
type Junction struct {
	// Vertex is None if the two are unrelated.
	Vertex ID
	// ToA and ToB count the edges of a shortest path down to each.
	ToA, ToB int
}

// NearestJunction returns the common ancestor with the least sum of distances
// to a and b, the first in canonical order of several, or the zero Junction if
// they have none. It need not be an LCA: here it is R, and the LCA is L.
//
//	+---- R ----+
//	|     |     |
//	|     L     |
//	|    / \    |
//	|   M   N   |
//	|   |   |   |
//	+-> a   b <-+
//
// It allocates nothing. It takes constant time where the junction table is
// stored, and otherwise searches upward no farther than that sum.
func (v *View) NearestJunction(a, b ID) (j Junction, err error) {
	if err := v.enter(a, b); err != nil {
		return j, err
	}
	defer v.leave(&err)
	x, y := v.rep(a), v.rep(b)
	if !search.JunctionTableCovers(&v.r, x, y) {
		v.hold()
		defer v.drop()
	}
	return v.junction(search.NearestJunction(&v.r, x, y)), nil
}

func (v *View) junction(j search.Junction) Junction {
	return Junction{Vertex: v.id(j.Pos), ToA: j.ToA, ToB: j.ToB}
}

// Junctions returns every junction of a and b, or nil if they are unrelated.
// The LCAs and the nearest junction are among them. It takes one pass over the
// ancestors of the two, however many paths there are.
func (v *View) Junctions(a, b ID) ([]ID, error) {
	return answer(v, []ID{a, b}, func() []ID { return v.sortedIDs(search.Junctions(&v.r, v.rep(a), v.rep(b))) })
}

// Unrelated is the distance between vertices that have no common ancestor.
const Unrelated = -1

// Distance returns the number of edges from a up to the nearest junction and
// down to b, or [Unrelated]. It costs what [View.NearestJunction] does. Edges
// inside a condensed cycle are not counted.
func (v *View) Distance(a, b ID) (int, error) {
	j, err := v.NearestJunction(a, b)
	if err != nil || j.Vertex == None {
		return Unrelated, err
	}
	return j.ToA + j.ToB, nil
}

// LCADistance is [View.Distance] by way of an LCA, the nearest of several. It
// is never less. It searches upward from each vertex as far as their LCAs.
func (v *View) LCADistance(a, b ID) (int, error) {
	return answer(v, []ID{a, b}, func() int {
		distance, related := search.LCADistance(&v.r, v.rep(a), v.rep(b))
		if !related {
			return Unrelated
		}
		return distance
	})
}
