// Package chunk keeps columns, which are long arrays of bytes, as checksummed
// values of a file.
//
// A chunk is found and verified when it is first touched; from then on a read
// is arithmetic on a slice of the map. Accessors return no errors. On damage
// they panic with a value that [Catch] turns back into an error, so every
// entry point that reads defers Catch.
package chunk

import (
	"encoding/binary"
	"hash/crc32"
	"sync/atomic"

	"github.com/lcadb/lcadb/internal/store/boltfile"
)

const (
	// Size is the length of a chunk. Two fill eight pages of a bbolt leaf,
	// and every record width in use divides it.
	Size = 16320

	// A page of checksums is an array of u32, one for each chunk.
	sumSize        = 4
	sumsPerPage    = 1020
	sumsKey        = 1 << 32 // marks the key of a page of checksums
	cacheBlockSize = 256
)

// A Chunk is one piece of a column. It holds zeros past the column's end.
type Chunk = [Size]byte

// An Extent is what the manifest says of a column.
type Extent struct {
	Size int64 `msgpack:"size"`
	// Sums holds the checksum of each page of chunk checksums. So every byte
	// is tied to the manifest, and an older copy of a chunk cannot pass for it.
	// A zero, here or in a page, says that nothing is stored.
	Sums []uint32 `msgpack:"sums"`
}

// A cacheBlock holds the verified chunks of one stretch of a column. Blocks are
// allocated on first use, so a new view costs little however large the file is.
type cacheBlock [cacheBlockSize]atomic.Pointer[Chunk]

// A Column reads one column of one commit. Goroutines may share it until it is
// first written to.
type Column struct {
	cache []atomic.Pointer[cacheBlock]
	size  int64

	name  string
	key   boltfile.Key
	store *Store
	sums  []uint32
	edits
}

// Len returns the length in bytes.
func (c *Column) Len() int64 { return c.size }

// Chunks returns the number of chunks.
func (c *Column) Chunks() uint32 { return chunksIn(c.size) }

func chunksIn(size int64) uint32 { return uint32((size + Size - 1) / Size) }

// Chunk returns chunk i.
func (c *Column) Chunk(i uint32) *Chunk {
	if p := c.Cached(i); p != nil {
		return p
	}
	return c.fetch(i)
}

// Cached returns chunk i if it has been verified, and otherwise nil.
func (c *Column) Cached(i uint32) *Chunk {
	if n := uint(i / cacheBlockSize); n < uint(len(c.cache)) {
		if block := c.cache[n].Load(); block != nil {
			return block[i%cacheBlockSize].Load()
		}
	}
	return nil
}

// fetch verifies chunk i and caches it.
func (c *Column) fetch(i uint32) *Chunk {
	if i >= c.Chunks() {
		Failf("%s has no chunk %d", c.name, i)
	}
	p, _ := c.load(i)
	c.slot(i).Store(p)
	return p
}

// slot returns the cache entry of chunk i, allocating its block if need be.
func (c *Column) slot(i uint32) *atomic.Pointer[Chunk] {
	block := &c.cache[i/cacheBlockSize]
	if block.Load() == nil {
		block.CompareAndSwap(nil, new(cacheBlock))
	}
	return &block.Load()[i%cacheBlockSize]
}

// load returns the committed content of chunk i, and whether it is a copy.
func (c *Column) load(i uint32) (p *Chunk, copied bool) {
	stored := c.stored(i)
	patches := c.patches(i)
	if len(stored) == Size && patches == nil {
		return (*Chunk)(stored), false
	}
	p = new(Chunk)
	copy(p[:], stored)
	applyPatches(p, patches)
	return p, true
}

// patches returns what the tail holds for chunk i, or nil.
func (c *Column) patches(i uint32) []byte {
	if c.reset {
		return nil
	}
	return c.store.tail.find(c.key | boltfile.Key(i))
}

// stored returns the value of chunk i in the file, or nil if it has none.
func (c *Column) stored(i uint32) []byte {
	page := c.sumsPage(i / sumsPerPage)
	at := int(i%sumsPerPage) * sumSize
	if at+sumSize > len(page) {
		return nil
	}
	return c.get(c.key|boltfile.Key(i), binary.LittleEndian.Uint32(page[at:]), "chunk")
}

// sumsPage returns page n of the checksums, or nil if it is not stored.
func (c *Column) sumsPage(n uint32) []byte {
	if int(n) >= len(c.sums) {
		return nil
	}
	return c.get(c.key|sumsKey|boltfile.Key(n), c.sums[n], "checksum page")
}

// get returns the value under key, and abandons the read unless it has the
// checksum sum. It returns nil if sum is 0.
func (c *Column) get(key boltfile.Key, sum uint32, what string) []byte {
	if sum == 0 {
		return nil
	}
	value, err := c.store.tx.Get(key, func(value []byte) error {
		if len(value) > Size || checksum(key, value) != sum {
			return damaged("%s %d of %s is missing or fails its checksum", what, uint32(key), c.name)
		}
		return nil
	})
	if err != nil {
		panic(failure{err})
	}
	return value
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum returns a CRC-32C that is seeded by the key. It is never zero.
func checksum(key boltfile.Key, value []byte) uint32 {
	return max(crc32.Update(uint32(key>>32)^uint32(key), castagnoli, value), 1)
}

// Bytes returns n bytes from offset off. They lie in the map unless they span
// chunks; then they are copied, into *scratch if that is not nil.
func (c *Column) Bytes(off int64, n int, scratch *[]byte) []byte {
	if n == 0 {
		return nil
	}
	if at := int(uint64(off) % Size); at+n <= Size {
		return c.Chunk(uint32(uint64(off) / Size))[at : at+n : at+n]
	}
	return c.gather(off, n, scratch)
}

// gather copies bytes that span chunks.
func (c *Column) gather(off int64, n int, scratch *[]byte) []byte {
	if n < 0 || off+int64(n) > c.size {
		Failf("a reference runs past the end of %s", c.name)
	}
	if scratch == nil {
		scratch = new([]byte)
	}
	if cap(*scratch) < n {
		*scratch = make([]byte, n)
	}
	b := (*scratch)[:n]
	for done := 0; done < n; {
		at := off + int64(done)
		done += copy(b[done:], c.Chunk(uint32(at / Size))[at%Size:])
	}
	return b
}
