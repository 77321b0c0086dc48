package boltfile

import (
	"bytes"
	"sort"
)

// maxHeight is far above the height of any real tree. It ends the descent of one
// whose pages form a loop.
const maxHeight = 16

// A tree is the used part of the map, as one commit left it.
//
// It has two levels of B+tree. The first maps the name of each bucket to this
// value, which leads to the second:
//
//	offset  size
//	     0     8  root page of the bucket, or 0 if that is inline
//	     8     8  bbolt's sequence number, unused
//	    16        the inline page, if any
type tree struct {
	data []byte
	root pageID
	// strict makes a descent check each page whole, because bbolt is about to
	// read all of it.
	strict bool
}

const inlinePageAt = 16

// pages returns the number of pages.
func (t *tree) pages() pageID { return pageID(len(t.data) / pageSize) }

// page returns a page other than a meta page, with its overflow.
func (t *tree) page(id pageID) (page, error) {
	if id < metaPages || id >= t.pages() {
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
		if p.count() == 0 {
			return element{}, nil
		}
		firstGreater := sort.Search(p.count(), func(i int) bool {
			e, _ := p.element(i)
			return bytes.Compare(e.key, key) > 0
		})
		e, ok := p.element(max(firstGreater-1, 0))
		switch {
		case !ok:
			return element{}, damaged("an entry of page %d lies outside it", p.id())
		case p.kind() == leafPage && bytes.Equal(e.key, key):
			return e, nil
		case p.kind() == leafPage:
			return element{}, nil
		}
		child, err := t.page(e.child)
		if err != nil {
			return element{}, err
		}
		p = child
	}
	return element{}, damaged("the pages of the tree form a loop")
}

// bucketRoot returns the root page of the bucket that e describes.
func (t *tree) bucketRoot(e element) (page, error) {
	if !e.isBucket || len(e.value) < inlinePageAt {
		return nil, damaged("bucket %q is malformed", e.key)
	}
	if id := e.rootID(); id != 0 {
		return t.page(id)
	}
	inline := page(e.value[inlinePageAt:])
	if !inline.isNode() || inline.kind() != leafPage {
		return nil, damaged("bucket %q is malformed", e.key)
	}
	return inline, nil
}

// rootID returns the number of a bucket's root page, or 0 if that is inline.
func (e element) rootID() pageID { return pageID(native.Uint64(e.value)) }

// bucket returns the root page of the named bucket, or nil if there is none.
func (t *tree) bucket(name []byte) (page, error) {
	root, err := t.page(t.root)
	if err != nil {
		return nil, err
	}
	e, err := t.find(root, name)
	if err != nil || e.key == nil {
		return nil, err
	}
	return t.bucketRoot(e)
}

// get returns the value of a key, or nil if there is none.
func (t *tree) get(k Key) ([]byte, error) {
	root, err := t.bucket(k.bucket())
	if err != nil || root == nil {
		return nil, err
	}
	key := k.bytes()
	e, err := t.find(root, key[:])
	return e.value, err
}
