package peer

// IsAncestor reports whether a is b or an ancestor of b. It visits the ancestors of b
// in canonical order, as far as a. It allocates nothing.
func (w *Walker) IsAncestor(a, b Rank) bool {
	for b < a && w.sole[b] != None {
		b = w.sole[b]
	}
	if b >= a {
		return a == b
	}
	epoch, nodes := w.nextEpoch(), w.nodes
	isNew := func(r Rank) bool {
		if r == None || r > a || nodes[r].mark == epoch {
			return false
		}
		nodes[r].mark = epoch
		return true
	}
	heap := push(w.heap[:0], b)
	for len(heap) > 0 && nodes[a].mark != epoch {
		nd := &nodes[heap[0]]
		next := nd.parent
		if !isNew(next) {
			next, heap = heap[len(heap)-1], heap[:len(heap)-1]
		}
		if len(heap) > 0 {
			replaceTop(heap, next)
		}
		for _, p := range w.others[nd.start:nd.end] {
			if isNew(p) {
				heap = push(heap, p)
			}
		}
	}
	return nodes[a].mark == epoch
}
