package boltfile

import (
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"os"

	"github.com/lcadb/lcadb/index"
)

const (
	boltMagic   = 0xED0CDAED
	boltVersion = 2
	metaSize    = 64
	maxPages    = 1 << 36 // more than bbolt can map
	noFreelist  = ^pageID(0)
	longList    = 0xFFFF // a freelist count that says the first id is the count
)

var errIrregular = fmt.Errorf("%w: it is not a regular file", index.ErrNotDatabase)

// A meta is one of the two pages that bbolt commits by, in turn.
type meta struct {
	valid    bool
	pageSize uint32
	freelist pageID
	pages    pageID
	commit   uint64
}

func parseMeta(p page) meta {
	if len(p) < pageHeader+metaSize {
		return meta{}
	}
	m := p[pageHeader : pageHeader+metaSize]
	sum := fnv.New64a()
	_, _ = sum.Write(m[:56]) // a hash never fails
	return meta{
		valid:    native.Uint32(m) == boltMagic && native.Uint32(m[4:]) == boltVersion && native.Uint64(m[56:]) == sum.Sum64(),
		pageSize: native.Uint32(m[8:]),
		freelist: pageID(native.Uint64(m[32:])),
		pages:    pageID(native.Uint64(m[40:])),
		commit:   native.Uint64(m[48:]),
	}
}

// readPages returns up to n pages from the given one, fewer at the file's end.
func readPages(f *os.File, from pageID, n int) ([]byte, error) {
	buf := make([]byte, n*pageSize)
	got, err := f.ReadAt(buf, int64(from)*pageSize)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return buf[:got], err
}

// vet refuses the files that bbolt would mishandle: it would initialise an
// empty one, fault on a truncated one, and fall back silently from a damaged
// meta page. It returns the newest valid meta page, and reports whether the
// other one is damaged.
func vet(f *os.File) (m meta, lone bool, err error) {
	info, err := f.Stat()
	if err != nil {
		return m, false, err
	}
	if !info.Mode().IsRegular() {
		return m, false, errIrregular
	}
	if info.Size() == 0 {
		return m, false, fmt.Errorf("%w: the file is empty", index.ErrNotDatabase)
	}
	start, err := readPages(f, 0, 2)
	if err != nil {
		return m, false, err
	}
	m, other := parseMeta(start), parseMeta(start[min(pageSize, len(start)):])
	if !m.valid || other.valid && other.commit > m.commit {
		m, other = other, m
	}
	switch {
	case !m.valid && hasPages(f):
		err = damaged("both meta pages are damaged")
	case !m.valid, m.pageSize != pageSize, m.freelist == noFreelist:
		err = index.ErrNotDatabase
	case m.pages > pageID(info.Size()/pageSize) || m.pages < 4:
		err = damaged("the file is cut short: %d of %d bytes", info.Size(), m.pages*pageSize)
	}
	return m, !other.valid, err
}

// freePages reads the freelist, which bbolt loads unchecked for writing.
func freePages(f *os.File, m meta) (free []pageID, overflow uint64, err error) {
	bad := damaged("the list of free pages is damaged")
	if m.freelist < 2 || m.freelist >= m.pages {
		return nil, 0, bad
	}
	p, err := readPages(f, m.freelist, 1)
	if err != nil {
		return nil, 0, err
	}
	head := page(p)
	if len(p) < pageSize || head.id() != m.freelist || head.flags() != freelistPage ||
		head.overflow() >= uint64(m.pages-m.freelist) || head.overflow() > uint64(m.pages)/256+1 {
		return nil, 0, bad
	}
	if p, err = readPages(f, m.freelist, int(head.overflow())+1); err != nil {
		return nil, 0, err
	}
	ids, count := p[pageHeader:], uint64(head.count())
	if count == longList {
		ids, count = ids[8:], native.Uint64(ids)
	}
	if count > uint64(len(ids)/8) {
		return nil, 0, bad
	}
	previous := pageID(1)
	for i := range count {
		id := pageID(native.Uint64(ids[i*8:]))
		if id <= previous || id >= m.pages {
			return nil, 0, bad
		}
		free, previous = append(free, id), id
	}
	return free, head.overflow(), nil
}

// hasPages reports whether a file shows any sign of bbolt's pages.
func hasPages(f *os.File) bool {
	for _, n := range []int{1, 32} {
		start, _ := readPages(f, 0, n) // what could not be read shows no sign
		for id := pageID(0); len(start) >= pageHeader+4; id++ {
			p := page(start)
			known := p.flags() == metaPage || p.flags() == leafPage || p.flags() == branchPage || p.flags() == freelistPage
			if id < 2 && native.Uint32(p[pageHeader:]) == boltMagic || id > 0 && p.id() == id && known {
				return true
			}
			start = start[min(pageSize, len(start)):]
		}
	}
	return false
}

// IsDatabase reports whether path is a regular file that looks like a
// database, sound or damaged. It takes no lock.
func IsDatabase(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	return hasPages(f)
}
