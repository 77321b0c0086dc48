package search

import (
	"math"
	"sync"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// A bfs is a breadth-first search upward from one vertex, its start.
type bfs struct {
	r       *layout.Reader
	steps   []uint32 // by position: the distance plus one, or 0 if not reached
	reached []Pos    // nearest first, so the start is at 0

	// The frontier is the vertices that were reached last.
	frontierAt       int // its index in reached
	frontierDistance uint32
	frontierMax      Pos // its highest position

	ruledOut int // how many of the other side's reached lowerBound need not read again
}

var bfsPool = sync.Pool{New: func() any { return new(bfs) }}

func newBFS(r *layout.Reader, start Pos) *bfs {
	s := bfsPool.Get().(*bfs)
	if len(s.steps) < int(r.Count()) {
		s.steps = make([]uint32, withHeadroom(r))
	}
	s.r = r
	s.reached = append(s.reached, start)
	s.steps[start] = 1
	s.frontierMax = start
	return s
}

func (s *bfs) release() {
	for _, p := range s.reached {
		s.steps[p] = 0
	}
	*s = bfs{steps: s.steps, reached: s.reached[:0]}
	bfsPool.Put(s)
}

func (s *bfs) frontier() []Pos { return s.reached[s.frontierAt:] }

// distance returns the length of a shortest path from a reached vertex down to
// the start.
func (s *bfs) distance(p Pos) int { return int(s.steps[p]) - 1 }

// expand moves the frontier up by one edge, leaving out positions below minPos.
func (s *bfs) expand(minPos Pos) {
	frontier := s.frontier()
	s.frontierAt = len(s.reached)
	s.frontierDistance++
	s.frontierMax = 0
	for _, p := range frontier {
		for parent := range ComponentParents(s.r, p).All {
			if parent >= minPos && s.steps[parent] == 0 {
				s.steps[parent] = s.frontierDistance + 1
				s.frontierMax = max(s.frontierMax, parent)
				s.reached = append(s.reached, parent)
			}
		}
	}
}

// expandTo expands until it has reached p, and reports whether it could.
func (s *bfs) expandTo(p, minPos Pos) bool {
	for s.steps[p] == 0 && len(s.frontier()) > 0 {
		s.expand(minPos)
	}
	return s.steps[p] != 0
}

// unreachable is the lower bound of a search that can find nothing more.
const unreachable = math.MaxInt64

// lowerBound returns the least sum of distances to the two starts that a common
// ancestor can have if s has not reached it yet.
//
// Such a vertex is at least one edge beyond s's frontier, and so has a lower
// position than frontierMax. Its distance from the other side is at least that
// of the nearest such vertex that the other side has reached or, if there is
// none, one more than that side's frontier.
func (s *bfs) lowerBound(other *bfs) int64 {
	if len(s.frontier()) == 0 {
		return unreachable
	}
	fromHere := int64(s.frontierDistance) + 1
	for ; s.ruledOut < len(other.reached); s.ruledOut++ {
		if p := other.reached[s.ruledOut]; p < s.frontierMax && s.steps[p] == 0 {
			return fromHere + int64(other.distance(p))
		}
	}
	if len(other.frontier()) == 0 {
		return unreachable
	}
	return fromHere + int64(other.frontierDistance) + 1
}

// expandToJunction returns the nearest junction of the starts of two searches,
// or noPos. It expands the side with the lesser lower bound, until neither side
// could even tie with the best junction so far.
func expandToJunction(a, b *bfs) Pos {
	if a.reached[0] == b.reached[0] {
		return a.reached[0]
	}
	best := noPos
	bestSum := int64(unreachable - 1)
	for {
		boundA := a.lowerBound(b)
		boundB := b.lowerBound(a)
		if min(boundA, boundB) > bestSum {
			return best
		}
		side, other := a, b
		if boundB < boundA {
			side, other = b, a
		}
		side.expand(0)
		for _, p := range side.frontier() {
			if other.steps[p] == 0 {
				continue
			}
			sum := int64(side.frontierDistance) + int64(other.distance(p))
			if sum < bestSum || sum == bestSum && a.r.Before(p, best) {
				best = p
				bestSum = sum
			}
		}
	}
}

// pathUpTo returns the canonical path from the start up to a reached vertex.
// Afterwards only the vertices on shortest paths to it still have distances.
func (s *bfs) pathUpTo(top Pos) []Pos {
	length := s.distance(top)
	closer := func(p, parent Pos) bool { return s.steps[parent] == s.steps[p]+1 }
	// Farthest first, forget each vertex from which no shortest path goes on.
	for i := len(s.reached) - 1; i > 0; i-- {
		p := s.reached[i]
		if p != top && (s.distance(p) >= length || firstParent(s.r, p, closer) == noPos) {
			s.steps[p] = 0
		}
	}
	return followParents(s.r, s.reached[0], length, closer)
}
