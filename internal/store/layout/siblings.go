package layout

import (
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/record"
)

// SiblingGroups groups the positions in use so that all of a group have the same
// parents and are alike in being selfed. It returns each position's group, and
// the first member of each group. Full siblings are mostly put together, though
// not always, at far less cost than Parents for each position.
func (r *Reader) SiblingGroups() (groups []uint32, firsts []Pos) {
	const slotBits = 12
	var recent [1 << slotBits]struct {
		parents uint64 // two distinct positions, so never 0
		group   uint32
	}
	const pairSize = 2 * posSize
	selfed := record.Traits(0, true)
	n := r.Count()
	groups = make([]uint32, n)
	var lists window
	for p := Pos(0); p < n; {
		r.Stop.Poll()
		for v := r.vertex(p); len(v) >= vertexSize && p < n; v, p = v[vertexSize:], p+1 {
			if v[flagsAt]&retiredFlag != 0 {
				continue
			}
			if list := ref(le.Uint64(v[parentsAt:])); list.length() == pairSize && v[flagsAt]&selfed == 0 {
				var parents uint64
				if at := uint64(list.offset() - lists.start); at <= chunk.Size-pairSize && lists.chunk != nil {
					parents = le.Uint64(lists.chunk[at:])
				} else {
					parents = le.Uint64(r.Parents(p))
					lists = windowAt(&r.col[colParents], list.offset())
				}
				slot := &recent[parents*0x9e3779b97f4a7c15>>(64-slotBits)] // Fibonacci hashing
				if slot.parents == parents && parents != 0 {
					groups[p] = slot.group
					continue
				}
				slot.parents = parents
				slot.group = uint32(len(firsts))
			}
			groups[p] = uint32(len(firsts))
			firsts = append(firsts, p)
		}
	}
	return groups, firsts
}

// A window is a chunk of a column, and the offset at which it starts.
type window struct {
	chunk *chunk.Chunk
	start int64
}

func windowAt(c *chunk.Column, offset int64) window {
	return window{c.Chunk(uint32(offset / chunk.Size)), offset - offset%chunk.Size}
}
