package draft

import (
	"hash/maphash"
	"math/bits"
	"strings"
)

// A Node numbers a name that a draft has met.
type Node int32

// NoNode stands for no name.
const NoNode Node = -1

// The parts of a textRef.
const (
	lengthBits = 16
	offsetBits = 20
	blockShift = lengthBits + offsetBits
	maxLength  = 1<<lengthBits - 1
	maxBlock   = 1 << offsetBits
)

// A texts stores strings end to end in a few large blocks. Ten million of them
// then cost the collector nothing, and pin none of their sources.
type texts struct {
	blocks []string
	open   strings.Builder
}

// A textRef is a block number, an offset and a length, in 28, 20 and 16 bits.
// The zero value is the empty string.
type textRef uint64

func (t *texts) add(s string) textRef {
	if s == "" {
		return 0
	}
	if t.open.Len()+len(s) > min(t.open.Cap(), maxBlock) {
		size := min(max(2*t.open.Cap(), 256, len(s)), maxBlock)
		t.open.Reset()
		t.open.Grow(size)
		t.blocks = append(t.blocks, "")
	}
	block, off := len(t.blocks)-1, t.open.Len()
	t.open.WriteString(s)
	t.blocks[block] = t.open.String()
	return textRef(block)<<blockShift | textRef(off)<<lengthBits | textRef(len(s))
}

func (t *texts) get(r textRef) string {
	if r == 0 {
		return ""
	}
	offset := r >> lengthBits & (maxBlock - 1)
	return t.blocks[r>>blockShift][offset:][:r&maxLength]
}

// A nameTable finds nodes by name. It is a hash table with linear probing. A
// slot has 32 bits of the hash in its high half and the node plus one in its low
// half. An empty slot is zero.
type nameTable struct {
	seed  maphash.Seed
	slots []uint64
}

// find returns the node of a name, or NoNode. To insert a missing name, store
// tag combined with its node in the returned slot.
func (d *Draft) find(name string) (n Node, slot int, tag uint64) {
	t := &d.table
	tag = maphash.String(t.seed, name) >> 32 << 32
	for slot = t.home(tag); t.slots[slot] != 0; slot = (slot + 1) & (len(t.slots) - 1) {
		if s := t.slots[slot]; s>>32 == tag>>32 && d.Name(Node(uint32(s)-1)) == name {
			return Node(uint32(s) - 1), slot, tag
		}
	}
	return NoNode, slot, tag
}

// Unseal makes the names of a sealed draft searchable again. The draft still
// cannot be changed.
func (d *Draft) Unseal() {
	if d.table.slots != nil {
		return
	}
	d.table.slots = make([]uint64, 2<<bits.Len(uint(d.nodes.len)))
	for n := range d.Len() {
		_, slot, tag := d.find(d.Name(n))
		d.table.slots[slot] = tag | uint64(n+1)
	}
}

// home returns the slot at which probing starts for a tag or a slot's value.
func (t *nameTable) home(s uint64) int { return int(s >> 32 * uint64(len(t.slots)) >> 32) }

// grow doubles the table. Slots keep their order, so it works in one sweep.
func (t *nameTable) grow() {
	old := t.slots
	t.slots = make([]uint64, 2*len(old))
	for _, s := range old {
		if s == 0 {
			continue
		}
		slot := t.home(s)
		for t.slots[slot] != 0 {
			slot = (slot + 1) & (len(t.slots) - 1)
		}
		t.slots[slot] = s
	}
}
