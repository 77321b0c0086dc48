// Package boltfile is the bbolt file under a database: its locks, its pages,
// its head, and its atomic replacement. No other package uses bbolt.
package boltfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"syscall"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/lcadb/lcadb/index"
)

// A File is an open, locked and mapped database file.
type File struct {
	name   string // as the caller gave it
	path   string // absolute, so that it survives a change of folder
	os     *os.File
	bolt   *bolt.DB
	mapped int64 // bytes of address space, when writable
	cutAt  int64 // where a salvaged file ends, whatever its meta page says
	vetted bool  // the free pages are known to be out of use
	doubt  error // why no further commit is safe

	refs    atomic.Int32 // one until Close, and one for each open Tx
	closing sync.Once
}

// The sizes of a writable file's map, a hook on its handle, and the calls that
// replace it. Tests change them.
var (
	largeMap   int64 = 64 << 30
	smallMap   int64 = 16 << 20
	onOpen           = func(*bolt.DB) {}
	syncFile         = (*os.File).Sync
	renameFile       = os.Rename
)

// Open opens an existing file in time independent of its size. Readers share
// a file and a writer has it alone; otherwise the error is [index.ErrLocked].
func Open(path string, writable bool) (*File, error) {
	f, err := open(path, writable)
	return f, about(path, err)
}

func about(name string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "database", Path: name, Err: err}
}

func open(name string, writable bool) (*File, error) {
	f, err := openMapped(name, writable, generousMap)
	if errors.Is(err, syscall.ENOMEM) && writable {
		f, err = openMapped(name, writable, false)
	}
	if err != nil {
		return nil, err
	}
	tx, err := f.begin()
	if err == nil {
		if writable {
			err = unwrapPath(tx.Writable())
		}
		tx.End()
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

func openMapped(name string, writable, generous bool) (*File, error) {
	flag, advice := os.O_RDONLY, writerAdvice
	if writable {
		flag, advice = os.O_RDWR, holderAdvice
	}
	held, err := acquire(name, flag, advice)
	if err != nil {
		return nil, err
	}
	m, lone, err := vet(held)
	if err == nil && lone {
		err = damaged("a meta page is damaged, so the last commit may be lost")
	}
	if err == nil && writable {
		_, _, err = freePages(held, m)
	}
	if err != nil {
		return nil, errors.Join(err, held.Close())
	}
	if !writable {
		return adopt(name, held, bolt.Options{ReadOnly: true})
	}
	// Growing a map waits for every reader, so leave room and never grow it.
	room := max(smallMap, 2*int64(m.pages)*pageSize)
	if generous {
		room = max(largeMap, room)
	}
	if room != int64(int(room)) {
		return nil, errors.Join(fmt.Errorf("%w: the file is too large for this address space", index.ErrLimit), held.Close())
	}
	return adopt(name, held, bolt.Options{InitialMmapSize: int(room)})
}

// adopt gives a locked file to bbolt, which closes it on failure.
func adopt(name string, held *os.File, opts bolt.Options) (*File, error) {
	path, err := filepath.Abs(name)
	if err == nil {
		err = handOver(held)
	}
	if err != nil {
		return nil, errors.Join(err, held.Close())
	}
	opts.OpenFile = func(string, int, os.FileMode) (*os.File, error) { return held, nil }
	opts.Timeout, opts.PageSize, opts.NoStatistics = lockWait, pageSize, opts.ReadOnly
	b, err := bolt.Open(name, 0, &opts)
	if errors.Is(err, bolterrors.ErrTimeout) {
		return nil, fmt.Errorf("%w: %s", index.ErrLocked, holderAdvice)
	}
	if err != nil {
		return nil, err
	}
	onOpen(b)
	f := &File{name: name, path: path, os: held, bolt: b, mapped: int64(opts.InitialMmapSize)}
	f.refs.Store(1)
	return f, nil
}

// Close gives the file up. It does not wait: the lock and the map go when the
// last transaction ends.
func (f *File) Close() (err error) {
	f.closing.Do(func() { err = f.release() })
	return err
}

func (f *File) release() error {
	if f.refs.Add(-1) > 0 {
		return nil
	}
	return f.bolt.Close()
}

// Replaced reports whether the path now names another file, or none.
func (f *File) Replaced() bool { return !names(f.path, f.os) }
