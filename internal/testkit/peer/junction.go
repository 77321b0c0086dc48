package peer

import (
	"math"

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// A side is one breadth-first search of the two.
type side struct {
	queue   []Rank
	end     int   // of the queue
	front   int   // where the frontier begins
	level   int32 // its distance
	deepest Rank  // its least rank
	passed  int   // vertices of the other side that this one cannot meet anew
}

// A stop is a vertex. Its 16 bytes hold all that the search needs of it, unless
// it has several parents.
type stop struct {
	steps  [2]int32 // from each side, plus one; 0 between queries
	parent Rank     // the first, or None
	others int32    // where the rest begin, ended by None; 0 if there are none
}

// A Searcher finds nearest junctions by searching upward from both vertices,
// the more promising side first, until neither can match the best. It is not
// safe for concurrent use.
type Searcher struct {
	*Walker
	stops []stop
	rest  []Rank
	sides [2]side
}

// NewSearcher lays g out in canonical order.
func NewSearcher(g *gen.Graph) *Searcher {
	s := &Searcher{Walker: New(g), stops: make([]stop, g.Len()), rest: []Rank{None}}
	for r, n := range s.nodes {
		s.stops[r].parent = n.parent
		if n.start < n.end {
			s.stops[r].others = int32(len(s.rest))
			s.rest = append(append(s.rest, s.others[n.start:n.end]...), None)
		}
	}
	s.sides[0].queue, s.sides[1].queue = make([]Rank, g.Len()), make([]Rank, g.Len())
	return s
}

const never = math.MaxInt32

// Junction returns the nearest junction and its distance to each vertex, or
// None and zeros. It allocates nothing.
func (s *Searcher) Junction(a, b Rank) (best Rank, toA, toB int) {
	if a == b {
		return a, 0, 0
	}
	for i, r := range [2]Rank{a, b} {
		s.sides[i] = side{queue: s.sides[i].queue, end: 1, deepest: r}
		s.sides[i].queue[0], s.stops[r].steps[i] = r, 1
	}
	// A key has a sum of distances in its high half and a rank in its low half, so
	// the least key is the answer.
	key := int64(never-1) << 32
	for {
		i := 0
		bound, second := s.bound(0), s.bound(1)
		if second < bound {
			i = 1
			bound, second = second, bound
		}
		if bound > int32(key>>32) {
			break
		}
		// The other side's bound only grows, so this one may rise up to it.
		for key = s.rise(i, key); s.bound(i) <= min(second, int32(key>>32)); {
			key = s.rise(i, key)
		}
	}
	best = None
	if key>>32 != never-1 {
		best = Rank(key)
		toA, toB = int(s.stops[best].steps[0]-1), int(s.stops[best].steps[1]-1)
	}
	for _, x := range s.sides {
		for _, r := range x.queue[:x.end] {
			s.stops[r].steps = [2]int32{}
		}
	}
	return best, toA, toB
}

// bound returns the least sum of a common ancestor that side i has not reached.
func (s *Searcher) bound(i int) int32 {
	x, y := &s.sides[i&1], &s.sides[^i&1]
	if x.front == x.end {
		return never
	}
	for ; x.passed < y.end; x.passed++ {
		if r := y.queue[x.passed]; r > x.deepest && s.stops[r].steps[i&1] == 0 {
			return x.level + s.stops[r].steps[^i&1]
		}
	}
	if y.front == y.end {
		return never
	}
	return x.level + y.level + 2
}

// rise takes side i up one level, and returns the least key so far.
func (s *Searcher) rise(i int, key int64) int64 {
	x, stops := &s.sides[i&1], s.stops
	queue, end, level, deepest := x.queue, x.end, x.level+1, Rank(never)
	for _, r := range queue[x.front:end] {
		next := stops[r].others
		for parent := stops[r].parent; parent != None; parent, next = s.rest[next], next+1 {
			if steps := &stops[parent].steps; steps[i&1] == 0 {
				steps[i&1], queue[end], deepest = level+1, parent, min(deepest, parent)
				end++
				if steps[^i&1] != 0 {
					key = min(key, int64(level+steps[^i&1]-1)<<32|int64(parent))
				}
			}
		}
	}
	x.front, x.end, x.level, x.deepest = x.end, end, level, deepest
	return key
}
