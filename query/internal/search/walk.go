package search

import (
	"math"
	"sync"

	"github.com/lcadb/lcadb/internal/algo/heap"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A walk searches from two sides, A and B, without an index. Each vertex that
// it reaches is marked with the sides that it was reached from, and hands its
// marks on when it leaves the queue.
//
// Going up, the deepest vertex leaves first. So a vertex leaves after all of its
// descendants in the search, and its marks are final by then:
//
//	  R      fromBoth|stale: above a common ancestor
//	  |
//	  L      fromBoth: a lowest common ancestor
//	 / \
//	A   B    fromA, fromB
//
// Going down is the mirror image.
type walk struct {
	r         *layout.Reader
	direction direction
	marks     []mark // by position; all zero between walks
	marked    []Pos  // the positions whose marks are not zero
	queue     heap.Min

	levels levelQueue     // lca uses this queue instead
	lists  []parentCursor // and isAncestor this stack besides
	probed int            // the edges that lca has spent on probeLCA
}

// A direction is the way that a walk goes. Its value is the mask that turns a
// depth into a priority, of which the least leaves the queue first.
type direction uint32

const (
	upward   direction = math.MaxUint32
	downward direction = 0
)

type mark uint8

const (
	fromA mark = 1 << iota
	fromB
	stale // beyond a vertex that both sides have reached

	fromBoth = fromA | fromB
)

// markCounts holds a number of vertices for each combination of marks. The
// entry for no marks means nothing.
type markCounts [fromBoth | stale + 1]int

// canMeet reports whether a queue with these counts can still give a vertex
// that is common and not stale.
func (c *markCounts) canMeet() bool { return c[fromBoth] > 0 || c[fromA] > 0 && c[fromB] > 0 }

var walkPool = sync.Pool{New: func() any { return new(walk) }}

func newWalk(r *layout.Reader, d direction) *walk {
	w := walkPool.Get().(*walk)
	w.r = r
	w.direction = d
	if len(w.marks) < int(r.Count()) {
		w.marks = make([]mark, withHeadroom(r))
	}
	return w
}

// reset clears the marks and the queue.
func (w *walk) reset() {
	for _, p := range w.marked {
		w.marks[p] = 0
	}
	w.marked = w.marked[:0]
	w.queue.Reset()
}

func (w *walk) release() {
	w.reset()
	w.r = nil
	walkPool.Put(w)
}

// key returns the queue's key for a vertex: its priority in the high half, and
// the complement of its position in the low half. So of one depth the highest
// position leaves first, which takes the members of a component child first.
func (w *walk) key(depth uint32, p Pos) uint64 {
	return uint64(depth^uint32(w.direction))<<32 | uint64(^p)
}

// pop takes the next vertex from the queue.
func (w *walk) pop() Pos { return ^Pos(w.queue.Pop()) }

// reach marks a vertex, and queues it if that is its first mark.
func (w *walk) reach(p Pos, m mark) {
	if w.marks[p] == 0 {
		w.marked = append(w.marked, p)
		w.queue.Push(w.key(w.r.Depth(p), p))
	}
	w.marks[p] |= m
}

// reachCounted is reach, and keeps the counts of the queued vertices up to date.
func (w *walk) reachCounted(queued *markCounts, p Pos, m mark) {
	queued[w.marks[p]]--
	w.reach(p, m)
	queued[w.marks[p]]++
}

// walkToCommon returns the nearest vertices that both sides reach. Upward that
// is [LowestCommon].
func walkToCommon(r *layout.Reader, d direction, as, bs []Pos) []Pos {
	w := newWalk(r, d)
	defer w.release()
	var queued markCounts
	for _, p := range as {
		w.reachCounted(&queued, p, fromA)
	}
	for _, p := range bs {
		w.reachCounted(&queued, p, fromB)
	}
	var nearest []Pos
	for queued.canMeet() {
		p := w.pop()
		m := w.marks[p]
		queued[m]--
		if m == fromBoth {
			nearest = append(nearest, p)
			m |= stale
		}
		if d == downward {
			for child := range componentChildren(r, p) {
				w.reachCounted(&queued, r.Representative(child), m)
			}
		} else {
			for parent := range r.DAGParents(p).All {
				w.reachCounted(&queued, parent, m)
			}
		}
	}
	return nearest
}

// aheadBehind walks up until all that is queued is common to a and b.
func (w *walk) aheadBehind(a, b Pos) (ahead, behind int) {
	var queued, passed markCounts
	w.reachCounted(&queued, a, fromA)
	w.reachCounted(&queued, b, fromB)
	for queued[fromA] > 0 || queued[fromB] > 0 {
		p := w.pop()
		m := w.marks[p]
		queued[m]--
		passed[m]++
		for parent := range w.r.DAGParents(p).All {
			w.reachCounted(&queued, parent, m)
		}
	}
	return passed[fromA], passed[fromB]
}
