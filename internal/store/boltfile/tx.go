package boltfile

import (
	"unsafe"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/index"
)

// A Tx reads one commit. Goroutines may share it. The slices it returns lie in
// the map: they must not be changed, nor used after End.
type Tx struct {
	file     *File
	bolt     *bolt.Tx
	tree     tree
	meta     meta
	head     []byte
	versions versions
}

// Begin starts a transaction on the last commit.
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
	b, err := f.bolt.Begin(false)
	if err != nil {
		return nil, err
	}
	f.refs.Add(1)
	size := b.Size()
	if f.salvagedSize > 0 {
		size = min(size, f.salvagedSize)
	}
	return &Tx{file: f, bolt: b, tree: treeOf(b, size)}, nil
}

// readHead reads the head. It also copies the commit's meta page, which the
// second commit after this one will overwrite.
func (tx *Tx) readHead() error {
	return catchFaults(func() (err error) {
		commit := uint64(tx.bolt.ID())
		for id := range metaPages {
			m := parseMeta(tx.tree.data[id*pageSize:])
			if m.valid && m.commit == commit {
				tx.meta = m
			}
		}
		tx.head, tx.versions, err = tx.tree.head(commit)
		return err
	})
}

// treeOf returns the first size bytes of the map, as the tree that b sees.
func treeOf(b *bolt.Tx, size int64) tree {
	// The map is outside the Go heap, and does not move while b is open.
	address := b.DB().Info().Data
	start := *(**byte)(unsafe.Pointer(&address))
	return tree{data: unsafe.Slice(start, size), root: pageID(b.Cursor().Bucket().Root())}
}

// End finishes the transaction. Call it once.
func (tx *Tx) End() {
	// Neither failure could lose anything: the transaction only read.
	_ = tx.bolt.Rollback()
	_ = tx.file.release()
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
func (tx *Tx) Size() int64 { return tx.bolt.Size() }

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
