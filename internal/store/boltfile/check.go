package boltfile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"slices"
	"time"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/index"
)

// The parts of a file that lie outside its sections.
const (
	metaPart     = "meta"
	pagesPart    = "pages"
	freelistPart = "freelist"
	manifestPart = "manifest"
)

// Salvage opens for reading what is left of a file that [Open] may refuse: the
// commit of its newest sound meta page. The transaction holds the file until it
// ends. If no commit can be read it is nil, and the damage has gone to report
// as [Tx.CheckPages] describes. The error is never for damage.
func Salvage(ctx context.Context, path string, report func(part string, damage error)) (*Tx, error) {
	tx, err := salvage(ctx, path, report)
	return tx, about(path, err)
}

func salvage(ctx context.Context, path string, report func(string, error)) (*Tx, error) {
	held, err := acquire(path, os.O_RDONLY, writerAdvice)
	if err != nil {
		return nil, err
	}
	m, _, err := vet(held)
	if err != nil && !errors.Is(err, index.ErrCorrupt) {
		return nil, errors.Join(err, held.Close())
	}
	info, statErr := held.Stat()
	switch {
	case statErr != nil:
		return nil, errors.Join(statErr, held.Close())
	case !m.valid:
		report(metaPart, err)
		return nil, held.Close()
	case info.Size() < 4*pageSize || m.pages < 4 || m.pages > maxPages:
		report(pagesPart, err)
		report(manifestPart, damaged("the manifest is missing"))
		return nil, held.Close()
	}
	f, err := adopt(path, held, bolt.Options{ReadOnly: true})
	if err != nil {
		return nil, err
	}
	defer f.Close()
	f.cutAt = info.Size() / pageSize * pageSize
	tx, err := f.beginHeadless()
	if err != nil {
		return nil, err
	}
	if err = tx.readHead(); err == nil {
		return tx, nil
	}
	defer tx.End()
	if !errors.Is(err, index.ErrCorrupt) {
		return nil, err
	}
	defer report(manifestPart, err)
	return nil, tx.CheckPages(ctx, report)
}

// CheckPages reads the file once and reports each fault of its container: in
// the part "meta" if a commit may be lost, and otherwise in "pages" or
// "freelist". Every page must be reached once or be free, and keys must be in
// order. The error is that of the context.
func (tx *Tx) CheckPages(ctx context.Context, report func(part string, damage error)) error {
	w := &walk{ctx: ctx, tree: &tx.tree, report: report, seen: make([]bool, tx.tree.pages())}
	w.metas(tx.file)
	w.readAhead(tx.file.os)
	if err := guard(func() error { w.buckets(); return nil }); err != nil {
		w.fail(err)
	}
	if ctx.Err() == nil {
		w.freelist(tx.file.os, tx.meta)
	}
	return ctx.Err()
}

// A walk visits each page of a tree at most once.
type walk struct {
	ctx    context.Context
	tree   *tree
	report func(string, error)
	seen   []bool // by page
	broken bool   // so pages are out of reach for a known reason
}

func (w *walk) fail(err error) {
	w.broken = true
	w.report(pagesPart, err)
}

func (w *walk) metas(f *File) {
	part, err := checkMetas(f.os)
	// A commit of this process may have been writing one.
	for try := 0; err != nil && f.mapped > 0 && try < 5; try++ {
		time.Sleep(2 * time.Millisecond)
		part, err = checkMetas(f.os)
	}
	if err != nil {
		w.report(part, err)
	}
	if m, _, err := vet(f.os); err != nil && m.valid {
		w.fail(err)
	}
}

func checkMetas(f *os.File) (part string, err error) {
	start, err := readPages(f, 0, 2)
	if err != nil || len(start) < 2*pageSize {
		return metaPart, damaged("the meta pages cannot be read")
	}
	pages := [2]page{start, start[pageSize:]}
	for id, p := range pages {
		if !parseMeta(p).valid {
			return metaPart, damaged("meta page %d is damaged, so the last commit may be lost", id)
		}
	}
	if a, b := parseMeta(pages[0]).commit, parseMeta(pages[1]).commit; max(a, b)-min(a, b) != 1 {
		return metaPart, damaged("the meta pages are of commits %d and %d, so the last commit may be lost", a, b)
	}
	for id, p := range pages {
		if p.id() != pageID(id) || p.flags() != metaPage || parseMeta(p).commit%2 != uint64(id) {
			return pagesPart, damaged("page %d has a bad header", id)
		}
	}
	return "", nil
}

// readAhead brings the file into memory in large reads. The map is set for
// random access, and would fetch a cold file page by page.
func (w *walk) readAhead(f *os.File) {
	buf := make([]byte, min(1<<20, len(w.tree.data)))
	for at := 0; at < len(w.tree.data) && w.ctx.Err() == nil; at += len(buf) {
		if _, err := f.ReadAt(buf, int64(at)); err != nil && !errors.Is(err, io.EOF) {
			w.report(pagesPart, damaged("the bytes from %d cannot be read: %v", at, unwrapPath(err)))
		}
	}
}

// buckets walks the tree of buckets, and then each of them.
func (w *walk) buckets() {
	var buckets []element
	w.descend(w.tree.root, span{}, 0, func(e element) bool {
		buckets = append(buckets, e)
		return true
	})
	for _, name := range bucketNames {
		if !w.broken && !slices.ContainsFunc(buckets, func(e element) bool { return bytes.Equal(e.key, name) }) {
			w.fail(damaged("bucket %q is missing", name))
		}
	}
	for _, b := range buckets {
		ours := slices.ContainsFunc(bucketNames[:], func(name []byte) bool { return bytes.Equal(b.key, name) })
		belongs := func(e element) bool {
			return !e.bucket && (!ours || len(e.key) == 8 && bytes.Equal(Key(binary.BigEndian.Uint64(e.key)).bucket(), b.key))
		}
		top, err := w.tree.top(b)
		if err != nil {
			w.fail(err)
		} else if id := pageID(native.Uint64(b.value)); id != 0 {
			w.descend(id, span{}, 0, belongs)
		} else if !w.node(top, span{}, 0, belongs) {
			w.fail(damaged("bucket %.40q is malformed", b.key))
		}
	}
}

// A span is the keys from one up to another, which is nil for no limit.
type span struct{ from, below []byte }

func (s span) has(key []byte) bool {
	return bytes.Compare(key, s.from) >= 0 && (s.below == nil || bytes.Compare(key, s.below) < 0)
}

// descend walks the subtree at a page, and passes its entries to accept.
func (w *walk) descend(id pageID, keys span, height int, accept func(element) bool) {
	p, err := w.tree.page(id)
	switch {
	case w.ctx.Err() != nil:
	case err != nil:
		w.fail(err)
	case height == maxHeight:
		w.fail(damaged("page %d lies too deep in the tree", id))
	case !w.claim(id, p.overflow()):
		w.fail(damaged("page %d is used twice", id))
	case !w.node(p, keys, height, accept):
		w.fail(damaged("page %d is malformed, or its keys are out of order", id))
	}
}

// node reports whether a page is sound in itself, and walks its children.
func (w *walk) node(p page, keys span, height int, accept func(element) bool) bool {
	if !p.isNode() || !p.isSorted() || p.count() == 0 && height > 0 {
		return false
	}
	sound := true
	for i := range p.count() {
		e, _ := p.element(i)
		sound = sound && keys.has(e.key)
		if p.flags() == leafPage {
			sound = accept(e) && sound
			continue
		}
		child := span{e.key, keys.below}
		if i+1 < p.count() {
			next, _ := p.element(i + 1)
			child.below = next.key
		}
		w.descend(e.child, child, height+1, accept)
	}
	return sound
}

// claim marks a page and its overflow, up to the first that is marked already.
func (w *walk) claim(id pageID, overflow uint64) bool {
	for last := id + pageID(overflow); id <= last && id < w.tree.pages(); id++ {
		if w.seen[id] {
			return false
		}
		w.seen[id] = true
	}
	return true
}

// freelist checks that the free pages are those that the walk has not met.
func (w *walk) freelist(f *os.File, m meta) {
	free, overflow, err := freePages(f, m)
	if err != nil {
		w.report(freelistPart, err)
		return
	}
	if !w.claim(m.freelist, overflow) {
		w.report(freelistPart, damaged("the list of free pages lies on a page in use"))
	}
	for _, id := range free {
		if !w.claim(id, 0) {
			w.report(freelistPart, damaged("page %d is both free and in use", id))
		}
	}
	if lost := slices.Index(w.seen[2:], false); lost >= 0 && !w.broken {
		w.report(freelistPart, damaged("page %d is neither free nor in use", lost+2))
	}
}
