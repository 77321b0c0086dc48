package search

import "github.com/lcadb/lcadb/internal/store/layout"

// walkLCA finds the LCA where no index is stored.
func walkLCA(r *layout.Reader, a, b Pos) Pos {
	// The higher position is no ancestor of the other. So while it has just one
	// parent, that parent can take its place, and no queue is needed.
	for a != b {
		a, b = min(a, b), max(a, b)
		b = r.FollowOnlyParent(b, a)
		if b <= a {
			continue
		}
		if r.DAGParents(b).Len() == 0 {
			return noPos
		}
		break
	}
	w := newWalk(r, upward)
	defer w.release()
	return w.lca(a, b)
}

// WalkSize returns how many vertices a walk reaches on its way to the LCA of a
// and b. It serves to estimate the cost of searches.
func WalkSize(r *layout.Reader, a, b Pos) int {
	w := newWalk(r, upward)
	defer w.release()
	w.probed = 0
	w.lca(a, b)
	return len(w.marked) + w.probed
}

// A levelQueue is a bucket queue of vertices by depth. Every vertex but a root
// has a parent on the very next level, so no level is empty, and stepping through
// the levels is cheaper than keeping a heap.
type levelQueue struct {
	current, next []Pos

	// The levels beyond the next are linked lists in later. A link is an index
	// plus one, so that 0 ends a list.
	heads []uint32 // by depth
	later []levelEntry

	// Scratch for walk.lca.
	parents  []layout.PosList // of each of current
	unqueued []Pos            // reached, and of a depth that is not yet read
}

type levelEntry struct {
	vertex      Pos
	depth, next uint32
}

// reset empties the queue, and makes room for depths up to maxDepth.
func (q *levelQueue) reset(maxDepth uint32) {
	for _, e := range q.later {
		q.heads[e.depth] = 0
	}
	q.next = q.next[:0]
	q.later = q.later[:0]
	if len(q.heads) <= int(maxDepth) {
		q.heads = make([]uint32, maxDepth+maxDepth/2+1)
	}
}

func (q *levelQueue) addLater(p Pos, depth uint32) {
	q.later = append(q.later, levelEntry{p, depth, q.heads[depth]})
	q.heads[depth] = uint32(len(q.later))
}

// advance makes the next level, which has the given depth, the current one.
func (q *levelQueue) advance(depth uint32) {
	q.current, q.next = q.next, q.current[:0]
	for i := q.heads[depth]; i != 0; i = q.later[i-1].next {
		q.current = append(q.current, q.later[i-1].vertex)
	}
}

// lca walks up, a level at a time, to the first that holds a common ancestor.
func (w *walk) lca(a, b Pos) Pos {
	if a == b {
		return a
	}
	q := &w.levels
	if w.r.Depth(a) > w.r.Depth(b) {
		a, b = b, a
	}
	depthA, depth := w.r.Depth(a), w.r.Depth(b)
	q.reset(depth)
	q.addLater(a, depthA)
	q.addLater(b, depth)
	probeWidth := minProbeWidth
	w.marked = append(w.marked, a, b)
	w.marks[a], w.marks[b] = fromA, fromB
	queued := markCounts{fromA: 1, fromB: 1}
	for ; queued.canMeet(); depth-- {
		q.advance(depth)
		if queued[fromBoth] > 0 {
			if first := w.firstCommon(); first != noPos {
				return first
			}
		}
		if width := len(q.current); width >= probeWidth && depth > depthA+1 {
			probeWidth = 2 * width
			granted := width * int(min(depth-depthA, maxProbeLevels))
			budget := granted
			lca, settled := probeLCA(w.r, a, b, &budget)
			w.probed += granted - budget
			if settled {
				return lca
			}
		}
		// Finding the parents, marking them and reading their depths are three
		// loops, so that the cache misses of a wide level overlap (BenchmarkWalk).
		q.parents = q.parents[:0]
		q.unqueued = q.unqueued[:0]
		for _, p := range q.current {
			if w.r.Condense { // ComponentParents, which is too large to inline
				p, _ = w.r.Component(p)
			}
			q.parents = append(q.parents, w.r.DAGParents(p))
		}
		for i, p := range q.current {
			w.markParents(&queued, w.marks[p], q.parents[i])
		}
		for _, p := range q.unqueued {
			if d := w.r.Depth(p); d == depth-1 {
				q.next = append(q.next, p)
			} else {
				q.addLater(p, d)
			}
		}
	}
	return noPos
}

// firstCommon returns the first common ancestor of the current level, in
// canonical order, or noPos.
func (w *walk) firstCommon() Pos {
	first := noPos
	for _, p := range w.levels.current {
		if w.marks[p] == fromBoth && (first == noPos || w.r.Before(p, first)) {
			first = p
		}
	}
	return first
}

// markParents hands the mark m of a vertex that leaves the queue to its parents.
func (w *walk) markParents(queued *markCounts, m mark, parents layout.PosList) {
	marks := w.marks
	queued[m]--
	for i := range parents.Len() {
		parent := parents.At(i)
		old := marks[parent]
		if old&m != 0 {
			continue
		}
		marks[parent] = old | m
		queued[old]--
		queued[old|m]++
		if old != 0 {
			continue
		}
		w.marked = append(w.marked, parent)
		if parents.Len() == 1 { // an only parent is on the next level
			w.levels.next = append(w.levels.next, parent)
		} else {
			w.levels.unqueued = append(w.levels.unqueued, parent)
		}
	}
}
