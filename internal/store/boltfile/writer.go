package boltfile

import (
	"context"
	"errors"
	"math"
	"os"
	"syscall"
	"time"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/atomicfile"
)

// A Writer has the write lock on a file. It belongs to one goroutine at a time.
type Writer struct {
	name   string // as the caller gave it, for messages
	path   string // absolute
	os     *os.File
	opened time.Time
	found  meta // the last commit when it was opened

	// bolt is nil for a file of an older format, which is only ever replaced.
	bolt    *bolt.DB
	mapSize int64
	held    []*bolt.Tx // see holdPinned

	usesPins bool
	// reader is the file that relies on the writer's lock, where there are no pins.
	reader *File

	mayHaveEarlierReaders bool  // see awaitEarlierReaders
	mayHaveUnsyncedName   bool  // see atomicfile.SyncName
	freelistChecked       bool  // no free page is in use
	unconfirmed           error // the failed sync after which no commit is safe
	closed                bool
}

// The least size of bbolt's map, where address space is plentiful and where it is
// not. Tests change them.
var (
	largeMap int64 = 64 << 30
	smallMap int64 = 16 << 20
)

// OpenWriter takes the write lock on an existing file. If a writer or a
// replacement is in the way, or a reader that has no pins, it tries for as long as
// wait, or briefly if that is 0. It then returns [index.ErrLocked].
func OpenWriter(ctx context.Context, path string, wait time.Duration) (w *Writer, err error) {
	err = queueForWriting(ctx, path, wait, func() error {
		w, err = tryWriter(path)
		return err
	})
	if err != nil {
		return nil, WithPath(path, err)
	}
	w.mayHaveUnsyncedName = true
	return w, nil
}

func tryWriter(path string) (*Writer, error) {
	w, err := lockAndMap(path, useLargeMap)
	if errors.Is(err, syscall.ENOMEM) {
		return lockAndMap(path, false)
	}
	return w, err
}

func lockAndMap(name string, large bool) (*Writer, error) {
	path, err := atomicfile.Absolute(name)
	if err != nil {
		return nil, withoutPath(err)
	}
	w := &Writer{name: name, path: path}
	version := 0
	w.os, err = openLocked(path, os.O_RDWR, func(f *os.File) (err error) {
		version, err = w.lock(f)
		return err
	})
	if err != nil {
		return nil, err
	}
	w.opened = time.Now()
	if version < index.Version {
		return w, nil
	}

	// bbolt loads the list of free pages unchecked.
	_, _, err = readFreelist(w.os, w.found)
	// Growing a map waits for every transaction, so leave room and never grow it.
	w.mapSize = max(smallMap, 2*int64(w.found.pages)*pageSize)
	if large {
		w.mapSize = max(largeMap, w.mapSize)
	}
	if err == nil && w.mapSize > math.MaxInt {
		err = errTooLarge
	}
	if err != nil {
		return nil, errors.Join(err, w.os.Close())
	}
	w.bolt, err = openBolt(w.os, bolt.Options{InitialMmapSize: int(w.mapSize)})
	if err != nil {
		return nil, err
	}
	return w, nil
}

// lock takes the writer's locks on f, and returns the format of the file.
func (w *Writer) lock(f *os.File) (version int, err error) {
	w.usesPins = usesByteLocks(f)
	w.mayHaveEarlierReaders = w.usesPins
	if !w.usesPins {
		if err := lockFile(f, true); err != nil {
			return 0, explainLock(err, heldByAnyone)
		}
		return w.readLastCommit(f)
	}

	if err := lockByte(f, writerByte, true); err != nil {
		return 0, explainLock(err, heldByChange)
	}
	// Sharing the file lock keeps out the writers of format 1, and lets its readers
	// stay: such a file is never changed in place.
	if err := lockFile(f, false); err != nil {
		return 0, explainLock(err, heldByWriter)
	}
	version, err = w.readLastCommit(f)
	if err != nil || version < index.Version {
		return version, err
	}
	return version, explainLock(lockFile(f, true), heldByAnyone)
}

// readLastCommit notes the last commit of the locked file, and returns its format.
func (w *Writer) readLastCommit(locked *os.File) (version int, err error) {
	f := &File{name: w.name, os: locked, refs: 1, pins: map[uint64]int{}}
	defer func() { f.mapping.release() }() // the descriptor stays the writer's
	tx, err := f.begin()
	if err != nil {
		return 0, err
	}
	defer tx.End()
	w.found = tx.meta
	return tx.Version(), withoutPath(tx.Writable())
}

// Writes reports whether f is the file that the writer has locked.
func (w *Writer) Writes(f *File) bool {
	info, err := w.os.Stat()
	return err == nil && os.SameFile(info, f.info) && !f.copiedUp()
}

// OpenReader opens the locked file for reading. Where there are no pins, call it
// only once: the lock is then kept for as long as that file is in use.
func (w *Writer) OpenReader() (*File, error) {
	f, err := openUnlocked(w.name, w.path)
	if err != nil {
		return nil, WithPath(w.name, err)
	}
	switch {
	case !w.Writes(f):
		err = errReplaced
	case w.usesPins && w.bolt == nil:
		err = explainLock(lockFile(f.os, false), heldByWriter)
	case w.usesPins:
		f.usesPins = true
	default:
		f.besideWriter = true
		w.reader = f
	}
	if err != nil {
		return nil, WithPath(w.name, errors.Join(err, f.Close()))
	}
	return f, nil
}

// InDoubt reports whether the disk failed to confirm the last change.
func (w *Writer) InDoubt() bool { return w.unconfirmed != nil }

// MustReplace reports whether the file can be changed only by replacing it,
// because it is in doubt or has an older format.
func (w *Writer) MustReplace() bool { return w.InDoubt() || w.bolt == nil }

// HasWaiter reports whether another handle is waiting for the write lock.
func (w *Writer) HasWaiter() bool { return w.usesPins && anyLocked(w.os, waiterByte, 1) }

// Close gives up the write lock. Where there are no pins, that happens once the
// file from OpenReader is closed and its last transaction has ended.
func (w *Writer) Close() error {
	if w.closed {
		return nil
	}
	w.closed = true
	if w.reader != nil {
		return w.reader.whenReleased(w.close)
	}
	return w.close()
}

func (w *Writer) close() error {
	for _, b := range w.held {
		_ = b.Rollback() // it only read
	}
	if w.usesPins {
		// A child between fork and exec would keep the lock after the close. The file
		// lock, which goes next, still keeps other writers waiting.
		_ = unlockByte(w.os, writerByte)
	}
	if w.bolt == nil {
		return w.os.Close()
	}
	err := w.bolt.Close()
	if closeToRename {
		trim(w.path)
	}
	return err
}

// trim cuts off the room that Windows adds to a file that is mapped for writing.
// If another handle has the file by now, it is left for the next writer to trim.
func trim(path string) {
	f, err := openLocked(path, os.O_RDWR, func(f *os.File) error { return lockFile(f, true) })
	if err != nil {
		return
	}
	defer f.Close()
	if m, err := readSoundMeta(f); err == nil {
		_ = f.Truncate(int64(m.pages) * pageSize) // the file is sound either way
	}
}
