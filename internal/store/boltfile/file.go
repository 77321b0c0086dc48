package boltfile

import (
	"errors"
	"fmt"
	"math"
	"os"
	"sync"
	"sync/atomic"
	"syscall"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/atomicfile"
)

// A File is an open, locked and mapped database file.
type File struct {
	name string // as the caller gave it, for messages
	path string // absolute, so that it survives a change of the working folder
	os   *os.File
	bolt *bolt.DB

	mapSize         int64 // bytes of address space, or 0 if the file is read-only
	salvagedSize    int64 // where a salvaged file ends, whatever its meta page says
	freelistChecked bool  // no free page is in use
	unconfirmed     error // the failed sync after which no commit is safe

	refs      atomic.Int32 // one until Close, and one for each open Tx
	closeOnce sync.Once
}

// Tests change these.
var (
	// The least size of a writable file's map, where address space is plentiful
	// and where it is not.
	largeMap int64 = 64 << 30
	smallMap int64 = 16 << 20

	onOpen = func(*bolt.DB) {}
)

// Open opens an existing file. Readers share a file, and a writer has it alone.
// If another handle is in the way, Open waits for lockWait and then returns
// [index.ErrLocked]. It reads the meta pages and the head, and a writer also
// reads the freelist.
func Open(path string, writable bool) (*File, error) {
	f, err := open(path, writable)
	return f, WithPath(path, err)
}

func open(name string, writable bool) (*File, error) {
	f, err := lockAndMap(name, writable, useLargeMap)
	if errors.Is(err, syscall.ENOMEM) && writable {
		f, err = lockAndMap(name, writable, false)
	}
	if err != nil {
		return nil, err
	}
	if err := f.checkHead(writable); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

// checkHead returns an error unless this release can use the last commit.
func (f *File) checkHead(writable bool) error {
	tx, err := f.begin()
	if err != nil {
		return err
	}
	defer tx.End()
	if !writable {
		return nil
	}
	return withoutPath(tx.Writable())
}

func lockAndMap(name string, writable, large bool) (*File, error) {
	flag := os.O_RDONLY
	reason := heldByWriter
	if writable {
		flag = os.O_RDWR
		reason = heldByAnyone
	}
	locked, err := openLocked(name, flag, reason)
	if err != nil {
		return nil, err
	}
	opts, err := boltOptions(locked, writable, large)
	if err != nil {
		return nil, errors.Join(err, locked.Close())
	}
	return openBolt(name, locked, opts)
}

// boltOptions checks what bbolt will read as it opens a file, and returns the
// options to open it with.
func boltOptions(locked *os.File, writable, large bool) (bolt.Options, error) {
	m, otherDamaged, err := readMeta(locked)
	if err != nil {
		return bolt.Options{}, err
	}
	if otherDamaged {
		return bolt.Options{}, damaged("a meta page is damaged, so the last commit may be lost")
	}
	if !writable {
		return bolt.Options{ReadOnly: true}, nil
	}
	if _, _, err := readFreelist(locked, m); err != nil {
		return bolt.Options{}, err
	}

	// Growing a map waits for every reader, so leave room and never grow it.
	size := max(smallMap, 2*int64(m.pages)*pageSize)
	if large {
		size = max(largeMap, size)
	}
	if size > math.MaxInt {
		return bolt.Options{}, fmt.Errorf("%w: the file is too large for this address space", index.ErrLimit)
	}
	return bolt.Options{InitialMmapSize: int(size)}, nil
}

// openBolt gives a locked file to bbolt. On failure the file is closed.
func openBolt(name string, locked *os.File, opts bolt.Options) (*File, error) {
	path, err := atomicfile.Absolute(name)
	if err == nil {
		err = yieldLockToBolt(locked)
	}
	if err != nil {
		return nil, errors.Join(err, locked.Close())
	}

	opts.OpenFile = func(string, int, os.FileMode) (*os.File, error) { return locked, nil }
	opts.Timeout = lockWait
	opts.PageSize = pageSize
	opts.NoStatistics = opts.ReadOnly
	b, err := bolt.Open(name, 0, &opts)
	if errors.Is(err, bolterrors.ErrTimeout) {
		return nil, lockedError(heldByAnyone)
	}
	if err != nil {
		return nil, err
	}
	onOpen(b)

	f := &File{name: name, path: path, os: locked, bolt: b, mapSize: int64(opts.InitialMmapSize)}
	f.refs.Store(1)
	return f, nil
}

// Close gives the file up. It does not wait: the lock and the map are released
// when the last transaction ends.
func (f *File) Close() (err error) {
	f.closeOnce.Do(func() { err = f.release() })
	return err
}

func (f *File) release() error {
	remaining := f.refs.Add(-1)
	if remaining > 0 {
		return nil
	}
	return f.bolt.Close()
}

// Path returns the absolute path at which the file was opened.
func (f *File) Path() string { return f.path }

// Replaced reports whether the path now names another file, or none.
func (f *File) Replaced() bool { return !isAt(f.os, f.path) }
