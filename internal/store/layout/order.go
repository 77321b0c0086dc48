package layout

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/internal/store/runs"
)

// An orderEntry says where a vertex stands in canonical order:
//
//	 0  u32  rank     orders vertices of equal depth. It is 0 for a vertex added
//	                  since the last rewrite, and names then break ties.
//	 4  u32  depth
//	 8  u32  ceiling  the greatest depth of the positions up to this one
//	12  u32  better   the nearest lower position that is earlier in canonical
//	                  order, or this position if there is none
//	16  u32  jump     a position further along the chain of better ones
//
// Deeper vertices are earlier, so these depths give these chains:
//
//	position  0  1  2  3  4  5  6
//	depth     0  1  2  3  1  2  0
//	better             3<-4
//	                   3<----5<-6
//
// The earliest vertex of a range is found by following the chain from its last
// position for as long as it stays in the range. For 4..6 that is 5. Jumps are
// skew-binary (Myers, 1983), so this takes logarithmic time, and a new position
// changes no older entry.
type orderEntry []byte

const (
	rankAt         = 0
	depthAt        = 4
	ceilingAt      = 8
	betterAt       = 12
	jumpAt         = 16
	orderEntrySize = 20
)

// key returns depth and rank as one number, which is greater for an earlier vertex.
func (e orderEntry) key() uint64 { return le.Uint64(e) }

func (e orderEntry) rank() uint32    { return le.Uint32(e[rankAt:]) }
func (e orderEntry) depth() uint32   { return le.Uint32(e[depthAt:]) }
func (e orderEntry) ceiling() uint32 { return le.Uint32(e[ceilingAt:]) }
func (e orderEntry) better() Pos     { return Pos(le.Uint32(e[betterAt:])) }
func (e orderEntry) jump() Pos       { return Pos(le.Uint32(e[jumpAt:])) }

func (r *Reader) orderEntry(p Pos) orderEntry { return at(&r.col[colOrder], uint32(p), orderEntrySize) }

// Depth returns the length of the longest path from a root.
func (r *Reader) Depth(p Pos) uint32 { return r.orderEntry(p).depth() }

// Before reports whether a comes before b in canonical order.
func (r *Reader) Before(a, b Pos) bool {
	return r.before(a, r.orderEntry(a).key(), b, r.orderEntry(b).key())
}

// before compares by key if the depths differ or both vertices have a rank, and
// otherwise by name.
func (r *Reader) before(a Pos, aKey uint64, b Pos, bKey uint64) bool {
	if aKey>>32 != bKey>>32 || uint32(aKey) != 0 && uint32(bKey) != 0 {
		return aKey > bKey
	}
	// A retired position may share its name with a later one.
	return cmp.Or(bytes.Compare(r.Name(a), r.Name(b)), cmp.Compare(b, a)) < 0
}

// Compare is Before as a function to sort by.
func (r *Reader) Compare(a, b Pos) int {
	r.Stop.Poll()
	return r.compare(a, r.orderEntry(a).key(), b, r.orderEntry(b).key())
}

func (r *Reader) compare(a Pos, aKey uint64, b Pos, bKey uint64) int {
	switch {
	case a == b:
		return 0
	case r.before(a, aKey, b, bKey):
		return -1
	}
	return 1
}

// Sort puts vertices in canonical order.
func (r *Reader) Sort(ps []Pos) {
	type keyed struct {
		key uint64
		pos Pos
	}
	if len(ps) < 2 {
		return
	}
	items := make([]keyed, len(ps))
	for i, p := range ps {
		r.Stop.Poll()
		items[i] = keyed{r.orderEntry(p).key(), p}
	}
	slices.SortFunc(items, func(a, b keyed) int {
		r.Stop.Poll()
		return r.compare(a.pos, a.key, b.pos, b.key)
	})
	for i, item := range items {
		ps[i] = item.pos
	}
}

// An Earliest tracks the first vertex, in canonical order, of the runs given to
// [Reader.Consider]. The zero value has seen none.
type Earliest struct {
	key  uint64
	next Pos // the position plus one
}

// Pos returns the earliest vertex so far, or NoPos.
func (e *Earliest) Pos() Pos { return e.next - 1 }

// Consider updates e with the vertices of a run. It returns true if no position
// below the run can be earlier than e, so that a descending scan may stop.
func (r *Reader) Consider(e *Earliest, run runs.Run) (final bool) {
	p := run.Hi
	entry := r.orderEntry(p)
	if entry.ceiling() < uint32(e.key>>32) {
		return true
	}
	next := entry.better()
	for ; next >= run.Lo && next != p; next = entry.better() {
		r.Stop.Poll() // on reused pages the chain may be a cycle
		p = entry.jump()
		if p < run.Lo {
			p = next
		}
		entry = r.orderEntry(p)
	}
	if key := entry.key(); key>>32 >= e.key>>32 && (e.next == 0 || r.before(p, key, e.Pos(), e.key)) {
		e.key = key
		e.next = p + 1
	}
	return next == p
}

// First returns the first vertex in canonical order, or NoPos if there is none.
func (r *Reader) First() Pos {
	if r.Vertices == 0 {
		return NoPos
	}
	var e Earliest
	r.Consider(&e, runs.Run{Hi: r.Count() - 1})
	if !r.Retired(e.Pos()) {
		return e.Pos()
	}
	first := NoPos
	for p := range r.Live {
		if first == NoPos || r.Before(p, first) {
			first = p
		}
	}
	return first
}

// MaxDepth returns the depth of the deepest vertex, or 0 if there is none.
func (r *Reader) MaxDepth() uint32 {
	if first := r.First(); first != NoPos {
		return r.Depth(first)
	}
	return 0
}

// AddOrder stores the depth and rank of the next position that has none. A
// rank of 0 needs the name to be stored already.
func (w *Writer) AddOrder(depth, rank uint32) {
	p := Pos(w.col[colOrder].Len() / orderEntrySize)
	key := uint64(depth)<<32 | uint64(rank)
	ceiling := depth
	better, jump := p, p
	if found := w.nearestBetter(p, key); found != NoPos {
		entry := w.orderEntry(found)
		ceiling = entry.ceiling()
		better, jump = found, found
		// A jump spans two equal ones, or else a single step.
		if next := entry.jump(); w.span(found) == w.span(next) {
			jump = w.orderEntry(next).jump()
		}
	}
	entry := edit(&w.col[colOrder], uint32(p), orderEntrySize)
	le.PutUint64(entry, key)
	le.PutUint32(entry[ceilingAt:], ceiling)
	le.PutUint32(entry[betterAt:], uint32(better))
	le.PutUint32(entry[jumpAt:], uint32(jump))
}

// nearestBetter returns the highest position below p that is earlier than p,
// whose key is given, or NoPos.
func (w *Writer) nearestBetter(p Pos, key uint64) Pos {
	isEarlier := func(q Pos) bool { return w.before(q, w.orderEntry(q).key(), p, key) }
	q := p - 1
	for q != NoPos && !isEarlier(q) {
		entry := w.orderEntry(q)
		if entry.better() == q {
			return NoPos
		}
		q = entry.jump()
		if isEarlier(q) {
			q = entry.better()
		}
	}
	return q
}

// span returns the base-2 logarithm, rounded up, of the steps that the jump of
// p covers. It is 0 at the end of a chain.
func (w *Writer) span(p Pos) (n int) {
	for {
		entry := w.orderEntry(p)
		better := entry.better()
		if better == p {
			return n
		}
		n++
		if entry.jump() == better {
			return n
		}
		p = better // a longer jump spans the jump of the next one, twice
	}
}
