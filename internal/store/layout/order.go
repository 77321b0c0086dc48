package layout

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/internal/store/runs"
)

// A place says where a vertex stands in canonical order:
//
//	rank, depth  read as one number, greater is earlier. The rank is 0 for a
//	             vertex added since the last rewrite; names then break ties.
//	ceiling      the greatest depth of the positions up to this one
//	better       the nearest lower position that is earlier in canonical order,
//	             or this one if there is none
//	jump         a position further along the chain of better ones
//
// The first of a range is the end of that chain within the range. Jumps are
// skew-binary (Myers, 1983), so the chain is climbed in logarithmic time and a
// new position changes no older place.
const (
	placeSize = 20
	ceilingAt = 8
	betterAt  = 12
	jumpAt    = 16
)

func (r *Reader) place(p Pos) []byte { return at(&r.col[colOrder], uint32(p), placeSize) }

func field(place []byte, at int) Pos { return Pos(le.Uint32(place[at:])) }

// Depth returns the length of the longest path from a root.
func (r *Reader) Depth(p Pos) uint32 { return le.Uint32(r.place(p)[4:]) }

// Before reports whether a comes before b in canonical order.
func (r *Reader) Before(a, b Pos) bool {
	return r.before(a, le.Uint64(r.place(a)), b, le.Uint64(r.place(b)))
}

func (r *Reader) before(a Pos, aKey uint64, b Pos, bKey uint64) bool {
	if aKey>>32 != bKey>>32 || uint32(aKey) != 0 && uint32(bKey) != 0 {
		return aKey > bKey
	}
	// A retired position may share its name with a later one.
	return cmp.Or(bytes.Compare(r.Name(a), r.Name(b)), cmp.Compare(b, a)) < 0
}

// Compare is Before as a function to sort by.
func (r *Reader) Compare(a, b Pos) int {
	return r.compare(a, le.Uint64(r.place(a)), b, le.Uint64(r.place(b)))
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
		items[i] = keyed{le.Uint64(r.place(p)), p}
	}
	slices.SortFunc(items, func(a, b keyed) int { return r.compare(a.pos, a.key, b.pos, b.key) })
	for i, item := range items {
		ps[i] = item.pos
	}
}

// A Earliest is the first in canonical order of the runs shown to it. The zero
// value has seen none.
type Earliest struct {
	key  uint64
	next Pos // the position plus one
}

// Pos returns the leading vertex, or NoPos.
func (l *Earliest) Pos() Pos { return l.next - 1 }

// Consider shows l a run, and reports that no lower position could take the lead.
func (r *Reader) Consider(l *Earliest, run runs.Run) (final bool) {
	p, place := run.Hi, r.place(run.Hi)
	if le.Uint32(place[ceilingAt:]) < uint32(l.key>>32) {
		return true
	}
	next := field(place, betterAt)
	for ; next >= run.Lo && next != p; next = field(place, betterAt) {
		if p = field(place, jumpAt); p < run.Lo {
			p = next
		}
		place = r.place(p)
	}
	if key := le.Uint64(place); key>>32 >= l.key>>32 && (l.next == 0 || r.before(p, key, l.Pos(), l.key)) {
		l.key, l.next = key, p+1
	}
	return next == p
}

// First returns the first vertex in canonical order, or NoPos if there is none.
func (r *Reader) First() Pos {
	if r.Vertices == 0 {
		return NoPos
	}
	var l Earliest
	if r.Consider(&l, runs.Run{Hi: r.Count() - 1}); !r.Retired(l.Pos()) {
		return l.Pos()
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
	p := Pos(w.col[colOrder].Len() / placeSize)
	key := uint64(depth)<<32 | uint64(rank)
	ceiling, better, jump := depth, p, p
	if found := w.nearestBetter(p, key); found != NoPos {
		place := w.place(found)
		ceiling, better, jump = le.Uint32(place[ceilingAt:]), found, found
		// A jump spans two equal ones, or else a single step.
		if next := field(place, jumpAt); w.span(found) == w.span(next) {
			jump = field(w.place(next), jumpAt)
		}
	}
	place := edit(&w.col[colOrder], uint32(p), placeSize)
	le.PutUint64(place, key)
	le.PutUint32(place[ceilingAt:], ceiling)
	le.PutUint32(place[betterAt:], uint32(better))
	le.PutUint32(place[jumpAt:], uint32(jump))
}

func (w *Writer) nearestBetter(p Pos, key uint64) Pos {
	beats := func(q Pos) bool { return w.before(q, le.Uint64(w.place(q)), p, key) }
	q := p - 1
	for q != NoPos && !beats(q) {
		place := w.place(q)
		if field(place, betterAt) == q {
			return NoPos
		}
		if q = field(place, jumpAt); beats(q) {
			q = field(place, betterAt)
		}
	}
	return q
}

// span returns the base-2 logarithm, rounded up, of the steps that the jump of
// p covers. It is 0 at the end of a chain.
func (w *Writer) span(p Pos) (n int) {
	for {
		place := w.place(p)
		better := field(place, betterAt)
		if better == p {
			return n
		}
		if n++; field(place, jumpAt) == better {
			return n
		}
		p = better // a longer jump spans the jump of the next one, twice
	}
}
