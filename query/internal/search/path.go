package search

import (
	"slices"

	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// Of several shortest paths, the canonical one is that which, read from the
// bottom, always steps to the first parent in canonical order that is one closer
// to the top. The searches find it upward and between representatives, and
// pathDown then fills in the members of components.

// Path returns the canonical shortest path down from top to bottom, which may
// be any vertices, or nil if there is none.
func Path(r *layout.Reader, top, bottom Pos) []Pos {
	goal := r.Representative(top)
	s := newBFS(r, r.Representative(bottom))
	defer s.release()
	found := s.expandTo(goal, goal)
	if !found {
		return nil
	}
	return pathDown(r, top, bottom, s.pathUpTo(goal))
}

// JunctionPaths returns the [Path] from the nearest junction down to each of a
// and b, which may be any vertices, or nil for both if they are unrelated.
func JunctionPaths(r *layout.Reader, a, b Pos) (toA, toB []Pos) {
	upA, upB := PathsUpToJunction(r, r.Representative(a), r.Representative(b))
	if upA == nil {
		return nil, nil
	}
	junction := upA[len(upA)-1]
	return pathDown(r, junction, a, upA), pathDown(r, junction, b, upB)
}

// PathsUpToJunction returns the representatives on the paths from a and from b
// up to their nearest junction, or nil for both if they are unrelated.
func PathsUpToJunction(r *layout.Reader, a, b Pos) (upA, upB []Pos) {
	if JunctionTableCovers(r, a, b) {
		return tablePathUp(r, a, b), tablePathUp(r, b, a)
	}
	x, y := newBFS(r, a), newBFS(r, b)
	defer x.release()
	defer y.release()
	junction := expandToJunction(x, y)
	if junction == noPos {
		return nil, nil
	}
	return x.pathUpTo(junction), y.pathUpTo(junction)
}

// tablePathUp returns the path from a up to its nearest junction with b, or nil.
// A parent is one closer exactly if it has the same junction with b, at a
// distance of one less.
func tablePathUp(r *layout.Reader, a, b Pos) []Pos {
	goal := tableJunction(r, a, b)
	if goal.Pos == noPos {
		return nil
	}
	current := a
	remaining := goal.ToA
	return followParents(r, a, goal.ToA, func(p, parent Pos) bool {
		if p != current { // the path has taken a step
			current = p
			remaining--
		}
		j := tableJunction(r, parent, b)
		return j.Pos == goal.Pos && j.ToA == remaining-1
	})
}

// followParents returns the path of a known length that goes up from p, each
// time to the firstParent.
func followParents(r *layout.Reader, p Pos, length int, closer func(p, parent Pos) bool) []Pos {
	path := []Pos{p}
	for range length {
		p = firstParent(r, p, closer)
		if p == noPos {
			chunk.Failf("the index promises a path that the graph lacks")
		}
		path = append(path, p)
	}
	return path
}

// firstParent returns the first in canonical order of the parents that are
// closer than p to some goal, or noPos.
func firstParent(r *layout.Reader, p Pos, closer func(p, parent Pos) bool) Pos {
	first := noPos
	for parent := range ComponentParents(r, p).All {
		if closer(p, parent) && (first == noPos || r.Before(parent, first)) {
			first = parent
		}
	}
	return first
}

// pathDown turns a path up through representatives into a path of real edges,
// down from top, a member of its last component, to bottom, a member of its
// first. It may overwrite up.
func pathDown(r *layout.Reader, top, bottom Pos, up []Pos) []Pos {
	path := up
	if r.Condense {
		path = []Pos{bottom}
		for _, next := range up[1:] {
			path = crossComponent(r, path, func(p Pos) bool { return r.Representative(p) == next })
		}
		if path[len(path)-1] != top {
			path = crossComponent(r, path, func(p Pos) bool { return p == top })
		}
	}
	slices.Reverse(path)
	return path
}

// crossComponent extends a path upward, through the component of its last
// vertex, to the nearest goal. It searches breadth first, and tries parents in
// canonical order.
func crossComponent(r *layout.Reader, path []Pos, isGoal func(Pos) bool) []Pos {
	start := path[len(path)-1]
	reachedFrom := map[Pos]Pos{start: noPos}
	var parents []Pos
	for queue := []Pos{start}; len(queue) > 0; queue = queue[1:] {
		child := queue[0]
		parents = slices.AppendSeq(parents[:0], r.Parents(child).All)
		r.Sort(parents)
		for _, parent := range parents {
			if isGoal(parent) {
				end := len(path)
				for p := child; p != start; p = reachedFrom[p] {
					path = append(path, p)
				}
				slices.Reverse(path[end:])
				return append(path, parent)
			}
			if _, seen := reachedFrom[parent]; !seen && r.Representative(parent) == r.Representative(start) {
				reachedFrom[parent] = child
				queue = append(queue, parent)
			}
		}
	}
	chunk.Failf("the component of vertex %d is not strongly connected", start)
	return nil
}
