package query

import "github.com/lcadb/lcadb/internal/store/layout"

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
//	R → L → M → X ← R
//	    L → N → Y ← R
//
// It allocates nothing. It takes constant time where the junction table is
// stored, and otherwise searches upward no farther than that sum.
func (v *View) NearestJunction(a, b ID) (j Junction, err error) {
	if err := v.enter(a, b); err != nil {
		return j, err
	}
	defer v.leave(&err)
	p, toA, toB := v.nearestJunction(v.rep(a), v.rep(b))
	return Junction{v.id(p), toA, toB}, nil
}

// hasJunctionOf reports whether the junction table covers both vertices.
func (v *View) hasJunctionOf(a, b pos) bool { return v.r.HasJunctions && max(a, b) < v.r.Covered() }

// nearestJunction returns noPos and zeros for unrelated vertices.
func (v *View) nearestJunction(a, b pos) (junction pos, toA, toB int) {
	if v.hasJunctionOf(a, b) {
		return tableJunction(v.r, a, b)
	}
	return searchJunction(v.r, a, b)
}

func searchJunction(r *layout.Reader, a, b pos) (junction pos, toA, toB int) {
	x, y := newClimb(r, a), newClimb(r, b)
	defer x.release()
	defer y.release()
	if junction = climbToJunction(x, y); junction == noPos {
		return noPos, 0, 0
	}
	return junction, x.distance(junction), y.distance(junction)
}

// tableJunction answers in constant time. Every path into a vertex from the
// skeleton passes its exit, and vertices with one exit meet in their cluster.
func tableJunction(r *layout.Reader, a, b pos) (junction pos, toA, toB int) {
	aExit, belowA := r.Exit(a)
	bExit, belowB := r.Exit(b)
	if aExit == bExit {
		return treeJunction(r, a, b)
	}
	if max(aExit, bExit) == layout.NoRow {
		return noPos, 0, 0
	}
	label, toA, toB := r.Junction(aExit, bExit)
	if label == layout.NoRow {
		return noPos, 0, 0
	}
	return r.Skeleton(label), toA + belowA, toB + belowB
}

func treeJunction(r *layout.Reader, a, b pos) (junction pos, toA, toB int) {
	x, y := r.Member(a), r.Member(b)
	if x.Root() != y.Root() {
		return noPos, 0, 0
	}
	junction = treeLCA(r, a, x, b, y)
	depth := r.Depth(junction)
	return junction, int(r.Depth(a) - depth), int(r.Depth(b) - depth)
}

// Junctions returns every junction of a and b, or nil if they are unrelated.
// The LCAs and the nearest junction are among them. It takes one pass over the
// ancestors of the two, however many paths there are.
func (v *View) Junctions(a, b ID) ([]ID, error) {
	return answer(v, []ID{a, b}, func() []ID { return v.ids(allJunctions(v.r, v.rep(a), v.rep(b))) })
}

// allJunctions finds dominators. Reverse the edges and put a source before a
// and b: by Menger's theorem the junctions are the common ancestors that only
// the source dominates. So a vertex need only know its gate, the dominator next
// to the source. It inherits the gate that all its children agree on, and
// otherwise is a junction and its own gate.
func allJunctions(r *layout.Reader, a, b pos) []pos {
	if a == b {
		return []pos{a}
	}
	w, c := newWalk(r), newClimb(r, a)
	defer w.release()
	defer c.release()
	// Gates are numbered from 1, and a climb lends its memory for them.
	const firstJunction = 3
	gates, gateOf := []pos{noPos, a, b}, c.steps
	c.reached, gateOf[b] = append(c.reached, b), 2
	w.reach(a, fromA)
	w.reach(b, fromA)
	queued, open := []int{0, 1, 1}, 2 // vertices by gate, and gates that have any
	count := func(gate uint32, change int) {
		open -= min(queued[gate], 1)
		queued[gate] += change
		open += min(queued[gate], 1)
	}
	for open > 1 {
		p := w.pop()
		for parent := range outerParents(r, p).All {
			switch gate := gateOf[parent]; {
			case gate == 0:
				c.reached, gateOf[parent] = append(c.reached, parent), gateOf[p]
				w.reach(parent, fromA)
				count(gateOf[p], 1)
			case gate != gateOf[p] && (gate < firstJunction || gates[gate] != parent):
				gateOf[parent] = uint32(len(gates))
				gates, queued = append(gates, parent), append(queued, 0)
				count(gate, -1)
				count(gateOf[parent], 1)
			}
		}
		count(gateOf[p], -1)
	}
	return gates[firstJunction:]
}
