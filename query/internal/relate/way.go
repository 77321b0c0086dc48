package relate

import (
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/index"
)

// A siblingKind says what the heads of two lines, the children of the common
// ancestors, are to each other.
type siblingKind uint8

const (
	fullSiblings siblingKind = iota // also a direct line, which has one head at most
	fullOrHalf                      // a parent is unknown
	halfSiblings
)

// A degree is what the ways of one relationship have in common.
type degree struct {
	length [2]int32 // of the line to A, and of that to B
	heads  siblingKind
}

func (d degree) total() int32   { return d.length[0] + d.length[1] }
func (d degree) shorter() int32 { return min(d.length[0], d.length[1]) }

// A Way is a pair of lines that have met. [Search.Describe] spells it out.
type Way struct {
	degree
	ancestors []person // ascending
	pair      pairIndex
}

// compareWays puts the closer way first.
func compareWays(x, y Way) int {
	return cmp.Or(
		cmp.Compare(x.total(), y.total()),
		cmp.Compare(x.shorter(), y.shorter()),
		cmp.Compare(x.heads, y.heads),
		cmp.Compare(x.length[0], y.length[0]),
		slices.Compare(x.ancestors, y.ancestors),
	)
}

// wayOf returns the way of a pair whose tips have met. Its ancestors are all the
// parents that the heads of its lines share.
func (s *Search) wayOf(at pairIndex) Way {
	pair := s.pairs[at]
	w := Way{degree: degree{length: pair.length}, pair: at}
	if w.shorter() == 0 {
		w.ancestors = []person{pair.tip[0]}
		return w
	}
	x, y := pair.belowTip[0], pair.belowTip[1]
	for _, parent := range s.parents[x] {
		if _, shared := slices.BinarySearch(s.parents[y], parent); shared {
			w.ancestors = append(w.ancestors, parent)
		}
	}
	switch {
	case len(w.ancestors) > 1, s.isSelfed(x) && s.isSelfed(y):
		w.heads = fullSiblings
	case s.hasBothParents(x) && s.hasBothParents(y):
		w.heads = halfSiblings
	default:
		w.heads = fullOrHalf
	}
	return w
}

// A Group is the ways that have one name.
type Group struct {
	Ways     []Way
	ToA, ToB int  // the generations from the ancestors down to each
	Half     bool // the lines begin with half siblings
	Complete bool // no way of this length is missing
}

// Groups yields the ways that were found, in groups, closest first.
func (s *Search) Groups(yield func(Group) bool) {
	for rest := s.ways; len(rest) > 0; {
		d := rest[0].degree
		n := 1
		for n < len(rest) && rest[n].degree == d {
			n++
		}
		g := Group{
			Ways:     rest[:n],
			ToA:      int(d.length[0]),
			ToB:      int(d.length[1]),
			Half:     d.heads == halfSiblings,
			Complete: d.total() < s.incompleteAt,
		}
		if !yield(g) {
			return
		}
		rest = rest[n:]
	}
}

// Terms returns what A is to B, and what B is to A.
func (g Group) Terms(sexA, sexB index.Sex) (aToB, bToA string) {
	couples := 1
	for i := 1; i < len(g.Ways); i++ { // they are sorted by their ancestors
		if !slices.Equal(g.Ways[i].ancestors, g.Ways[i-1].ancestors) {
			couples++
		}
	}
	return BloodTerm(g.ToA, g.ToB, sexA, g.Half, couples), BloodTerm(g.ToB, g.ToA, sexB, g.Half, couples)
}

// A Descent is a [Way] in positions.
type Descent struct {
	Ancestors []pos
	// Lines holds the line to A and that to B, each from its head downward.
	Lines [2][]pos
	// OneParentKnown holds the heads that leave it open whether the relationship
	// is full or half.
	OneParentKnown []pos
}

// Describe returns the vertices of a way.
func (s *Search) Describe(w Way) Descent {
	var d Descent
	for _, ancestor := range w.ancestors {
		d.Ancestors = append(d.Ancestors, s.positions[ancestor])
	}
	for at := w.pair; at != 0; at = s.pairs[at].previous {
		pair := s.pairs[at]
		previous := s.pairs[pair.previous]
		for side, tip := range previous.tip {
			if pair.tip[side] != tip {
				d.Lines[side] = append(d.Lines[side], s.positions[tip])
			}
		}
	}
	if w.heads == fullOrHalf {
		for _, head := range s.pairs[w.pair].belowTip {
			if !s.hasBothParents(head) {
				d.OneParentKnown = append(d.OneParentKnown, s.positions[head])
			}
		}
	}
	return d
}
