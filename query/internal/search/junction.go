package search

import (
	"math"
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// A Junction is a common ancestor of two vertices, with its distance to each.
type Junction struct {
	Pos      Pos // layout.NoPos if the two are unrelated; the distances are then 0
	ToA, ToB int
}

func noJunction() Junction { return Junction{Pos: noPos} }

// JunctionTableCovers reports whether the junction table answers for a and b.
func JunctionTableCovers(r *layout.Reader, a, b Pos) bool {
	return r.HasJunctions && max(a, b) < r.Covered()
}

// NearestJunction returns the common ancestor with the least sum of distances
// to a and b, and of several the first in canonical order. It allocates nothing.
func NearestJunction(r *layout.Reader, a, b Pos) Junction {
	if JunctionTableCovers(r, a, b) {
		return tableJunction(r, a, b)
	}
	return bfsJunction(r, a, b)
}

func bfsJunction(r *layout.Reader, a, b Pos) Junction {
	x, y := newBFS(r, a), newBFS(r, b)
	defer x.release()
	defer y.release()
	p := expandToJunction(x, y)
	if p == noPos {
		return noJunction()
	}
	return Junction{p, x.distance(p), y.distance(p)}
}

// LCADistance returns the least sum of distances from an LCA down to a and b,
// or false if they are unrelated.
func LCADistance(r *layout.Reader, a, b Pos) (int, bool) {
	lcas := LowestCommon(r, []Pos{a}, []Pos{b})
	if len(lcas) == 0 {
		return 0, false
	}
	x, y := newBFS(r, a), newBFS(r, b)
	defer x.release()
	defer y.release()
	minPos := slices.Min(lcas)
	least := math.MaxInt
	for _, lca := range lcas {
		reached := x.expandTo(lca, minPos) && y.expandTo(lca, minPos)
		if reached {
			least = min(least, x.distance(lca)+y.distance(lca))
		}
	}
	return least, true
}

// Junctions returns every common ancestor from which disjoint paths lead to a
// and to b.
//
// Reverse the edges, and put a source before a and b. By Menger's theorem the
// junctions are the common ancestors that only the source dominates. So each
// vertex need only know its gate: of its dominators, the one next to the source.
// If all its children in the search have one gate, that is its gate too. If they
// differ, it is a junction and its own gate.
//
//	   R      gate S: every path down from R passes S
//	   |
//	   S      gate S: its children have the gates T and b, so it is a junction
//	  / \
//	 T   |    gate T: its children have the gates a and b, so it is a junction
//	/ \  |
//	a   b     gates a and b
//
// The walk ends when all that is queued has the same gate.
func Junctions(r *layout.Reader, a, b Pos) []Pos {
	if a == b {
		return []Pos{a}
	}
	w := newWalk(r, upward)
	defer w.release()
	// An idle bfs lends its array, and clears the positions in reached on release.
	lender := newBFS(r, a)
	defer lender.release()
	gateOf := lender.steps
	enqueue := func(p Pos, gate uint32) {
		lender.reached = append(lender.reached, p)
		gateOf[p] = gate
		w.reach(p, fromA)
	}

	// Gates are numbered from 1, since 0 means that a vertex is not reached.
	const gateA, gateB, firstJunction = 1, 2, 3
	gates := []Pos{gateA: a, gateB: b}
	queued := []int{gateA: 1, gateB: 1} // how many queued vertices have each gate
	gatesInQueue := 2
	count := func(gate uint32, change int) {
		gatesInQueue -= min(queued[gate], 1)
		queued[gate] += change
		gatesInQueue += min(queued[gate], 1)
	}
	enqueue(a, gateA)
	enqueue(b, gateB)
	for gatesInQueue > 1 {
		p := w.pop()
		for parent := range ComponentParents(r, p).All {
			gate := gateOf[parent]
			if gate == 0 {
				enqueue(parent, gateOf[p])
				count(gateOf[p], 1)
				continue
			}
			isJunction := gate >= firstJunction && gates[gate] == parent
			if gate != gateOf[p] && !isJunction {
				gateOf[parent] = uint32(len(gates))
				gates = append(gates, parent)
				queued = append(queued, 0)
				count(gate, -1)
				count(gateOf[parent], 1)
			}
		}
		count(gateOf[p], -1)
	}
	return gates[firstJunction:]
}
