package query

import "github.com/lcadb/lcadb/internal/store/layout"

// walkLCA finds the LCA where no index is stored.
func walkLCA(r *layout.Reader, a, b pos) pos {
	// The higher position is no ancestor of the other, so while it has one
	// parent, that can stand in for it.
	for a != b {
		a, b = min(a, b), max(a, b)
		if b = r.FollowOnlyParent(b, a); b <= a {
			continue
		}
		if r.DAGParents(b).Len() == 0 {
			return noPos
		}
		break
	}
	w := newWalk(r)
	defer w.release()
	return w.lca(a, b)
}

// levels is a queue of vertices by depth. Every vertex but a root has a parent
// on the very next level, so no level is empty and a heap is not needed.
type levels struct {
	now, next []pos
	unplaced  []pos            // reached, at a depth not yet read
	links     []layout.PosList // the parents of now

	// Those further up are in linked lists: by depth, an index plus one.
	heads []uint32
	later []waiter
}

type waiter struct {
	pos         pos
	depth, next uint32
}

func (l *levels) wait(p pos, depth uint32) {
	l.later = append(l.later, waiter{p, depth, l.heads[depth]})
	l.heads[depth] = uint32(len(l.later))
}

// start empties the queue, for vertices of at most the given depth.
func (l *levels) start(depth uint32) {
	for _, w := range l.later {
		l.heads[w.depth] = 0
	}
	if l.next, l.later = l.next[:0], l.later[:0]; len(l.heads) <= int(depth) {
		l.heads = make([]uint32, depth+depth/2+1)
	}
}

// advance makes the next level, of the given depth, the present one.
func (l *levels) advance(depth uint32) {
	l.now, l.next = l.next, l.now[:0]
	for i := l.heads[depth]; i != 0; i = l.later[i-1].next {
		l.now = append(l.now, l.later[i-1].pos)
	}
}

// lca walks up to the first level that holds a common ancestor.
func (w *walk) lca(a, b pos) pos {
	if a == b {
		return a
	}
	depth := max(w.r.Depth(a), w.r.Depth(b))
	w.start(depth)
	w.wait(a, w.r.Depth(a))
	w.wait(b, w.r.Depth(b))
	w.touched, w.marks[a], w.marks[b] = append(w.touched, a, b), fromA, fromB
	for queued := (census{fromA: 1, fromB: 1}); queued[fromBoth] > 0 || queued[fromA] > 0 && queued[fromB] > 0; depth-- {
		w.advance(depth)
		if queued[fromBoth] > 0 {
			if first := w.firstCommon(); first != noPos {
				return first
			}
		}
		// Passes of their own let the cache misses of a wide level overlap.
		w.links, w.unplaced = w.links[:0], w.unplaced[:0]
		for _, p := range w.now {
			if w.r.Condense {
				p, _ = w.r.Component(p)
			}
			w.links = append(w.links, w.r.DAGParents(p))
		}
		for i, p := range w.now {
			w.rise(&queued, w.marks[p], w.links[i])
		}
		for _, p := range w.unplaced {
			if above := w.r.Depth(p); above == depth-1 {
				w.next = append(w.next, p)
			} else {
				w.wait(p, above)
			}
		}
	}
	return noPos
}

func (w *walk) firstCommon() pos {
	first := noPos
	for _, p := range w.now {
		if w.marks[p] == fromBoth && (first == noPos || w.r.Before(p, first)) {
			first = p
		}
	}
	return first
}

// rise hands the mark of a vertex to its parents.
func (w *walk) rise(queued *census, m mark, links layout.PosList) {
	marks := w.marks
	queued[m]--
	for i := range links.Len() {
		parent := links.At(i)
		old := marks[parent]
		if old&m != 0 {
			continue
		}
		marks[parent] = old | m
		queued[old]--
		if queued[old|m]++; old != 0 {
			continue
		}
		w.touched = append(w.touched, parent)
		if links.Len() == 1 {
			w.next = append(w.next, parent)
		} else {
			w.unplaced = append(w.unplaced, parent)
		}
	}
}
