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

// Open makes c the column whose keys begin as key does.
func (s *Store) Open(c *Column, name string, key boltfile.Key, e Extent) {
	if e.Size < 0 || e.Size > s.longestColumn() {
		Failf("the manifest gives %s an impossible size", name)
	}
	c.name, c.key, c.store, c.size, c.sums = name, key, s, e.Size, e.Sums
	c.shelves = make([]atomic.Pointer[shelf], (c.Chunks()+shelfSize-1)/shelfSize)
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
	tail, small := s.nextTail()
	for _, c := range s.columns {
		if !small {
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
	add := func(e entry) bool {
		if len(e.patches) > 0 {
			next, size = append(next, e), size+entryHeader+len(e.patches)
		}
		return len(next) <= maxTailChunks && size <= maxTailBytes
	}
	for _, c := range s.columns {
		for _, e := range s.tail.of(c) {
			if c.dirty[uint32(e.key)] == nil && !add(e) {
				return nil, false
			}
		}
		for i, p := range c.dirty {
			if !add(entry{c.key | boltfile.Key(i), diff(c.stored(i), p)}) {
				return nil, false
			}
		}
	}
	return next.encode(), true
}
