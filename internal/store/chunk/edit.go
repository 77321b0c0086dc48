package chunk

import (
	"encoding/binary"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/lcadb/lcadb/internal/store/boltfile"
)

// edits is the uncommitted state of a column.
type edits struct {
	dirty   map[uint32]*Chunk // edited copies, by chunk number
	written map[uint32]uint32 // checksums of the chunks handed out to be stored
	reset   bool              // Reset has discarded the committed content

	last      *Chunk // the dirty chunk that was edited last
	lastIndex uint32
}

// Grow extends the column with zeros to at least size bytes.
func (c *Column) Grow(size int64) {
	if size <= c.size {
		return
	}
	c.size = size
	for len(c.cache)*cacheBlockSize < int(chunksIn(size)) {
		c.cache = append(c.cache, atomic.Pointer[cacheBlock]{})
	}
}

// Reset empties the column.
func (c *Column) Reset() {
	c.cache = nil
	c.size = 0
	c.sums = nil
	c.edits = edits{reset: true}
}

// Edit returns the n bytes at off for writing, growing the column to hold
// them. They must lie in one chunk.
func (c *Column) Edit(off int64, n int) []byte {
	c.Grow(off + int64(n))
	i, at := uint32(uint64(off)/Size), int(uint64(off)%Size)
	if c.last == nil || c.lastIndex != i {
		c.last = c.editable(i)
		c.lastIndex = i
	}
	return c.last[at : at+n]
}

// editable returns a private copy of chunk i, which reads now see too.
func (c *Column) editable(i uint32) *Chunk {
	if p := c.dirty[i]; p != nil {
		return p
	}
	p, copied := c.load(i)
	if !copied {
		clone := *p
		p = &clone
	}
	if c.dirty == nil {
		c.dirty = map[uint32]*Chunk{}
	}
	c.dirty[i] = p
	c.slot(i).Store(p)
	return p
}

// Write adds b at the end.
func (c *Column) Write(b []byte) {
	for len(b) > 0 {
		n := min(len(b), Size-int(c.size%Size))
		copy(c.Edit(c.size, n), b)
		b = b[n:]
	}
}

// Append adds b at the end and returns its offset. It first skips to the next
// chunk if that keeps b in one piece, so that reading it copies nothing.
func (c *Column) Append(b []byte) int64 {
	if room := Size - int(c.size%Size); len(b) > room && len(b) <= Size {
		c.Grow(c.size + int64(room))
	}
	off := c.size
	c.Write(b)
	return off
}

// Flush hands over the full chunks of a new file's column, to be stored and
// forgotten. They must not be read or edited again.
func (c *Column) Flush() (puts []boltfile.Put) {
	for i := range c.dirty {
		if int64(i+1)*Size <= c.size {
			puts = append(puts, c.put(i))
			c.slot(i).Store(nil)
			delete(c.dirty, i)
		}
	}
	c.last = nil
	return puts
}

// put returns the write that stores dirty chunk i, and notes its checksum.
func (c *Column) put(i uint32) boltfile.Put {
	length := min(Size, c.size-int64(i)*Size)
	p := boltfile.Put{Key: c.key | boltfile.Key(i), Value: c.dirty[i][:length]}
	if c.written == nil {
		c.written = map[uint32]uint32{}
	}
	c.written[i] = checksum(p.Key, p.Value)
	return p
}

// fold appends the puts that store every change of the column, its part of
// the tail included.
func (c *Column) fold(puts []boltfile.Put) []boltfile.Put {
	for _, e := range c.store.tail.of(c) {
		c.editable(uint32(e.key))
	}
	for i := range c.dirty {
		puts = append(puts, c.put(i))
	}
	return c.putSums(puts)
}

// putSums appends the puts that store the checksum pages of the written chunks,
// and updates c.sums to match.
func (c *Column) putSums(puts []boltfile.Put) []boltfile.Put {
	pages := map[uint32][]byte{}
	for _, i := range slices.Sorted(maps.Keys(c.written)) {
		n, at := i/sumsPerPage, int(i%sumsPerPage)*sumSize
		page, ok := pages[n]
		if !ok {
			page = slices.Clone(c.sumsPage(n))
		}
		page = append(page, make([]byte, max(0, at+sumSize-len(page)))...)
		binary.LittleEndian.PutUint32(page[at:], c.written[i])
		pages[n] = page
	}
	c.sums = slices.Clone(c.sums)
	for n, page := range pages {
		key := c.key | sumsKey | boltfile.Key(n)
		c.sums = append(c.sums, make([]uint32, max(0, int(n)+1-len(c.sums)))...)
		c.sums[n] = checksum(key, page)
		puts = append(puts, boltfile.Put{Key: key, Value: page})
	}
	return puts
}
