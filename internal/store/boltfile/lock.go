package boltfile

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"syscall"
	"time"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// Two kinds of lock lie on a database file, and the kernel drops both when their
// process dies.
//
// The file lock is the one that bbolt takes. A writer has it alone. A replacement
// shares it, to keep writers off. So does a reader that cannot use pins: one of a
// format 1 file, or on a system without byte locks.
//
// Byte locks lie far past the end of the file, and need no write access unless
// they are exclusive:
//
//	writerByte    exclusive for the writer, shared for a replacement
//	waiterByte    shared, by everyone who is waiting for writerByte
//	firstPin + n  shared, by every reader of commit n
const (
	writerByte int64 = 1 << 61
	waiterByte       = writerByte + 1
	firstPin   int64 = 1 << 62
)

// firstSharedFormat is the first format whose writers all respect pins.
const firstSharedFormat = 2

// WaitingStage is the stage of progress while a lock is awaited.
const WaitingStage = "waiting for the write lock"

const (
	// defaultWait is long enough for a lock that is just being released, and short
	// enough that a person soon hears of one that is not.
	defaultWait = 300 * time.Millisecond
	// lockRetry is the mean pause between two tries.
	lockRetry = 2 * time.Millisecond
)

// A lockReason says who is in the way.
type lockReason string

const (
	heldByWriter      lockReason = "another program has it open for writing"
	heldByAnyone      lockReason = "another program has it open, and writing needs it alone"
	heldByChange      lockReason = "another program is writing or replacing it"
	heldByReplacement lockReason = "another program is replacing it"
)

func lockedError(reason lockReason) error {
	return fmt.Errorf("%w: %s", index.ErrLocked, reason)
}

// errWouldBlock is what the system's calls return if another handle has the lock.
var errWouldBlock = errors.New("the lock is taken")

// explainLock turns errWouldBlock into [index.ErrLocked].
func explainLock(err error, reason lockReason) error {
	if errors.Is(err, errWouldBlock) {
		return lockedError(reason)
	}
	return err
}

// withoutByteLocks makes every file behave as on a system that has none. Tests
// set it.
var withoutByteLocks = false

func usesByteLocks(f *os.File) bool { return !withoutByteLocks && hasByteLocks(f) }

// retryWhileLocked calls try until it returns anything but [index.ErrLocked], or
// for as long as wait, which is defaultWait if it is 0.
func retryWhileLocked(ctx context.Context, wait time.Duration, try func() error) error {
	if wait == 0 {
		wait = defaultWait
	}
	start := time.Now()
	for {
		err := try()
		if !errors.Is(err, index.ErrLocked) || time.Since(start) >= wait {
			return err
		}
		if err := progress.Report(ctx, WaitingStage, 0, 0); err != nil {
			return err
		}
		// Uneven pauses give every waiter the same chance.
		time.Sleep(lockRetry/2 + rand.N(lockRetry))
	}
}

// queueForWriting is retryWhileLocked for a writer or a replacement. While it
// waits it holds waiterByte, so that the writer knows to let go.
//
// A newcomer gives those who are waiting time for a try of their own. That keeps
// a writer that commits in a loop from starving them, and unlike a strict queue
// it lets no stopped waiter hold up the rest.
func queueForWriting(ctx context.Context, path string, wait time.Duration, try func() error) error {
	var waiting *os.File // the file at path, which may change
	leave := func() {
		if waiting != nil {
			_ = unlockByte(waiting, waiterByte) // a forked child may have the descriptor too
			_ = waiting.Close()
			waiting = nil
		}
	}
	defer leave()
	join := func() {
		if waiting != nil && isAt(waiting, path) {
			return
		}
		leave()
		waiting, _ = openPath(path, os.O_RDONLY) // try reports any failure
		if waiting == nil || !usesByteLocks(waiting) {
			return
		}
		if anyLocked(waiting, waiterByte, 1) {
			time.Sleep(2 * lockRetry)
		}
		_ = lockByte(waiting, waiterByte, false) // without it, the turn only comes later
	}
	return retryWhileLocked(ctx, wait, func() error {
		join()
		return try()
	})
}

// openPath opens a file without waiting for a named pipe's writer.
func openPath(path string, flag int) (*os.File, error) {
	f, err := os.OpenFile(path, flag|nonBlocking, 0o666)
	if errors.Is(err, syscall.EISDIR) {
		return nil, errNotRegular
	}
	return f, withoutPath(err)
}

// openLocked opens the file at path, and calls lock on it.
func openLocked(path string, flag int, lock func(*os.File) error) (*os.File, error) {
	f, err := openPath(path, flag)
	if err != nil {
		return nil, err
	}
	err = lock(f)
	if err == nil && !isAt(f, path) {
		err = lockedError(heldByReplacement) // between the open and the lock
	}
	if err != nil {
		_ = f.Close() // nothing was written
		return nil, err
	}
	return f, nil
}

// lockAgainstWriters keeps every writer off a file that is to be replaced.
func lockAgainstWriters(f *os.File) error {
	if usesByteLocks(f) {
		if err := lockByte(f, writerByte, false); err != nil {
			return explainLock(err, heldByWriter)
		}
	}
	return explainLock(lockFile(f, false), heldByWriter)
}

// isAt reports whether the open file f is the one that path names.
func isAt(f *os.File, path string) bool { return checkStillAt(f, path) == nil }

// checkStillAt says what became of the open file f, unless path still names it.
func checkStillAt(f *os.File, path string) error {
	opened, err := f.Stat()
	if err != nil {
		return withoutPath(err)
	}
	named, err := os.Stat(path)
	switch {
	case errors.Is(err, os.ErrNotExist):
		return errMoved
	case err != nil:
		return withoutPath(err)
	case !os.SameFile(named, opened):
		return errReplaced
	}
	return nil
}
