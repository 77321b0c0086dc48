package layout

import (
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/runs"
)

// An item of closure/sets holds the three parts of a [runs.Set]:
//
//	0  u32  prefix: every position below it is an ancestor
//	4  u32  the start of the last run, which ends at the vertex itself
//	8  u64  a ref to a bitmap of the ancestors between those two
//
// closure_omitted.go has the other kind of item.
const (
	prefixAt   = 0
	lastFromAt = 4
	middleAt   = 8
	setSize    = 16
)

// A SetBytes is a stored ancestor set, read in place.
type SetBytes [setSize]byte

// AncestorSet returns the stored ancestor set of a vertex.
func (r *Reader) AncestorSet(p Pos) *SetBytes {
	return (*SetBytes)(at(&r.col[colClosure], uint32(p), setSize))
}

// Prefix returns the position below which all are ancestors.
func (s *SetBytes) Prefix() Pos { return posAt(s[:], prefixAt) }

// LastFrom returns the position from which all up to the vertex are ancestors.
func (s *SetBytes) LastFrom() Pos { return posAt(s[:], lastFromAt) }

func (s *SetBytes) middle() ref { return ref(le.Uint64(s[middleAt:])) }

// Ancestors returns the ancestors of a vertex, itself included, where the
// closure is stored. A bitmap longer than a chunk is copied into *scratch, or
// to new memory if scratch is nil. An omitted set is slow to make: [Reader.HasAncestor]
// and [Union] do without that.
func (r *Reader) Ancestors(p Pos, scratch *[]byte) runs.Set {
	s := r.AncestorSet(p)
	if s.Omitted() {
		return r.joinHalves(p)
	}
	return r.storedSet(p, s, scratch)
}

func (r *Reader) storedSet(p Pos, s *SetBytes, scratch *[]byte) runs.Set {
	return s.toSet(p, r.col[colBitmaps].Bytes(s.middle().offset(), s.middle().length(), scratch))
}

func (s *SetBytes) toSet(p Pos, middle runs.Bitmap) runs.Set {
	return runs.Set{Lead: s.Prefix(), Last: runs.Run{Lo: s.LastFrom(), Hi: p}, Middle: middle}
}

// OpenAncestors starts a cursor on the set s of vertex p, which is not omitted. It
// reports false, and does nothing, if that would take a copy.
func (r *Reader) OpenAncestors(c *runs.Cursor, p Pos, s *SetBytes) bool {
	if s.middle().length() > chunk.Size {
		return false
	}
	c.Start(s.toSet(p, s.middle().in(&r.col[colBitmaps])))
	return true
}

// BitmapBytes returns the size of all the bitmaps.
func (r *Reader) BitmapBytes() int64 { return r.col[colBitmaps].Len() }

// ContinueSet stores the ancestors of a vertex whose only parent is the
// position before it. The two share a bitmap.
func (w *Writer) ContinueSet(p Pos) {
	c := &w.col[colClosure]
	copy(edit(c, uint32(p), setSize), at(c, uint32(p-1), setSize))
}

// SetAncestors stores the ancestors of the vertex at s.Last.Hi, and reports
// whether the format can hold them.
func (w *Writer) SetAncestors(s runs.Set) bool {
	middle, err := appendItem(&w.col[colBitmaps], s.Middle, "ancestors")
	b := edit(&w.col[colClosure], uint32(s.Last.Hi), setSize)
	le.PutUint32(b, uint32(s.Lead))
	le.PutUint32(b[lastFromAt:], uint32(s.Last.Lo))
	le.PutUint64(b[middleAt:], uint64(middle))
	return err == nil
}

// DefaultClosureBudget returns the bytes that the closure of n positions may
// take unless the settings say otherwise.
func DefaultClosureBudget(n int64) int64 { return max(256<<20, n<<10) }

// SetsSize returns the size of the closure of n positions, less its bitmaps.
func SetsSize(n Pos) int64 { return int64(n) * setSize }

// A Union joins stored ancestor sets, reusing its memory.
type Union struct {
	sum     runs.List // the union so far
	next    runs.List // runs that wait to be merged into sum
	spare   runs.List // memory for the next sum
	scratch []byte

	omitted runs.List // the vertices met whose sets are omitted
	halves  []Pos     // their parents
}

// Of returns the ancestors of any of the vertices. The list lasts until the
// next call, and may be changed. Many vertices cost least in descending order.
func (u *Union) Of(r *Reader, ps []Pos) runs.List {
	u.sum = u.sum[:0]
	u.next = u.next[:0]
	u.omitted = u.omitted[:0]
	u.halves = u.halves[:0]
	u.add(r, ps)
	if len(u.omitted) > 0 {
		u.add(r, u.halves)
		u.merge(runs.Normalize(u.omitted))
	}
	return u.sum
}

// add adds the stored sets of ps to the sum, and notes the omitted ones.
func (u *Union) add(r *Reader, ps []Pos) {
	const few = 8
	for i, p := range ps {
		r.Stop.Poll()
		if !u.sum.Contains(p) { // a sum that holds p holds its ancestors too
			u.gather(r, p)
		}
		if len(u.next) == 0 {
			continue
		}
		if len(ps) > few {
			// Merging one set at a time would be quadratic: gather as many
			// runs as the sum has.
			if len(u.next) < len(u.sum) && i < len(ps)-1 {
				continue
			}
			u.next = runs.Normalize(u.next)
		}
		if len(u.sum) == 0 {
			u.sum, u.next = u.next, u.sum
			continue
		}
		u.merge(u.next)
		u.next = u.next[:0]
	}
}

func (u *Union) gather(r *Reader, p Pos) {
	s := r.AncestorSet(p)
	if s.Omitted() {
		halves := r.Halves(p, s)
		u.halves = append(u.halves, halves[:]...)
		u.omitted = append(u.omitted, runs.Run{Lo: p, Hi: p})
		return
	}
	set := r.storedSet(p, s, &u.scratch)
	u.next = set.AppendTo(u.next)
}

func (u *Union) merge(l runs.List) {
	merged := runs.Union(u.spare, u.sum, l)
	u.spare = u.sum
	u.sum = merged
}
