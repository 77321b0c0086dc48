package query

import (
	"iter"
	"math"
	"sync"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// A walk searches upward, deepest first, where no closure is stored. A vertex
// leaves the heap after all its descendants in the search, with its marks final.
type walk struct {
	r       *layout.Reader
	marks   []mark // by position; all zero between walks
	touched []pos
	heap    []uint64 // depth, then position; the greatest first
	flip    uint32   // of the depths: upward or downward

	levels // the queue of lca
}

// The directions of a walk. Downward it takes the shallowest vertex first.
const (
	upward   = 0
	downward = math.MaxUint32
)

type mark uint8

const (
	fromA mark = 1 << iota
	fromB
	stale // a proper ancestor of a common ancestor

	fromBoth = fromA | fromB
)

var walks = sync.Pool{New: func() any { return new(walk) }}

func newWalk(r *layout.Reader) *walk {
	w := walks.Get().(*walk)
	if w.r = r; len(w.marks) < int(r.Count()) {
		w.marks = make([]mark, r.Count()+r.Count()/8)
	}
	return w
}

func (w *walk) release() {
	for _, p := range w.touched {
		w.marks[p] = 0
	}
	w.r, w.touched, w.heap, w.flip = nil, w.touched[:0], w.heap[:0], 0
	walks.Put(w)
}

// reach marks a vertex, and queues it if that is its first mark.
func (w *walk) reach(p pos, m mark) {
	if w.marks[p] == 0 {
		w.touched = append(w.touched, p)
		w.push(uint64(w.r.Depth(p)^w.flip)<<32 | uint64(p))
	}
	w.marks[p] |= m
}

func (w *walk) push(key uint64) {
	w.heap = append(w.heap, key)
	h, i := w.heap, len(w.heap)-1
	for ; i > 0 && h[(i-1)/2] < key; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = key
}

func (w *walk) pop() pos {
	n := len(w.heap) - 1
	h, top, key := w.heap[:n], w.heap[0], w.heap[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && h[child+1] > h[child] {
			child++
		}
		if h[child] <= key {
			break
		}
		h[i], i = h[child], child
	}
	w.heap[i], w.heap = key, h
	return pos(top)
}

// isAncestor walks up from b, through the positions that a could reach.
func (w *walk) isAncestor(a, b pos) bool {
	floor := uint64(w.r.Depth(a)) << 32
	for w.reach(b, fromB); len(w.heap) > 0 && w.heap[0] >= floor; {
		for parent := range w.r.DAGParents(w.pop()).All {
			if parent == a {
				return true
			}
			if parent > a {
				w.reach(parent, fromB)
			}
		}
	}
	return false
}

// A census counts the queued vertices by their marks.
type census [fromBoth | stale + 1]int

// count is reach, keeping a census.
func (w *walk) count(queued *census, p pos, m mark) {
	queued[w.marks[p]]--
	w.reach(p, m)
	queued[w.marks[p]]++
}

// meet is View.meet, or its mirror image if the walk goes downward. It ends
// when either side has only stale vertices queued.
func (w *walk) meet(as, bs []pos) (nearest []pos) {
	var queued census
	for _, p := range as {
		w.count(&queued, p, fromA)
	}
	for _, p := range bs {
		w.count(&queued, p, fromB)
	}
	for queued[fromBoth] > 0 || queued[fromA] > 0 && queued[fromB] > 0 {
		p := w.pop()
		m := w.marks[p]
		if queued[m]--; m == fromBoth {
			nearest, m = append(nearest, p), m|stale
		}
		if w.flip == downward {
			for child := range childrenOutside(w.r, p) {
				w.count(&queued, w.r.Representative(child), m)
			}
			continue
		}
		for parent := range w.r.DAGParents(p).All {
			w.count(&queued, parent, m)
		}
	}
	return nearest
}

// aheadBehind walks up until all that is queued is common to a and b.
func (w *walk) aheadBehind(a, b pos) (ahead, behind int) {
	var queued, seen census
	w.count(&queued, a, fromA)
	w.count(&queued, b, fromB)
	for queued[fromA] > 0 || queued[fromB] > 0 {
		p := w.pop()
		m := w.marks[p]
		queued[m]--
		seen[m]++
		for parent := range w.r.DAGParents(p).All {
			w.count(&queued, parent, m)
		}
	}
	return seen[fromA], seen[fromB]
}

// gather adds a vertex to touched, once, without queueing it.
func (w *walk) gather(p pos) {
	if w.marks[p] == 0 {
		w.touched = append(w.touched, p)
		w.marks[p] = fromA
	}
}

// gatherAncestors gathers ps and their ancestors, leaving out those whose depth
// is less than floor.
func (w *walk) gatherAncestors(ps []pos, floor uint32) {
	for _, p := range ps {
		w.gather(p)
	}
	for i := 0; i < len(w.touched); i++ {
		for parent := range w.r.DAGParents(w.touched[i]).All {
			if floor == 0 || w.r.Depth(parent) >= floor {
				w.gather(parent)
			}
		}
	}
}

// gatherBelow gathers the descendants that lie outside the component of one of
// reps.
func (w *walk) gatherBelow(reps []pos) {
	for _, p := range reps {
		for child := range childrenOutside(w.r, p) {
			w.gather(child)
		}
	}
	for i := 0; i < len(w.touched); i++ {
		for child := range w.r.Children(w.touched[i]) {
			w.gather(child)
		}
	}
}

// childrenOutside yields the ends of the edges that leave the component of p.
func childrenOutside(r *layout.Reader, p pos) iter.Seq[pos] {
	return func(yield func(pos) bool) {
		first, last := r.Component(p)
		for member := first; member <= last; member++ {
			for child := range r.Children(member) {
				if child > last && !yield(child) {
					return
				}
			}
		}
	}
}
