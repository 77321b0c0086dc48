// Package heap is a binary heap of integers, for the inner loops of searches.
// Unlike container/heap it makes no calls through an interface and allocates
// nothing for a key. A caller packs its priority into the high bits of a key and
// its item into the low ones.
package heap

// Min is a heap that gives up its least key first. The zero value is empty.
type Min struct {
	keys []uint64 // the children of key i are keys 2i+1 and 2i+2
}

// Len returns the number of keys.
func (h *Min) Len() int { return len(h.keys) }

// Reset empties the heap and keeps its memory.
func (h *Min) Reset() { h.keys = h.keys[:0] }

// Peek returns the least key. The heap must not be empty.
func (h *Min) Peek() uint64 { return h.keys[0] }

// Push adds a key.
func (h *Min) Push(key uint64) {
	h.keys = append(h.keys, key)
	keys := h.keys
	i := len(keys) - 1
	for i > 0 && keys[(i-1)/2] > key {
		keys[i] = keys[(i-1)/2]
		i = (i - 1) / 2
	}
	keys[i] = key
}

// Pop removes and returns the least key. The heap must not be empty.
func (h *Min) Pop() uint64 {
	keys := h.keys
	n := len(keys) - 1
	least, last := keys[0], keys[n]
	// Sink the last key from the top. It also stays at keys[n], so every child
	// below n has a sibling to compare with.
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if keys[child+1] < keys[child] {
			child++
		}
		if last <= keys[child] {
			break
		}
		keys[i] = keys[child]
		i = child
	}
	keys[i] = last
	h.keys = h.keys[:n]
	return least
}
