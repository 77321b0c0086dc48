package boltfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"sync"
	"time"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/atomicfile"
)

// A File is a database file, open for reading. Goroutines may share it.
type File struct {
	name  string // as the caller gave it, for messages
	path  string // absolute, so that it survives a change of the working folder
	os    *os.File
	info  fs.FileInfo // tells this file from any other at the path
	birth int64       // the same on an overlay; see overlayBirth

	// usesPins says that other processes can see its pins. Otherwise a file lock
	// keeps their writers away.
	usesPins bool
	// besideWriter says that a writer of this process may be at work on it.
	besideWriter bool
	// salvaging accepts a file that is cut short, or has only one sound meta page.
	salvaging bool

	mu      sync.Mutex
	closed  bool
	refs    int            // one until Close, and one for each open Tx
	pins    map[uint64]int // the transactions that pin each commit
	mapping *mapping       // the longest so far
	// afterLast, if set, runs once the last reference has gone.
	afterLast func() error
}

// A mapping is a read-only map of a file. Transactions share it until the file
// outgrows it.
type mapping struct {
	data []byte
	refs int // one for each Tx, and one while it is the file's; guarded by File.mu
}

// Open opens an existing file for reading. It reads the meta pages and the head.
//
// Where pins can be used it takes no lock, and never waits. Otherwise a writer
// excludes it: Open then tries for as long as wait, or briefly if that is 0, and
// returns [index.ErrLocked].
func Open(ctx context.Context, path string, wait time.Duration) (*File, error) {
	f, err := openReader(ctx, path, wait, false)
	return f, WithPath(path, err)
}

func openReader(ctx context.Context, name string, wait time.Duration, salvaging bool) (f *File, err error) {
	err = retryWhileLocked(ctx, wait, func() error {
		f, err = openUnlocked(name, name)
		if err != nil {
			return err
		}
		f.salvaging = salvaging
		if err := f.protect(); err != nil {
			return errors.Join(err, f.Close())
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return f, nil
}

// openUnlocked opens the file at path, and calls it name in messages.
func openUnlocked(name, path string) (*File, error) {
	birth := overlayBirth(path) // first, so that no copy after the open is missed
	file, err := openPath(path, os.O_RDONLY)
	if err != nil {
		return nil, err
	}
	f := &File{name: name, os: file, birth: birth, refs: 1, pins: map[uint64]int{}}
	f.info, err = file.Stat()
	if err == nil {
		f.path, err = atomicfile.Absolute(path)
	}
	if err != nil {
		return nil, errors.Join(withoutPath(err), file.Close())
	}
	return f, nil
}

// protect makes sure that no writer will reuse pages that f reads: by pins if the
// system and the file's format allow, and otherwise by sharing the file lock.
func (f *File) protect() error {
	if usesByteLocks(f.os) {
		f.usesPins = true
		version, err := f.version()
		if err == nil && version >= firstSharedFormat || errors.Is(err, index.ErrNewerFormat) {
			return err
		}
		// A writer of format 1 knows nothing of pins, and may be what spoiled this read.
		f.usesPins = false
	}
	if err := lockFile(f.os, false); err != nil {
		return explainLock(err, heldByWriter)
	}
	return nil
}

// version returns the format of the last commit.
func (f *File) version() (int, error) {
	tx, err := f.begin()
	if err != nil {
		return 0, err
	}
	defer tx.End()
	return tx.Version(), nil
}

// Shareable reports whether this system lets readers work beside a writer of this
// file, once its format is current.
func (f *File) Shareable() bool { return usesByteLocks(f.os) }

// Path returns the absolute path at which the file was opened.
func (f *File) Path() string { return f.path }

// Replaced reports whether the path now names another file, or none.
func (f *File) Replaced() bool {
	named, err := os.Stat(f.path)
	return err != nil || !os.SameFile(named, f.info) || f.copiedUp()
}

// copiedUp reports whether an overlay file system has put a copy in the file's place.
func (f *File) copiedUp() bool { return f.birth != 0 && overlayBirth(f.path) != f.birth }

// retain returns a map of at least size bytes, and keeps it and the file open
// until release.
func (f *File) retain(size int64) (*mapping, error) {
	if size > math.MaxInt {
		return nil, errTooLarge
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.mapping == nil || int64(len(f.mapping.data)) < size {
		longer, err := mapFile(f.os, int(size))
		if err != nil {
			return nil, fmt.Errorf("the file cannot be mapped: %w", err)
		}
		longer.refs = 1
		f.mapping.release()
		f.mapping = longer
	}
	f.refs++
	f.mapping.refs++
	return f.mapping, nil
}

// release drops a reference to m, which may be nil.
func (m *mapping) release() {
	if m == nil {
		return
	}
	m.refs--
	if m.refs == 0 {
		m.unmap()
	}
}

// Close gives the file up. It does not wait: the map and any lock are released
// when the last transaction ends.
func (f *File) Close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.closed {
		return nil
	}
	f.closed = true
	return f.release()
}

// release drops a reference to the file. The caller holds f.mu.
func (f *File) release() error {
	f.refs--
	if f.refs > 0 {
		return nil
	}
	f.mapping.release()
	f.mapping = nil
	err := f.os.Close()
	if f.afterLast != nil {
		err = errors.Join(err, f.afterLast())
	}
	return err
}

// whenReleased calls then once the file is closed and its last transaction has
// ended, which may be now.
func (f *File) whenReleased(then func() error) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.refs == 0 {
		return then()
	}
	f.afterLast = then
	return nil
}
