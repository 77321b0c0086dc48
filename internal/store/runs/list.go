// Package runs holds sets of positions as runs of consecutive ones, in memory
// and as roaring bitmaps in the portable format.
//
// Ancestor sets have few runs, and opening one through the roaring library
// costs more than a whole query. So the bitmaps are written and scanned here,
// with run containers only, and the tests compare both with the library.
package runs

import (
	"cmp"
	"slices"
	"sort"
)

// A Pos is the position of a vertex in the numbering of a file. Parents come
// before their children.
type Pos uint32

// A Run is the positions from Lo to Hi, both included.
type Run struct{ Lo, Hi Pos }

// A List is a set: its runs ascend and neither overlap nor touch.
type List []Run

// Add appends a run that starts no lower than the last one does.
func (l List) Add(r Run) List {
	if n := len(l) - 1; n >= 0 && r.Lo <= l[n].Hi+1 {
		l[n].Hi = max(l[n].Hi, r.Hi)
		return l
	}
	return append(l, r)
}

// Count returns the number of positions.
func (l List) Count() (n int) {
	for _, r := range l {
		n += int(r.Hi-r.Lo) + 1
	}
	return n
}

// search returns the index of the first run that ends at or above p.
func (l List) search(p Pos) int {
	return sort.Search(len(l), func(i int) bool { return l[i].Hi >= p })
}

// Contains reports whether p is in the set.
func (l List) Contains(p Pos) bool {
	i := l.search(p)
	return i < len(l) && l[i].Lo <= p
}

// All yields the positions in ascending order.
func (l List) All(yield func(Pos) bool) {
	for _, r := range l {
		for p := r.Lo; p <= r.Hi; p++ {
			if !yield(p) {
				return
			}
		}
	}
}

// Normalize turns runs in any order into a set, in place.
func Normalize(rs []Run) List {
	slices.SortFunc(rs, func(a, b Run) int { return cmp.Compare(a.Lo, b.Lo) })
	l := List(rs[:0])
	for _, r := range rs {
		l = l.Add(r)
	}
	return l
}

// Union returns a ∪ b in the storage of dst.
func Union(dst, a, b List) List {
	dst = dst[:0]
	for len(a) > 0 || len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0].Lo < a[0].Lo {
			a, b = b, a
		}
		dst = dst.Add(a[0])
		a = a[1:]
	}
	return dst
}

// Intersect returns a ∩ b in the storage of dst.
func Intersect(dst, a, b List) List {
	dst = dst[:0]
	for len(a) > 0 && len(b) > 0 {
		if b[0].Hi < a[0].Hi {
			a, b = b, a
		}
		if lo := max(a[0].Lo, b[0].Lo); lo <= a[0].Hi {
			dst = append(dst, Run{lo, a[0].Hi})
		}
		a = a[1:]
	}
	return dst
}

// Subtract removes b from l in place, with *spare as working space. The runs
// of l below the first one that b touches cost nothing.
func (l List) Subtract(b List, spare *List) List {
	first := len(l)
	for ; len(b) > 0; b = b[1:] {
		if i := l.search(b[0].Lo); i < len(l) && l[i].Lo <= b[0].Hi {
			first = i
			break
		}
	}
	*spare = append((*spare)[:0], l[first:]...)
	l = l[:first]
	for _, r := range *spare {
		for ; len(b) > 0 && b[0].Lo <= r.Hi; b = b[1:] {
			if b[0].Lo > r.Lo {
				l = append(l, Run{r.Lo, b[0].Lo - 1})
			}
			r.Lo = max(r.Lo, b[0].Hi+1)
			if r.Lo > r.Hi {
				break // b[0] may reach into the next run
			}
		}
		if r.Lo <= r.Hi {
			l = append(l, r)
		}
	}
	return l
}
