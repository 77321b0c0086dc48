package search

import (
	"math"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// Whether a is an ancestor of b is settled by two searches that take turns. One goes
// down from a in order of depth, and so has marked every descendant of a as far as
// some depth, the line. The other goes up from b depth first, and turns back at the
// line:
//
//	    a
//	   / \        marked fromA
//	 - - - - -    the line
//	  \|  |/
//	   \  /       marked fromB
//	    b
//
// The answer is yes when either meets a mark of the other, and no when either runs
// out. Going depth first, the second crosses any number of generations without
// filling them. So in a wide graph the two meet after about the square root of the
// width, and neither does much more work than the other (BenchmarkWalkAgainstPeer).

// A verdict is the outcome of a search so far.
type verdict uint8

const (
	undecided verdict = iota
	yes
	no
)

// A parentCursor is a place in the parents of a vertex, which is not a root.
type parentCursor struct {
	parents layout.PosList
	next    int
}

// The edges that the search up takes before the other starts, and then for each of the
// other's. Parents are cheaper to read than children.
const (
	headStart  = 32
	upsPerDown = 2
)

// isAncestor reports whether a is an ancestor of b.
func (w *walk) isAncestor(a, b Pos) bool {
	budget := math.MaxInt
	return w.searchBothWays(a, b, &budget) == yes
}

// searchBothWays is isAncestor, but is undecided once it has spent a budget of edges.
// The walk must have no marks.
func (w *walk) searchBothWays(a, b Pos, budget *int) verdict {
	r := w.r
	line, depthB := r.Depth(a), r.Depth(b)
	if depthB > line && r.ParentCount(b) == 1 {
		b = r.Representative(r.FollowOnlyParent(b, a))
		depthB = r.Depth(b)
	}
	if b == a {
		return yes
	}
	if b < a || depthB <= line {
		return no
	}
	w.direction = downward
	w.marked = append(w.marked, a, b)
	w.marks[a], w.marks[b] = fromA, fromB
	w.lists = append(w.lists[:0], parentCursor{parents: ComponentParents(r, b)})
	if v := w.goUp(a, line, headStart); v != undecided {
		return v
	}

	w.queue.Push(w.key(line, a))
	for w.queue.Len() > 0 {
		line = uint32(w.queue.Peek() >> 32)
		for child := range componentChildren(r, w.pop()) {
			child = r.Representative(child)
			if w.marks[child] == fromB {
				return yes
			}
			if child < b && w.marks[child] == 0 {
				w.reachAbove(child, depthB)
			}
			*budget -= 1 + upsPerDown
			if v := w.goUp(a, line, upsPerDown); v != undecided || *budget < 0 {
				return v
			}
		}
	}
	return no
}

// reachAbove marks and queues a descendant of a, if it is shallower than a depth.
func (w *walk) reachAbove(p Pos, limit uint32) {
	if depth := w.r.Depth(p); depth < limit {
		w.marks[p] = fromA
		w.marked = append(w.marked, p)
		w.queue.Push(w.key(depth, p))
	}
}

// goUp follows some more edges of the search up. w.lists holds the parents that are
// left to try, for each vertex of its path that has any.
func (w *walk) goUp(a Pos, line uint32, edges int) verdict {
	for ; len(w.lists) > 0; edges-- {
		if edges == 0 {
			return undecided
		}
		top := &w.lists[len(w.lists)-1]
		p := top.parents.At(top.next)
		top.next++
		if top.next == top.parents.Len() {
			w.lists = w.lists[:len(w.lists)-1]
		}
		switch {
		case p < a: // and so no descendant of it
		case w.marks[p] == fromA:
			return yes
		case w.marks[p] == 0 && w.r.Depth(p) > line:
			w.marks[p] = fromB
			w.marked = append(w.marked, p)
			w.lists = append(w.lists, parentCursor{parents: ComponentParents(w.r, p)})
		}
	}
	return no
}
