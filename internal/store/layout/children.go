package layout

import "iter"

// The children of a vertex are a linked list, newest first, so that adding one
// moves nothing. An item of children/last is the head of a list, a u32:
//
//	bits 0-30  the number of the first entry plus one, or 0 for none
//	bit 31     nextIsChild: the next position is a child. This commonest of
//	           edges has no entry.
//
// An entry of children/siblings is:
//
//	0  u32  a child
//	4  u32  the number of the next entry plus one, or 0 at the end
const (
	listHeadSize  = 4
	nextSiblingAt = 4
	siblingSize   = 8
	nextIsChild   = 1 << 31
)

// Children yields the children of record, in no particular order.
func (r *Reader) Children(p Pos) iter.Seq[Pos] {
	return func(yield func(Pos) bool) {
		r.Stop.Poll()
		noneRetired := r.Vertices == int64(r.Count())
		visit := func(child Pos) bool { return !noneRetired && r.Retired(child) || yield(child) }
		head := r.childListHead(p)
		if head&nextIsChild != 0 && !visit(p+1) {
			return
		}
		for n := head &^ nextIsChild; n != 0; {
			r.Stop.Poll()
			entry := at(&r.col[colSiblings], n-1, siblingSize)
			if !visit(posAt(entry, 0)) {
				return
			}
			n = le.Uint32(entry[nextSiblingAt:])
		}
	}
}

func (r *Reader) childListHead(p Pos) uint32 {
	if c := &r.col[colLastChild]; int64(p)*listHeadSize < c.Len() {
		return le.Uint32(at(c, uint32(p), listHeadSize))
	}
	return 0
}

// AddChild records an edge in its parent's list.
func (w *Writer) AddChild(parent, child Pos) {
	slot := edit(&w.col[colLastChild], uint32(parent), listHeadSize)
	head := le.Uint32(slot)
	if child == parent+1 {
		le.PutUint32(slot, head|nextIsChild)
		return
	}
	n := uint32(w.col[colSiblings].Len() / siblingSize)
	entry := edit(&w.col[colSiblings], n, siblingSize)
	le.PutUint32(entry, uint32(child))
	le.PutUint32(entry[nextSiblingAt:], head&^nextIsChild)
	le.PutUint32(slot, head&nextIsChild|(n+1))
}
