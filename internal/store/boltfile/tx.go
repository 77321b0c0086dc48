package boltfile

import (
	"io/fs"

	"github.com/lcadb/lcadb/index"
)

// A Tx reads one commit. Goroutines may share it. The slices it returns lie in
// the map: they must not be changed, nor used after End.
type Tx struct {
	file     *File
	mapping  *mapping
	pinned   bool
	tree     tree
	meta     meta
	head     []byte
	versions versions
}

// Begin starts a transaction on the last commit. The file must not be closed.
func (f *File) Begin() (*Tx, error) {
	tx, err := f.begin()
	return tx, WithPath(f.name, err)
}

func (f *File) begin() (*Tx, error) {
	tx, err := f.beginWithoutHead()
	if err != nil {
		return nil, err
	}
	if err := tx.readHead(); err != nil {
		tx.End()
		return nil, err
	}
	return tx, nil
}

func (f *File) beginWithoutHead() (*Tx, error) {
	m, err := f.pinNewest()
	if err != nil {
		return nil, err
	}
	tx := &Tx{file: f, pinned: true, meta: m}
	size, err := f.readableSize(m)
	if err == nil {
		tx.mapping, err = f.retain(size)
	}
	if err != nil {
		tx.Unpin()
		return nil, err
	}
	tx.tree = tree{data: tx.mapping.data[:size], root: m.root}
	return tx, nil
}

// readableSize returns the bytes of a commit that are in the file: all of them,
// unless it is being salvaged.
func (f *File) readableSize(m meta) (int64, error) {
	size := int64(m.pages) * pageSize
	if !f.salvaging {
		return size, nil
	}
	info, err := f.os.Stat()
	if err != nil {
		return 0, err
	}
	if info.Size() < minPages*pageSize {
		return 0, damaged("the file is cut short: %d of %d bytes", info.Size(), size)
	}
	return min(size, info.Size()/pageSize*pageSize), nil
}

func (tx *Tx) readHead() error {
	return catchFaults(func() (err error) {
		tx.head, tx.versions, err = tx.tree.head(tx.meta.commit)
		return err
	})
}

// End finishes the transaction. Call it once.
func (tx *Tx) End() {
	tx.Unpin()
	tx.file.mu.Lock()
	defer tx.file.mu.Unlock()
	tx.mapping.release()
	_ = tx.file.release() // the file was only read
}

// Head returns the head of the commit, verified.
func (tx *Tx) Head() []byte { return tx.head }

// Version returns the format of the file.
func (tx *Tx) Version() int { return int(tx.versions.write) }

// Writable returns [index.ErrNewerFormat] if this release can read the file but
// would lose something of it by writing.
func (tx *Tx) Writable() error {
	if tx.versions.write > index.Version {
		return WithPath(tx.file.name, newerFormat("writing", tx.versions.write))
	}
	return nil
}

// Size returns the bytes of the file that are in use or free for reuse.
func (tx *Tx) Size() int64 { return int64(tx.meta.pages) * pageSize }

// Stat describes the file as it is now, whatever has become of its path.
func (tx *Tx) Stat() (fs.FileInfo, error) { return tx.file.os.Stat() }

// Get returns the value of a key, provided that verify accepts it. A missing
// value is passed to verify as nil. A damaged page, or a memory fault while
// verify runs, is returned as [index.ErrCorrupt].
func (tx *Tx) Get(k Key, verify func([]byte) error) ([]byte, error) {
	var value []byte
	err := catchFaults(func() (err error) {
		value, err = tx.tree.get(k)
		if err != nil {
			return err
		}
		return verify(value)
	})
	if err != nil {
		return nil, WithPath(tx.file.name, err)
	}
	return value, nil
}
