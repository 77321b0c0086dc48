package layout

import (
	"slices"

	"github.com/lcadb/lcadb/internal/store/chunk"
)

// A chainTable is a hash table in which many positions may share a tag. An item of
// its heads is a u32: the number of its chain's first entry plus one, or 0. The chain
// of a tag is its home slot. An entry is:
//
//	0  u32  a tag
//	4  u32  a position
//	8  u32  the number of the next entry plus one, which is lower, or 0 at the end
//
// Entries are never deleted, so whoever finds one checks it against the record.
type chainTable struct {
	heads, entries *chunk.Column
	of             string // what it holds, for messages
}

const (
	chainPosAt     = 4
	chainNextAt    = 8
	chainEntrySize = 12

	// A table is made with two entries to a chain, and made again at four.
	freshChainLength   = 2
	longestChainLength = 4
)

func (t chainTable) chains() uint32 { return uint32(t.heads.Len() / listHeadSize) }
func (t chainTable) len() uint32    { return uint32(t.entries.Len() / chainEntrySize) }

// find returns the vertices that are entered under a tag, in rising order.
func (t chainTable) find(r *Reader, tag uint32) (found []Pos) {
	if t.chains() == 0 {
		return nil
	}
	above := t.len() + 1
	for n := le.Uint32(at(t.heads, homeSlot(tag, t.chains()), listHeadSize)); n != 0; {
		r.Stop.Poll()
		if n >= above {
			chunk.Failf("a chain of %s does not lead to earlier entries", t.of)
		}
		entry := at(t.entries, n-1, chainEntrySize)
		if p := posAt(entry, chainPosAt); le.Uint32(entry) == tag && !r.Retired(p) {
			found = append(found, p)
		}
		above = n
		n = le.Uint32(entry[chainNextAt:])
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// add enters keys. It leaves the table with at least one chain.
func (t chainTable) add(keys ...Key) {
	first := t.len()
	for i, k := range keys {
		entry := edit(t.entries, first+uint32(i), chainEntrySize)
		le.PutUint32(entry, k.tag())
		le.PutUint32(entry[chainPosAt:], uint32(k.pos()))
	}
	if t.len()/longestChainLength >= t.chains() {
		t.rechain()
		return
	}
	for i, k := range keys {
		n := first + uint32(i)
		head := edit(t.heads, homeSlot(k.tag(), t.chains()), listHeadSize)
		copy(edit(t.entries, n, chainEntrySize)[chainNextAt:], head)
		le.PutUint32(head, n+1)
	}
}

// rechain links all the entries afresh, in as many chains as suit them.
func (t chainTable) rechain() {
	heads := make([]uint32, t.len()/freshChainLength+1)
	for n := range t.len() {
		entry := edit(t.entries, n, chainEntrySize)
		head := &heads[homeSlot(le.Uint32(entry), uint32(len(heads)))]
		le.PutUint32(entry[chainNextAt:], *head)
		*head = n + 1
	}
	t.heads.Reset()
	for i, head := range heads {
		le.PutUint32(edit(t.heads, uint32(i), listHeadSize), head)
	}
}

// verify abandons the read unless every entry is on its own chain.
func (t chainTable) verify(r *Reader) {
	heads := make([]uint32, t.chains())
	if len(heads) == 0 && t.entries.Len() > 0 {
		chunk.Failf("the table of %s has entries, but no chains", t.of)
	}
	for n := range t.len() {
		entry := at(t.entries, n, chainEntrySize)
		head := &heads[homeSlot(le.Uint32(entry), t.chains())]
		if le.Uint32(entry[chainNextAt:]) != *head || posAt(entry, chainPosAt) >= r.Count() {
			chunk.Failf("entry %d of the table of %s is out of place", n, t.of)
		}
		*head = n + 1
	}
	for i, head := range heads {
		if le.Uint32(at(t.heads, uint32(i), listHeadSize)) != head {
			chunk.Failf("chain %d of the table of %s has the wrong start", i, t.of)
		}
	}
}
