// Package relate finds the ways in which two people, A and B, are related, and
// names them in English.
//
// A way is a pair of lines of descent that share only the ancestors they come
// from. The search grows a line up from each person, and always extends the one
// whose tip, its upper end, comes first in canonical order:
//
//	  G        1. B is the deepest, so B's line goes up to P.
//	 / \       2. A comes before P by name, so A's line goes up to G.
//	A   P      3. B's line goes up to G.
//	    |      4. The tips have met: A is B's aunt or uncle.
//	    B
//
// Neither line can then pass a vertex of the other unseen. So lines that stop
// where their tips meet share nothing else, and each pair is grown just once.
//
// The distance between two tips is exactly how many edges their lines still
// need. The search ranks pairs by it, so it meets no dead end, and finds the
// ways in order of length.
package relate

import (
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// The budgets count work on the graph, not time or lookups in an index, so that
// every database of one graph gives the same answer.
const (
	stepBudget     = 1 << 18 // moves of a tip, beyond those that the longest lines need
	distanceBudget = 1 << 24 // vertices and edges passed to find distances
)

// A linePair is a line up from A and one up from B, with index 0 for A's and 1
// for B's. It is stored as one move of a tip from a shorter pair.
type linePair struct {
	previous pairIndex
	tip      [2]person
	belowTip [2]person // meaningless for a line of length 0
	length   [2]int32
}

// A pairIndex is an index of Search.pairs. At 0 both lines have length 0.
type pairIndex int32

// A Search holds the ways that were found between two people.
type Search struct {
	*family
	pairs []linePair
	ways  []Way // closest first
	// incompleteAt is the least length at which ways may be missing, or unrelated
	// if none is.
	incompleteAt int32
}

// Find searches for the ways in which a and b, which must be representatives, are
// related by blood. Unless they are unrelated, it finds at least one of the least
// length.
func Find(r *layout.Reader, a, b pos) *Search {
	s := &Search{family: newFamily(r, a, b), incompleteAt: unrelated}
	if s.family == nil {
		return s
	}
	s.pairs = []linePair{{tip: [2]person{s.people[a], s.people[b]}}}
	if s.distancesFrom(s.people[a])[s.people[b]] >= unrelated {
		return s
	}
	s.run()
	if len(s.ways) == 0 { // the budget did not reach even the closest
		s.addShortest()
	}
	slices.SortStableFunc(s.ways, compareWays)
	return s
}

// Len returns the number of ways that were found.
func (s *Search) Len() int { return len(s.ways) }

// Complete reports whether those are all the ways there are.
func (s *Search) Complete() bool { return s.incompleteAt == unrelated }

// run finds ways, shortest first, until there are no more or a budget is spent.
func (s *Search) run() {
	start := s.pairs[0].tip
	shortest := s.distancesFrom(start[0])[start[1]]
	stepsLeft := stepBudget + 2*s.size
	maxDistanceLists := max(distanceBudget/s.size, 2)

	// stacks[i] holds the pairs whose shortest way has length shortest+i.
	stacks := [][]pairIndex{{0}}
	push := func(pair pairIndex, length int32) {
		i := int(length - shortest)
		for i >= len(stacks) {
			stacks = append(stacks, nil)
		}
		stacks[i] = append(stacks[i], pair)
	}
	for i := 0; i < len(stacks); i++ {
		length := shortest + int32(i)
		for len(stacks[i]) > 0 {
			s.r.Stop.Poll()
			if stepsLeft < 0 || len(s.distances) > maxDistanceLists {
				s.incompleteAt = length
				return
			}
			top := len(stacks[i]) - 1
			pair := stacks[i][top]
			stacks[i] = stacks[i][:top]
			stepsLeft -= s.advance(pair, length, push)
		}
	}
}

// advance records a pair whose tips have met. For any other it pushes each next
// move, with the length of the shortest way that the move leads to; length is
// that of the pair itself. It returns the steps that it took.
func (s *Search) advance(at pairIndex, length int32, push func(pairIndex, int32)) int {
	pair := s.pairs[at]
	if pair.tip[0] == pair.tip[1] {
		// The lines meet at each member of a couple. Only the first counts.
		w := s.wayOf(at)
		if w.ancestors[0] == pair.tip[0] {
			s.ways = append(s.ways, w)
		}
		return len(s.parents[pair.belowTip[0]])
	}
	side := 0
	if pair.tip[1] < pair.tip[0] {
		side = 1
	}
	parents := s.parents[pair.tip[side]]
	if len(parents) == 1 { // the only move is the best one, and needs no distances
		push(s.move(at, side, parents[0]), length)
		return 1
	}
	distances := s.distancesFrom(pair.tip[1-side])
	for _, parent := range slices.Backward(parents) {
		if rest := distances[parent]; rest < unrelated {
			push(s.move(at, side, parent), pair.length[0]+pair.length[1]+1+rest)
		}
	}
	return len(parents)
}

// move adds the pair that takes one line of another up to a parent.
func (s *Search) move(from pairIndex, side int, parent person) pairIndex {
	next := s.pairs[from]
	next.previous = from
	next.belowTip[side] = next.tip[side]
	next.tip[side] = parent
	next.length[side]++
	s.pairs = append(s.pairs, next)
	return pairIndex(len(s.pairs) - 1)
}

// addShortest records one way of the least length, without a search.
func (s *Search) addShortest() {
	var distances [2][]int32
	var below [2][]person
	for side, start := range s.pairs[0].tip {
		distances[side], below[side] = s.distancesUp(start)
	}
	var top person
	for p := range s.positions {
		if distances[0][p]+distances[1][p] < distances[0][top]+distances[1][top] {
			top = person(p)
		}
	}
	var at pairIndex
	for side, start := range s.pairs[0].tip {
		var line []person
		for p := top; p != start; p = below[side][p] {
			line = append(line, p)
		}
		for _, p := range slices.Backward(line) {
			at = s.move(at, side, p)
		}
	}
	s.ways = append(s.ways, s.wayOf(at))
}
