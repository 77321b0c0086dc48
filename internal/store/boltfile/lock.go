package boltfile

import (
	"errors"
	"fmt"
	"os"
	"syscall"
	"time"

	"github.com/lcadb/lcadb/index"
)

const (
	// lockWait is long enough for a lock that is just being released, and short
	// enough that a person soon hears of one that is not.
	lockWait  = 300 * time.Millisecond
	lockRetry = 5 * time.Millisecond
)

// A lockReason says who is in the way, and what to do about it.
type lockReason string

const (
	heldByWriter      lockReason = "another program has it open for writing; wait for it, or have it publish a snapshot to read from"
	heldByAnyone      lockReason = "another program has it open, and writing needs it alone; close that program, or serve readers from snapshots"
	heldByReplacement lockReason = "another program is replacing it; try again when that has finished"
)

func lockedError(reason lockReason) error {
	return fmt.Errorf("%w: %s", index.ErrLocked, reason)
}

// errWouldBlock is what tryLock returns if another handle has the lock.
var errWouldBlock = errors.New("the lock is taken")

// openLocked opens the file at path and locks it, exclusively unless flag is
// os.O_RDONLY. It tries for lockWait, and then returns [index.ErrLocked] with
// the given reason.
func openLocked(path string, flag int, reason lockReason) (*os.File, error) {
	deadline := time.Now().Add(lockWait)
	for {
		f, err := os.OpenFile(path, flag|nonBlocking, 0o666)
		if errors.Is(err, syscall.EISDIR) {
			return nil, errNotRegular
		}
		if err != nil {
			return nil, withoutPath(err)
		}

		// The file may have been replaced between the open and the lock.
		err = tryLock(f, flag != os.O_RDONLY)
		if err == nil && isAt(f, path) {
			return f, nil
		}
		_ = f.Close() // nothing was written
		if err != nil && !errors.Is(err, errWouldBlock) {
			return nil, err
		}
		if time.Now().After(deadline) {
			return nil, lockedError(reason)
		}
		time.Sleep(lockRetry)
	}
}

// isAt reports whether the open file f is the one that path names.
func isAt(f *os.File, path string) bool {
	named, err := os.Stat(path)
	if err != nil {
		return false
	}
	opened, err := f.Stat()
	return err == nil && os.SameFile(named, opened)
}
