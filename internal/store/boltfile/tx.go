package boltfile

import (
	"errors"
	"runtime"
	"runtime/debug"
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
	return tx, about(f.name, err)
}

func (f *File) begin() (*Tx, error) {
	tx, err := f.beginHeadless()
	if err != nil {
		return nil, err
	}
	if err := tx.readHead(); err != nil {
		tx.End()
		return nil, err
	}
	return tx, nil
}

func (f *File) beginHeadless() (*Tx, error) {
	b, err := f.bolt.Begin(false)
	if err != nil {
		return nil, err
	}
	f.refs.Add(1)
	size := b.Size()
	if f.cutAt > 0 {
		size = min(size, f.cutAt)
	}
	return &Tx{file: f, bolt: b, tree: treeOf(b, size)}, nil
}

// readHead reads the head, and the meta page before a later commit reuses it.
func (tx *Tx) readHead() error {
	return guard(func() (err error) {
		commit := uint64(tx.bolt.ID())
		for id := range 2 {
			if m := parseMeta(tx.tree.data[id*pageSize:]); m.valid && m.commit == commit {
				tx.meta = m
			}
		}
		tx.head, tx.versions, err = tx.tree.head(commit)
		return err
	})
}

func treeOf(b *bolt.Tx, size int64) tree {
	// The map is outside the Go heap and stays put while b is open.
	address := b.DB().Info().Data
	start := *(**byte)(unsafe.Pointer(&address))
	return tree{data: unsafe.Slice(start, size), root: pageID(b.Cursor().Bucket().Root())}
}

// End finishes the transaction. Call it once.
func (tx *Tx) End() {
	// Neither can lose anything: the transaction only read.
	_ = tx.bolt.Rollback()
	_ = tx.file.release()
}

// Head returns the head of the commit, verified.
func (tx *Tx) Head() []byte { return tx.head }

// Version returns the format of the file.
func (tx *Tx) Version() int { return int(tx.versions.write) }

// Writable is [index.ErrNewerFormat] if this release can read the file but would lose
// something of it by writing.
func (tx *Tx) Writable() error {
	if tx.versions.write > index.Version {
		return about(tx.file.name, newer("writing", tx.versions.write))
	}
	return nil
}

// Size returns the bytes of the file that are in use or free for reuse.
func (tx *Tx) Size() int64 { return tx.bolt.Size() }

// Get returns the value of a key, provided that verify accepts it. A missing
// or refused value is [index.ErrCorrupt], as is a memory fault while verify runs.
func (tx *Tx) Get(k Key, verify func([]byte) error) (value []byte, err error) {
	err = guard(func() error {
		if value, err = tx.tree.get(k); err != nil {
			return err
		}
		return verify(value)
	})
	if err != nil {
		return nil, about(tx.file.name, err)
	}
	return value, nil
}

// guard turns a fault or a panic of bbolt into index.ErrCorrupt.
func guard(f func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		r := recover()
		if r == nil {
			return
		}
		var fault runtime.Error
		if e, ok := r.(error); ok && errors.As(e, &fault) {
			err = damaged("the file could not be read: %v", fault)
		} else {
			err = damaged("the pages are inconsistent: %v", r)
		}
	}()
	return f()
}
