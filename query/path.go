package query

import (
	"slices"

	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// Path returns a shortest path down from a to b, both included, or nil if a is
// no ancestor of b. Of several it is the one that, read from b, always steps to
// the first parent in canonical order that is one closer to a. It searches
// upward from b no farther than the path is long.
//
// Where cycles are condensed it crosses the fewest edges between components,
// and follows real edges through their members.
func (v *View) Path(a, b ID) ([]ID, error) {
	return answer(v, []ID{a, b}, func() []ID {
		top := v.rep(a)
		c := newClimb(v.r, v.rep(b))
		defer c.release()
		if !c.riseTo(top, top) {
			return nil
		}
		return v.descend(pos(a), pos(b), c.pathFrom(top))
	})
}

// JunctionPaths returns the [View.Path] from the nearest junction down to a,
// and that down to b, or nil for both if the two are unrelated. The paths share
// only the junction, or members of its component if it is a condensed cycle.
// Where the junction table is stored, the cost is one lookup for each parent of
// a vertex on them.
func (v *View) JunctionPaths(a, b ID) (toA, toB []ID, err error) {
	paths, err := answer(v, []ID{a, b}, func() (paths [2][]ID) {
		if upA, upB := v.junctionPaths(v.rep(a), v.rep(b)); upA != nil {
			junction := upA[len(upA)-1]
			paths[0], paths[1] = v.descend(junction, pos(a), upA), v.descend(junction, pos(b), upB)
		}
		return paths
	})
	return paths[0], paths[1], err
}

// junctionPaths returns the paths up from a and b to their nearest junction.
func (v *View) junctionPaths(a, b pos) (upA, upB []pos) {
	if v.hasJunctionOf(a, b) {
		return tablePath(v.r, a, b), tablePath(v.r, b, a)
	}
	x, y := newClimb(v.r, a), newClimb(v.r, b)
	defer x.release()
	defer y.release()
	junction := climbToJunction(x, y)
	if junction == noPos {
		return nil, nil
	}
	return x.pathFrom(junction), y.pathFrom(junction)
}

// tablePath returns the path up from a to its nearest junction with b, or nil.
// A parent is one closer just if its cell names that junction and is one shorter.
func tablePath(r *layout.Reader, a, b pos) []pos {
	junction, length, _ := tableJunction(r, a, b)
	if junction == noPos {
		return nil
	}
	from, left := a, length
	return stepUp(r, a, length, func(p, parent pos) bool {
		if p != from {
			from, left = p, left-1
		}
		found, distance, _ := tableJunction(r, parent, b)
		return found == junction && distance == left-1
	})
}

// stepUp returns the path of a known length up from p, by firstParent.
func stepUp(r *layout.Reader, p pos, length int, closer func(p, parent pos) bool) []pos {
	path := []pos{p}
	for range length {
		if p = firstParent(r, p, closer); p == noPos {
			chunk.Failf("the index promises a path that the graph lacks")
		}
		path = append(path, p)
	}
	return path
}

// firstParent returns the first in canonical order of the parents that are
// closer to some goal than p, or noPos.
func firstParent(r *layout.Reader, p pos, closer func(p, parent pos) bool) pos {
	first := noPos
	for parent := range outerParents(r, p).All {
		if closer(p, parent) && (first == noPos || r.Before(parent, first)) {
			first = parent
		}
	}
	return first
}

// descend turns a path up through components into one of real edges, down from
// a member of its last to a member of its first.
func (v *View) descend(top, bottom pos, up []pos) []ID {
	if v.r.Condense {
		members := []pos{bottom}
		for _, next := range up[1:] {
			members = crossComponent(v.r, members, func(p pos) bool { return v.r.Representative(p) == next })
		}
		if up = members; up[len(up)-1] != top {
			up = crossComponent(v.r, up, func(p pos) bool { return p == top })
		}
	}
	ids := make([]ID, len(up))
	for i, p := range up {
		ids[len(up)-1-i] = v.id(p)
	}
	return ids
}

// crossComponent extends a path upward, through the component of its last
// vertex, to the nearest goal. It tries parents in canonical order.
func crossComponent(r *layout.Reader, path []pos, goal func(pos) bool) []pos {
	start := path[len(path)-1]
	childOf := map[pos]pos{start: noPos}
	var parents []pos
	for queue := []pos{start}; len(queue) > 0; queue = queue[1:] {
		parents = slices.AppendSeq(parents[:0], r.Parents(queue[0]).All)
		r.Sort(parents)
		for _, parent := range parents {
			if goal(parent) {
				end := len(path)
				for p := queue[0]; p != start; p = childOf[p] {
					path = append(path, p)
				}
				slices.Reverse(path[end:])
				return append(path, parent)
			}
			if _, seen := childOf[parent]; !seen && r.Representative(parent) == r.Representative(start) {
				childOf[parent], queue = queue[0], append(queue, parent)
			}
		}
	}
	chunk.Failf("the component of vertex %d is not strongly connected", start)
	return nil
}
