package peer

import (
	"math/bits"

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// A Counter counts the ancestors that only one of two vertices has. Such a walk
// visits most of the ranks it passes, so its queue is a bit for each rank,
// which beats a heap. It is not safe for concurrent use.
type Counter struct {
	*Walker
	sides []uint8  // by rank; all zero between queries
	queue []uint64 // likewise
}

// NewCounter lays g out in canonical order.
func NewCounter(g *gen.Graph) *Counter {
	return &Counter{New(g), make([]uint8, g.Len()), make([]uint64, g.Len()/64+1)}
}

// AheadBehind returns how many ancestors only a has, and how many only b has.
// It stops once all that is queued is common, and allocates nothing.
func (c *Counter) AheadBehind(a, b Rank) (ahead, behind int) {
	nodes := c.nodes
	sides, queue := c.sides, c.queue
	var seen [fromBoth + 1]int
	oneSided := 0     // queued vertices that only one side has reached
	last := max(a, b) // the highest rank queued so far
	reach := func(r Rank, side uint8) {
		old := sides[r]
		sides[r] = old | side
		queue[uint32(r)/64] |= 1 << (uint32(r) % 64)
		oneSided += isOneSided(old|side) - isOneSided(old)
		last = max(last, r)
	}
	reach(a, fromA)
	reach(b, fromB)
	word := int(min(a, b)) / 64
	for oneSided > 0 {
		for queue[word] == 0 {
			word++
		}
		r := word*64 + bits.TrailingZeros64(queue[word])
		queue[word] &= queue[word] - 1
		side, nd := sides[r]&fromBoth, &nodes[r]
		seen[side]++
		oneSided -= isOneSided(side)
		if nd.parent != None {
			reach(nd.parent, side)
		}
		for i := nd.start; i < nd.end; i++ {
			reach(c.others[i], side)
		}
	}
	clear(sides[min(a, b) : last+1])
	clear(queue[word : last/64+1])
	return seen[fromA], seen[fromB]
}

func isOneSided(side uint8) int { return int((side ^ side>>1) & 1) }
