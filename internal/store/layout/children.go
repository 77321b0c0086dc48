package layout

import "iter"

// The children of a vertex are a linked list, newest first, so that adding one
// moves nothing. An entry is a child and the number of the next entry plus
// one. The commonest edge, from a position to the next, has no entry: it is a
// flag on the head of the list.
const (
	siblingSize = 8
	nextIsChild = 1 << 31
)

// Children yields the children of record, in no particular order.
func (r *Reader) Children(p Pos) iter.Seq[Pos] {
	return func(yield func(Pos) bool) {
		all := r.Vertices == int64(r.Count())
		visit := func(child Pos) bool { return !all && r.Retired(child) || yield(child) }
		head := r.lastChild(p)
		if head&nextIsChild != 0 && !visit(p+1) {
			return
		}
		for n := head &^ nextIsChild; n != 0; {
			entry := at(&r.col[colSiblings], n-1, siblingSize)
			if !visit(posAt(entry, 0)) {
				return
			}
			n = le.Uint32(entry[4:])
		}
	}
}

func (r *Reader) lastChild(p Pos) uint32 {
	if c := &r.col[colLastChild]; int64(p)*4 < c.Len() {
		return le.Uint32(at(c, uint32(p), 4))
	}
	return 0
}

// AddChild records an edge in its parent's list.
func (w *Writer) AddChild(parent, child Pos) {
	slot := edit(&w.col[colLastChild], uint32(parent), 4)
	head := le.Uint32(slot)
	if child == parent+1 {
		le.PutUint32(slot, head|nextIsChild)
		return
	}
	n := uint32(w.col[colSiblings].Len() / siblingSize)
	entry := edit(&w.col[colSiblings], n, siblingSize)
	le.PutUint32(entry, uint32(child))
	le.PutUint32(entry[4:], head&^nextIsChild)
	le.PutUint32(slot, head&nextIsChild|(n+1))
}
