package heap

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMinMatchesASortedList(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var h Min
	for round := range 40 {
		h.Reset()
		var sorted []uint64
		for range 300 {
			if len(sorted) == 0 || rng.IntN(5) < 3 {
				key := rng.Uint64() >> (round % 2 * 60) // every other round has many equal keys
				h.Push(key)
				sorted = append(sorted, key)
				slices.Sort(sorted)
				continue
			}
			peeked := h.Peek()
			popped := h.Pop()
			if peeked != sorted[0] || popped != sorted[0] || h.Len() != len(sorted)-1 {
				t.Fatalf("peeked %d and popped %d, leaving %d keys; the keys were %v", peeked, popped, h.Len(), sorted)
			}
			sorted = sorted[1:]
		}
	}
}
