package peer

import (
	"cmp"
	"slices"
)

// A Contact is an edge between vertices numbered from 0, with its weight as a
// number and as text.
type Contact struct {
	From, To uint32
	Time     int64
	Text     string
}

// A Timeline finds arrivals by one pass over the sorted edges from each source.
type Timeline struct {
	edges [][2]uint32
	texts []string // by edge
	// resume says where a pass goes on after an edge has reached its head: at an
	// earlier edge of equal weight out of that head, or else at the next.
	resume []int32
	first  []int // by vertex: its first edge out
}

// NewTimeline sorts the contacts among n vertices.
func NewTimeline(n int, contacts []Contact) *Timeline {
	contacts = slices.SortedFunc(slices.Values(contacts), func(a, b Contact) int { return cmp.Compare(a.Time, b.Time) })
	t := &Timeline{first: slices.Repeat([]int{len(contacts)}, n)}
	start, leaves := 0, slices.Repeat([]int{-1}, n)
	for i, c := range contacts {
		if c.Time != contacts[start].Time {
			start = i
		}
		if leaves[c.From] < start {
			leaves[c.From] = i
		}
		resume := i + 1
		if leaves[c.To] >= start {
			resume = leaves[c.To]
		}
		t.first[c.From] = min(t.first[c.From], i)
		t.edges = append(t.edges, [2]uint32{c.From, c.To})
		t.texts = append(t.texts, c.Text)
		t.resume = append(t.resume, int32(resume))
	}
	return t
}

// Pairs calls deliver for each ordered pair that has an arrival. The pairs of
// one source come as they are found, which spares it putting them in order.
func (t *Timeline) Pairs(deliver func(from, to uint32, arrival string)) {
	reached := make([]uint8, len(t.first))
	for source, first := range t.first {
		clear(reached)
		reached[source] = 1
		for i := nextContact(t.edges, reached, first); i < len(t.edges); i = nextContact(t.edges, reached, int(t.resume[i])) {
			to := t.edges[i][1]
			reached[to] = 1
			deliver(uint32(source), to, t.texts[i])
		}
	}
}

// nextContact returns the first edge from i on that reaches a new vertex. It is
// kept apart so that it stays in registers, and has one branch for both ends.
//
//go:noinline
func nextContact(edges [][2]uint32, reached []uint8, i int) int {
	for ; uint(i) < uint(len(edges)); i++ {
		if e := &edges[i]; reached[e[0]] > reached[e[1]] {
			break
		}
	}
	return i
}
