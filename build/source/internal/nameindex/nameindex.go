// Package nameindex finds names in a list that its caller keeps.
package nameindex

import "github.com/cespare/xxhash/v2"

// An Index leads from a name to its place in a list, by linear probing. Unlike a
// map it holds no pointers and grows without reading the names again, so that a
// name costs little more in a long list than in a short one. The zero Index is
// empty.
type Index struct {
	slots []slot
	len   int
}

// A slot holds the hash of a name and its place, counted from 1.
type slot struct{ hash, place uint32 }

func hashOf(name string) uint32 { return uint32(xxhash.Sum64String(name)) } //nolint:gosec // half is enough

// Find returns the place of a name. nameAt returns the name at a place.
func (x *Index) Find(name string, nameAt func(int) string) (place int, found bool) {
	if x.len == 0 {
		return 0, false
	}
	hash, mask := hashOf(name), len(x.slots)-1
	for i := int(hash>>1) & mask; x.slots[i].place != 0; i = (i + 1) & mask {
		if s := x.slots[i]; s.hash == hash && nameAt(int(s.place-1)) == name {
			return int(s.place - 1), true
		}
	}
	return 0, false
}

// Add enters a name, which must be new.
func (x *Index) Add(name string, place int) {
	x.len++
	if 4*x.len > 3*len(x.slots) {
		old := x.slots
		x.slots = make([]slot, max(16, 2*len(old)))
		for _, s := range old {
			if s.place != 0 {
				x.put(s)
			}
		}
	}
	x.put(slot{hashOf(name), uint32(place + 1)}) //nolint:gosec // memory runs out first
}

func (x *Index) put(s slot) {
	mask := len(x.slots) - 1
	i := int(s.hash>>1) & mask
	for x.slots[i].place != 0 {
		i = (i + 1) & mask
	}
	x.slots[i] = s
}
