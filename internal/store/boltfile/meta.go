package boltfile

import (
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"os"

	"github.com/lcadb/lcadb/index"
)

// A meta is the content of a meta page. There are two, and each commit ends by
// overwriting the older one.
//
//	offset  size
//	     0     4  magic number
//	     4     4  bbolt's format version
//	     8     4  page size
//	    12     4  flags, unused
//	    16    16  the tree of buckets: root page and sequence number
//	    32     8  first page of the freelist
//	    40     8  number of pages in use or free
//	    48     8  commit number
//	    56     8  FNV-1a checksum of all the above
type meta struct {
	valid    bool
	pageSize uint32
	root     pageID
	freelist pageID
	pages    pageID
	commit   uint64
}

const (
	metaVersionAt  = 4
	metaPageSizeAt = 8
	metaRootAt     = 16
	metaFreelistAt = 32
	metaPagesAt    = 40
	metaCommitAt   = 48
	metaChecksumAt = 56
	metaSize       = 64

	boltMagic   = 0xED0CDAED
	boltVersion = 2
	noFreelist  = ^pageID(0)
)

func parseMeta(p page) meta {
	if len(p) < pageHeaderSize+metaSize {
		return meta{}
	}
	m := p[pageHeaderSize : pageHeaderSize+metaSize]
	return meta{
		valid: native.Uint32(m) == boltMagic &&
			native.Uint32(m[metaVersionAt:]) == boltVersion &&
			native.Uint64(m[metaChecksumAt:]) == metaChecksum(m),
		pageSize: native.Uint32(m[metaPageSizeAt:]),
		root:     pageID(native.Uint64(m[metaRootAt:])),
		freelist: pageID(native.Uint64(m[metaFreelistAt:])),
		pages:    pageID(native.Uint64(m[metaPagesAt:])),
		commit:   native.Uint64(m[metaCommitAt:]),
	}
}

func metaChecksum(content []byte) uint64 {
	sum := fnv.New64a()
	_, _ = sum.Write(content[:metaChecksumAt]) // a hash never fails
	return sum.Sum64()
}

// pageFor returns m as meta page id. It is the inverse of parseMeta.
func (m meta) pageFor(id pageID) page {
	p := make(page, pageSize)
	p.setHeader(id, metaPage)
	content := p[pageHeaderSize:]
	native.PutUint32(content, boltMagic)
	native.PutUint32(content[metaVersionAt:], boltVersion)
	native.PutUint32(content[metaPageSizeAt:], pageSize)
	native.PutUint64(content[metaRootAt:], uint64(m.root))
	native.PutUint64(content[metaFreelistAt:], uint64(m.freelist))
	native.PutUint64(content[metaPagesAt:], uint64(m.pages))
	native.PutUint64(content[metaCommitAt:], m.commit)
	native.PutUint64(content[metaChecksumAt:], metaChecksum(content))
	return p
}

// readPages reads n pages, starting at first. It returns fewer at the file's end.
func readPages(f *os.File, first pageID, n int) ([]byte, error) {
	buf := make([]byte, n*pageSize)
	got, err := f.ReadAt(buf, int64(first)*pageSize)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return buf[:got], err
}

// readMeta returns the newest valid meta page, and reports whether the other one
// is damaged. The page may be valid even if there is an error.
//
// It finds the files that bbolt would mishandle. bbolt initialises an empty
// file, faults on a truncated one, and falls back silently from a damaged meta
// page to the commit before.
func readMeta(f *os.File) (newest meta, otherDamaged bool, err error) {
	info, err := f.Stat()
	if err != nil {
		return meta{}, false, err
	}
	if !info.Mode().IsRegular() {
		return meta{}, false, errNotRegular
	}
	if info.Size() == 0 {
		return meta{}, false, fmt.Errorf("%w: the file is empty", index.ErrNotDatabase)
	}
	start, err := readPages(f, 0, metaPages)
	if err != nil {
		return meta{}, false, err
	}
	// A writer lengthens the file before it writes a meta page, so only a length
	// taken after the read is sure to cover the commit.
	info, err = f.Stat()
	if err != nil {
		return meta{}, false, err
	}

	newest = parseMeta(start)
	other := parseMeta(start[min(pageSize, len(start)):])
	if !newest.valid || other.valid && other.commit > newest.commit {
		newest, other = other, newest
	}
	switch {
	case !newest.valid && looksLikeBolt(f):
		err = damaged("both meta pages are damaged")
	case !newest.valid, newest.pageSize != pageSize, newest.freelist == noFreelist:
		err = index.ErrNotDatabase
	case newest.pages > pageID(info.Size()/pageSize) || newest.pages < minPages:
		err = damaged("the file is cut short: %d of %d bytes", info.Size(), newest.pages*pageSize)
	}
	return newest, !other.valid, err
}

// readSoundMeta is readMeta, but takes a damaged meta page for an error.
func readSoundMeta(f *os.File) (meta, error) {
	m, otherDamaged, err := readMeta(f)
	if err == nil && otherDamaged {
		err = damaged("a meta page is damaged, so the last commit may be lost")
	}
	return m, err
}

// looksLikeBolt reports whether the start of a file shows any sign of bbolt's
// pages. It reads one page first, which settles it for a sound file.
func looksLikeBolt(f *os.File) bool {
	const magicEnd = pageHeaderSize + metaVersionAt
	for _, n := range []int{1, 32} {
		rest, _ := readPages(f, 0, n) // what could not be read shows no sign
		for id := pageID(0); len(rest) >= magicEnd; id++ {
			if looksLikePage(rest, id) {
				return true
			}
			rest = rest[min(pageSize, len(rest)):]
		}
	}
	return false
}

// looksLikePage reports whether p has the magic number or the header that bbolt
// would give to page id.
func looksLikePage(p page, id pageID) bool {
	if id < metaPages && native.Uint32(p[pageHeaderSize:]) == boltMagic {
		return true
	}
	switch p.kind() {
	case metaPage, leafPage, branchPage, freelistPage:
		return id > 0 && p.id() == id // an id of zero is too common to be a sign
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
	return looksLikeBolt(f)
}
