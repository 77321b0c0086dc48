package query

import (
	"math"
	"sync"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// outerParents returns the parents of the component that p stands for, each as
// the position that stands for its own. Distances count just these edges.
func outerParents(r *layout.Reader, p pos) layout.PosList {
	first, _ := r.Component(p)
	return r.DAGParents(first)
}

// A climb is a breadth-first search upward from one vertex.
type climb struct {
	r       *layout.Reader
	steps   []uint32 // by position, the distance plus one; all zero between climbs
	reached []pos    // nearest first
	level   uint32   // the distance of the frontier
	front   int      // where in reached the frontier begins
	highest pos      // no position of the frontier is greater
	passed  int      // how many of the other side's reached it can never meet anew
}

var climbs = sync.Pool{New: func() any { return new(climb) }}

func newClimb(r *layout.Reader, from pos) *climb {
	c := climbs.Get().(*climb)
	if len(c.steps) < int(r.Count()) {
		c.steps = make([]uint32, r.Count()+r.Count()/8)
	}
	c.r, c.reached, c.highest, c.steps[from] = r, append(c.reached, from), from, 1
	return c
}

func (c *climb) release() {
	for _, p := range c.reached {
		c.steps[p] = 0
	}
	*c = climb{steps: c.steps, reached: c.reached[:0]}
	climbs.Put(c)
}

func (c *climb) frontier() []pos { return c.reached[c.front:] }

// distance returns the length of a shortest path down from a reached vertex.
func (c *climb) distance(p pos) int { return int(c.steps[p]) - 1 }

// rise moves the frontier up one level, leaving out positions below floor.
func (c *climb) rise(floor pos) {
	frontier := c.frontier()
	c.front, c.level, c.highest = len(c.reached), c.level+1, 0
	for _, p := range frontier {
		for parent := range outerParents(c.r, p).All {
			if parent >= floor && c.steps[parent] == 0 {
				c.steps[parent], c.highest = c.level+1, max(c.highest, parent)
				c.reached = append(c.reached, parent)
			}
		}
	}
}

// riseTo climbs until it has reached p, and reports whether it could.
func (c *climb) riseTo(p, floor pos) bool {
	for c.steps[p] == 0 && len(c.frontier()) > 0 {
		c.rise(floor)
	}
	return c.steps[p] != 0
}

const never = math.MaxInt64

// bound returns a sum of distances that no common ancestor can beat if c has
// yet to reach it. Such a vertex lies at a lower position than c's frontier,
// so it is no nearer to the other side than the first of that kind there.
func (c *climb) bound(other *climb) int64 {
	if len(c.frontier()) == 0 {
		return never
	}
	for ; c.passed < len(other.reached); c.passed++ {
		if p := other.reached[c.passed]; p < c.highest && c.steps[p] == 0 {
			return int64(c.level) + int64(other.steps[p])
		}
	}
	if len(other.frontier()) == 0 {
		return never
	}
	return int64(c.level) + int64(other.level) + 2
}

// climbToJunction returns the nearest junction of the starts of two climbs, or
// noPos. The side with the better bound rises, until neither could even tie.
func climbToJunction(a, b *climb) pos {
	if a.reached[0] == b.reached[0] {
		return a.reached[0]
	}
	best, least := noPos, int64(never-1)
	for {
		side, other, bound := a, b, a.bound(b)
		if second := b.bound(a); second < bound {
			side, other, bound = b, a, second
		}
		if bound > least {
			return best
		}
		side.rise(0)
		for _, p := range side.frontier() {
			if other.steps[p] == 0 {
				continue
			}
			if sum := int64(side.level) + int64(other.distance(p)); sum < least || sum == least && a.r.Before(p, best) {
				best, least = p, sum
			}
		}
	}
}

// pathFrom returns the canonical path up from the climb's start to a reached
// vertex. It spoils the distances.
func (c *climb) pathFrom(top pos) []pos {
	// Farthest first, forget each vertex that lies on no shortest path.
	length := c.distance(top)
	leadsOn := func(p, parent pos) bool { return c.steps[parent] == c.steps[p]+1 }
	for i := len(c.reached) - 1; i > 0; i-- {
		p := c.reached[i]
		if p != top && (c.distance(p) >= length || firstParent(c.r, p, leadsOn) == noPos) {
			c.steps[p] = 0
		}
	}
	return stepUp(c.r, c.reached[0], length, leadsOn)
}
