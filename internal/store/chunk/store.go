package chunk

import (
	"sync/atomic"

	"github.com/lcadb/lcadb/internal/store/boltfile"
)

// maxColumn is the most bytes that a reference can address.
const maxColumn = 1 << 40

// A Store is the columns of one commit.
type Store struct {
	tx      *boltfile.Tx
	tail    tail
	columns []*Column
}

// NewStore reads the commit of tx, whose head carries the given tail. With a
// nil tx it is the store of a new file.
func NewStore(tx *boltfile.Tx, tail []byte) *Store {
	return &Store{tx: tx, tail: parseTail(tail)}
}

// Open sets c up to read the column whose first chunk has the given key.
func (s *Store) Open(c *Column, name string, key boltfile.Key, e Extent) {
	if e.Size < 0 || e.Size > s.longestColumn() {
		Failf("the manifest gives %s an impossible size", name)
	}
	c.name = name
	c.key = key
	c.store = s
	c.size = e.Size
	c.sums = e.Sums
	c.cache = make([]atomic.Pointer[cacheBlock], (c.Chunks()+cacheBlockSize-1)/cacheBlockSize)
	s.columns = append(s.columns, c)
}

// longestColumn bounds a column by what the file and the tail can hold. Those
// with chunks left out are shorter than the column of vertices, which has none.
func (s *Store) longestColumn() int64 {
	if s.tx == nil {
		return maxColumn
	}
	return min(maxColumn, s.tx.Size()+maxTailChunks*Size)
}

// Finish ends the store's use. It returns what a commit of its edits must
// write: the extents of the columns in the order opened, a tail, and values.
func (s *Store) Finish() (extents []Extent, tail []byte, puts []boltfile.Put) {
	tail, fits := s.nextTail()
	for _, c := range s.columns {
		if !fits {
			puts = c.fold(puts)
		}
		extents = append(extents, Extent{Size: c.size, Sums: c.sums})
	}
	return extents, tail, puts
}

// nextTail returns a tail that holds all the edits, if they fit one.
func (s *Store) nextTail() ([]byte, bool) {
	if s.tx == nil {
		return nil, false
	}
	var next tail
	size := 0
	add := func(e entry) {
		if len(e.patches) > 0 {
			next = append(next, e)
			size += entryHeader + len(e.patches)
		}
	}
	tooLong := func() bool { return len(next) > maxTailChunks || size > maxTailBytes }
	for _, c := range s.columns {
		for _, e := range s.tail.of(c) {
			if c.dirty[uint32(e.key)] == nil {
				add(e)
			}
		}
		for i, p := range c.dirty {
			add(entry{c.key | boltfile.Key(i), diff(c.stored(i), p)})
			if tooLong() {
				return nil, false // without comparing the other chunks
			}
		}
	}
	if tooLong() {
		return nil, false
	}
	return next.encode(), true
}
