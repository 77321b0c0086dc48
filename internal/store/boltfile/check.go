package boltfile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"slices"
)

// The parts of a file that lie outside its sections, as reports name them.
const (
	MetaPart     = "meta"
	ManifestPart = "manifest"
	pagesPart    = "pages"
	freelistPart = "freelist"
)

// CheckPages reads the file once and reports each fault in bbolt's structures.
// Keys must be in order, and every page must be either reached once or free.
//
// The part is [MetaPart] if a commit may be lost, and otherwise "pages" or
// "freelist". The only error returned is that of the context.
func (tx *Tx) CheckPages(ctx context.Context, report func(part string, damage error)) error {
	c := &pageChecker{ctx: ctx, tree: &tx.tree, report: report, seen: make([]bool, tx.tree.pages())}
	c.checkMetas(tx.file)
	c.readAhead(tx.file.os)
	err := catchFaults(func() error {
		c.checkBuckets()
		return nil
	})
	if err != nil {
		c.fail(err)
	}
	if ctx.Err() == nil {
		c.checkFreePages(tx.file.os, tx.meta)
	}
	return ctx.Err()
}

// A pageChecker visits each page of a tree at most once.
type pageChecker struct {
	ctx    context.Context
	tree   *tree
	report func(part string, damage error)
	seen   []bool // by page
	// treeDamaged says that a fault has been reported which may hide pages or
	// buckets, so that their absence is no news.
	treeDamaged bool
}

func (c *pageChecker) fail(err error) {
	c.treeDamaged = true
	c.report(pagesPart, err)
}

func (c *pageChecker) checkMetas(f *File) {
	var part string
	err := f.readUntorn(func() (err error) {
		part, err = metaFault(f.os)
		return err
	})
	if err != nil {
		c.report(part, err)
	}

	var m meta
	err = f.readUntorn(func() (err error) {
		m, _, err = readMeta(f.os)
		return err
	})
	if err != nil && m.valid {
		c.fail(err) // the file is cut short
	}
}

// metaFault returns the first fault of the two meta pages, if they have one.
func metaFault(f *os.File) (part string, err error) {
	start, err := readPages(f, 0, metaPages)
	if err != nil || len(start) < metaPages*pageSize {
		return MetaPart, damaged("the meta pages cannot be read")
	}
	pages := [metaPages]page{start, start[pageSize:]}
	var commits [metaPages]uint64
	for id, p := range pages {
		m := parseMeta(p)
		if !m.valid {
			return MetaPart, damaged("meta page %d is damaged, so the last commit may be lost", id)
		}
		commits[id] = m.commit
	}
	if commits[0]+1 != commits[1] && commits[1]+1 != commits[0] {
		return MetaPart, damaged("the meta pages are of commits %d and %d, so the last commit may be lost", commits[0], commits[1])
	}
	for id, p := range pages {
		if p.id() != pageID(id) || p.kind() != metaPage || commits[id]%metaPages != uint64(id) {
			return pagesPart, damaged("page %d has a bad header", id)
		}
	}
	return "", nil
}

// readAhead brings the file into memory in large reads. The map is set for
// random access, and would fetch a cold file page by page.
func (c *pageChecker) readAhead(f *os.File) {
	buf := make([]byte, min(1<<20, len(c.tree.data)))
	for at := 0; at < len(c.tree.data) && c.ctx.Err() == nil; at += len(buf) {
		_, err := f.ReadAt(buf, int64(at))
		if err != nil && !errors.Is(err, io.EOF) {
			c.report(pagesPart, damaged("the bytes from %d cannot be read: %v", at, withoutPath(err)))
		}
	}
}

// checkBuckets checks the tree of buckets, and then each bucket.
func (c *pageChecker) checkBuckets() {
	var buckets []element
	c.checkSubtree(c.tree.root, keyRange{}, 0, func(e element) bool {
		buckets = append(buckets, e)
		return true
	})
	for _, name := range bucketNames {
		found := slices.ContainsFunc(buckets, func(e element) bool { return bytes.Equal(e.key, name) })
		if !found && !c.treeDamaged {
			c.fail(damaged("bucket %q is missing", name))
		}
	}
	for _, bucket := range buckets {
		c.checkBucket(bucket)
	}
}

// checkBucket checks the pages of one bucket. It may hold no other bucket, and
// the bucket of a section holds only keys of that section.
func (c *pageChecker) checkBucket(bucket element) {
	isSection := slices.ContainsFunc(bucketNames[:], func(name []byte) bool { return bytes.Equal(bucket.key, name) })
	belongs := func(e element) bool {
		switch {
		case e.isBucket:
			return false
		case !isSection:
			return true
		case len(e.key) != keySize:
			return false
		}
		key := Key(binary.BigEndian.Uint64(e.key))
		return bytes.Equal(key.bucket(), bucket.key)
	}

	root, err := c.tree.bucketRoot(bucket)
	if err != nil {
		c.fail(err)
		return
	}
	if id := bucket.rootID(); id != 0 {
		c.checkSubtree(id, keyRange{}, 0, belongs)
		return
	}
	sound := c.checkNode(root, keyRange{}, 0, belongs)
	if !sound {
		c.fail(damaged("bucket %.40q is malformed", bucket.key))
	}
}

// A keyRange is the keys from start up to, but not including, end. A nil end
// means no limit.
type keyRange struct{ start, end []byte }

func (r keyRange) contains(key []byte) bool {
	return bytes.Compare(key, r.start) >= 0 && (r.end == nil || bytes.Compare(key, r.end) < 0)
}

// checkSubtree checks a page at the given depth and all those below it. Each key
// must lie in keys, and each element of a leaf must pass accept.
func (c *pageChecker) checkSubtree(id pageID, keys keyRange, depth int, accept func(element) bool) {
	if c.ctx.Err() != nil {
		return
	}
	p, err := c.tree.page(id)
	if err != nil {
		c.fail(err)
		return
	}
	if depth == maxHeight {
		c.fail(damaged("page %d lies too deep in the tree", id))
		return
	}
	fresh := c.markSeen(id, p.overflow())
	if !fresh {
		c.fail(damaged("page %d is used twice", id))
		return
	}
	sound := c.checkNode(p, keys, depth, accept)
	if !sound {
		c.fail(damaged("page %d is malformed, or its keys are out of order", id))
	}
}

// checkNode reports whether a page is sound in itself, and checks its children.
func (c *pageChecker) checkNode(p page, keys keyRange, depth int, accept func(element) bool) bool {
	if !p.isNode() || !p.isSorted() || p.count() == 0 && depth > 0 {
		return false
	}
	sound := true
	for i := range p.count() {
		e, _ := p.element(i)
		sound = sound && keys.contains(e.key)
		if p.kind() == leafPage {
			accepted := accept(e)
			sound = sound && accepted
			continue
		}
		childKeys := keyRange{start: e.key, end: keys.end}
		if i+1 < p.count() {
			next, _ := p.element(i + 1)
			childKeys.end = next.key
		}
		c.checkSubtree(e.child, childKeys, depth+1, accept)
	}
	return sound
}

// markSeen marks a page and its overflow. It stops and reports false at one that
// is marked already.
func (c *pageChecker) markSeen(first pageID, overflow uint64) bool {
	last := first + pageID(overflow)
	for id := first; id <= last && id < c.tree.pages(); id++ {
		if c.seen[id] {
			return false
		}
		c.seen[id] = true
	}
	return true
}

// checkFreePages checks that the free pages are just those not seen in the tree.
func (c *pageChecker) checkFreePages(f *os.File, m meta) {
	free, overflow, err := readFreelist(f, m)
	if err != nil {
		c.report(freelistPart, err)
		return
	}
	fresh := c.markSeen(m.freelist, overflow)
	if !fresh {
		c.report(freelistPart, damaged("the list of free pages lies on a page in use"))
	}
	for _, id := range free {
		fresh := c.markSeen(id, 0)
		if !fresh {
			c.report(freelistPart, damaged("page %d is both free and in use", id))
		}
	}
	lost := slices.Index(c.seen[metaPages:], false)
	if lost >= 0 && !c.treeDamaged {
		c.report(freelistPart, damaged("page %d is neither free nor in use", metaPages+lost))
	}
}
