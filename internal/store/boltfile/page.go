package boltfile

import (
	"bytes"
	"encoding/binary"
)

// bbolt writes its structures in the machine's byte order.
var native = binary.NativeEndian

// A pageID is the number of a page, which starts at pageID*pageSize.
type pageID uint64

const (
	pageSize = 4096

	// metaPages is the number of meta pages. They come first in the file.
	metaPages = 2
	// minPages counts those, a freelist and a root.
	minPages = 4
	// maxPages is more than bbolt can map.
	maxPages = 1 << 36
)

// A page is the bytes of one page with its overflow pages, or of a page that is
// stored inline in a bucket's value.
//
//	offset  size
//	     0     8  id, or 0 if inline
//	     8     2  kind
//	    10     2  count of elements
//	    12     4  number of overflow pages that follow
//	    16        the content
//
// A branch or a leaf is a node. Its content is a table of elements, followed by
// their keys and values.
type page []byte

const (
	pageKindAt     = 8
	pageCountAt    = 10
	pageOverflowAt = 12
	pageHeaderSize = 16
)

type pageKind uint16

const (
	branchPage   pageKind = 0x01
	leafPage     pageKind = 0x02
	metaPage     pageKind = 0x04
	freelistPage pageKind = 0x10
)

func (p page) id() pageID       { return pageID(native.Uint64(p)) }
func (p page) kind() pageKind   { return pageKind(native.Uint16(p[pageKindAt:])) }
func (p page) count() int       { return int(native.Uint16(p[pageCountAt:])) }
func (p page) overflow() uint64 { return uint64(native.Uint32(p[pageOverflowAt:])) }

func (p page) setHeader(id pageID, kind pageKind) {
	native.PutUint64(p, uint64(id))
	native.PutUint16(p[pageKindAt:], uint16(kind))
}

// An element is one entry of a node. Its row in the node's table is:
//
//	offset  in a branch       in a leaf
//	     0  key offset (4)    flags (4)
//	     4  key size (4)      key offset (4)
//	     8  child page (8)    key size (4)
//	    12                    value size (4)
//
// The key offset counts from the start of the row. The value follows the key.
type element struct {
	key, value []byte
	child      pageID // in a branch
	isBucket   bool   // in a leaf
}

const (
	branchKeyOffsetAt = 0
	branchKeySizeAt   = 4
	branchChildAt     = 8

	leafKeyOffsetAt = 4
	leafKeySizeAt   = 8
	leafValueSizeAt = 12

	elementSize = 16
	bucketFlag  = 0x01
)

// element returns entry i of a page for which isNode holds. It reports false if
// the key or the value lies outside the page.
func (p page) element(i int) (element, bool) {
	rowAt := pageHeaderSize + i*elementSize
	row := p[rowAt : rowAt+elementSize]

	var e element
	var keyOffset, keySize, valueSize uint32
	if p.kind() == branchPage {
		keyOffset = native.Uint32(row[branchKeyOffsetAt:])
		keySize = native.Uint32(row[branchKeySizeAt:])
		e.child = pageID(native.Uint64(row[branchChildAt:]))
	} else {
		e.isBucket = native.Uint32(row) == bucketFlag
		keyOffset = native.Uint32(row[leafKeyOffsetAt:])
		keySize = native.Uint32(row[leafKeySizeAt:])
		valueSize = native.Uint32(row[leafValueSizeAt:])
	}

	keyAt := uint64(rowAt) + uint64(keyOffset)
	valueAt := keyAt + uint64(keySize)
	end := valueAt + uint64(valueSize)
	if end > uint64(len(p)) {
		return element{}, false
	}
	e.key = p[keyAt:valueAt]
	e.value = p[valueAt:end]
	return e, true
}

// isNode reports whether p is a branch or a leaf whose table of elements fits.
func (p page) isNode() bool {
	if len(p) < pageHeaderSize || pageHeaderSize+p.count()*elementSize > len(p) {
		return false
	}
	return p.kind() == leafPage || p.kind() == branchPage && p.count() > 0
}

// isSorted reports whether every element of a node is in bounds and in order.
func (p page) isSorted() bool {
	var previous []byte
	for i := range p.count() {
		e, ok := p.element(i)
		if !ok || bytes.Compare(previous, e.key) >= 0 {
			return false
		}
		previous = e.key
	}
	return true
}
