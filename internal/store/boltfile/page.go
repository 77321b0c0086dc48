package boltfile

import (
	"bytes"
	"encoding/binary"
	"sort"
)

// bbolt trusts its pages: a damaged one makes it fault, loop or overflow the
// stack. Reads therefore descend the tree here, with every bound checked.

const (
	pageSize    = 4096
	pageHeader  = 16
	elementSize = 16
	bucketSize  = 16 // a bucket's value: root page, sequence, then an inline page
	maxHeight   = 16 // far above any real tree, and the end of a loop

	branchPage   = 0x01
	leafPage     = 0x02
	metaPage     = 0x04
	freelistPage = 0x10

	bucketElement = 0x01
)

// bbolt writes its structures in the machine's byte order.
var native = binary.NativeEndian

type pageID uint64

// A page is the bytes of one page and its overflow, or of an inline page.
type page []byte

func (p page) id() pageID       { return pageID(native.Uint64(p)) }
func (p page) flags() uint16    { return native.Uint16(p[8:]) }
func (p page) count() int       { return int(native.Uint16(p[10:])) }
func (p page) overflow() uint64 { return uint64(native.Uint32(p[12:])) }

// An element is one entry of a branch or a leaf.
type element struct {
	key, value []byte
	child      pageID // in a branch
	bucket     bool   // in a leaf
}

// element returns entry i of a page whose element table is in bounds, and
// whether its key and value are too.
func (p page) element(i int) (element, bool) {
	at := pageHeader + i*elementSize
	raw := p[at : at+elementSize]
	var e element
	var valueSize uint64
	if p.flags() == branchPage {
		e.child = pageID(native.Uint64(raw[8:]))
	} else {
		e.bucket = native.Uint32(raw) == bucketElement
		valueSize = uint64(native.Uint32(raw[12:]))
		raw = raw[4:]
	}
	key := uint64(at) + uint64(native.Uint32(raw))
	value := key + uint64(native.Uint32(raw[4:]))
	if value+valueSize > uint64(len(p)) {
		return element{}, false
	}
	e.key, e.value = p[key:value], p[value:value+valueSize]
	return e, true
}

// isNode reports whether p is a branch or a leaf whose element table fits.
func (p page) isNode() bool {
	if len(p) < pageHeader || pageHeader+p.count()*elementSize > len(p) {
		return false
	}
	return p.flags() == leafPage || p.flags() == branchPage && p.count() > 0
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

// A tree is the used part of the map, as one commit left it.
type tree struct {
	data []byte
	root pageID
	// strict checks whole pages on the way down, as bbolt is about to read
	// all of them.
	strict bool
}

func (t *tree) pages() pageID { return pageID(len(t.data) / pageSize) }

func (t *tree) page(id pageID) (page, error) {
	if id < 2 || id >= t.pages() {
		return nil, damaged("page %d is outside the file", id)
	}
	p := page(t.data[id*pageSize:])
	if p.id() != id || p.overflow() >= uint64(t.pages()-id) {
		return nil, damaged("page %d has a bad header", id)
	}
	return p[:(p.overflow()+1)*pageSize], nil
}

// find descends from p to the leaf element with the given key. The element's
// key is nil if there is none.
func (t *tree) find(p page, key []byte) (element, error) {
	for range maxHeight {
		if !p.isNode() || t.strict && !p.isSorted() {
			return element{}, damaged("a page of the tree is malformed")
		}
		above := sort.Search(p.count(), func(i int) bool {
			e, _ := p.element(i)
			return bytes.Compare(e.key, key) > 0
		})
		if p.count() == 0 {
			return element{}, nil
		}
		e, ok := p.element(max(above-1, 0))
		switch {
		case !ok:
			return element{}, damaged("an entry of page %d lies outside it", p.id())
		case p.flags() == leafPage && bytes.Equal(e.key, key):
			return e, nil
		case p.flags() == leafPage:
			return element{}, nil
		}
		var err error
		if p, err = t.page(e.child); err != nil {
			return element{}, err
		}
	}
	return element{}, damaged("the pages of the tree form a loop")
}

// top returns the top page of the bucket that e describes.
func (t *tree) top(e element) (page, error) {
	if !e.bucket || len(e.value) < bucketSize {
		return nil, damaged("bucket %q is malformed", e.key)
	}
	if id := pageID(native.Uint64(e.value)); id != 0 {
		return t.page(id)
	}
	inline := page(e.value[bucketSize:])
	if !inline.isNode() || inline.flags() != leafPage {
		return nil, damaged("bucket %q is malformed", e.key)
	}
	return inline, nil
}

// bucket returns the top page of a bucket, or nil if there is none.
func (t *tree) bucket(name []byte) (page, error) {
	root, err := t.page(t.root)
	if err != nil {
		return nil, err
	}
	e, err := t.find(root, name)
	if err != nil || e.key == nil {
		return nil, err
	}
	return t.top(e)
}

// get returns the value of a key, or nil if there is none.
func (t *tree) get(k Key) ([]byte, error) {
	top, err := t.bucket(k.bucket())
	if err != nil || top == nil {
		return nil, err
	}
	key := k.bytes()
	e, err := t.find(top, key[:])
	return e.value, err
}
