package boltfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"
	"time"

	"github.com/lcadb/lcadb/index"
)

// lockWait rides out a lock that is just being released, and is short enough
// that "locked" comes promptly.
const lockWait = 300 * time.Millisecond

var errHeld = errors.New("held")

// acquire opens and locks the file that path names, exclusively unless flag
// is os.O_RDONLY. The file may be replaced between the two steps, so it checks
// afterwards that the path still names it.
func acquire(path string, flag int, advice string) (*os.File, error) {
	for deadline := time.Now().Add(lockWait); ; time.Sleep(5 * time.Millisecond) {
		f, err := os.OpenFile(path, flag|nonBlocking, 0o666)
		if errors.Is(err, syscall.EISDIR) {
			return nil, errIrregular
		}
		if err != nil {
			return nil, unwrapPath(err)
		}
		if err = lock(f, flag != os.O_RDONLY); err == nil && names(path, f) {
			return f, nil
		}
		_ = f.Close() // nothing was written
		if err != nil && !errors.Is(err, errHeld) {
			return nil, err
		}
		if time.Now().After(deadline) {
			return nil, fmt.Errorf("%w: %s", index.ErrLocked, advice)
		}
	}
}

// names reports whether path names the open file f.
func names(path string, f *os.File) bool {
	named, err := os.Stat(path)
	if err != nil {
		return false
	}
	held, err := f.Stat()
	return err == nil && os.SameFile(named, held)
}

// unwrapPath drops the path from an error that its caller will name anyway.
func unwrapPath(err error) error {
	var pe *fs.PathError
	if errors.As(err, &pe) {
		return pe.Err
	}
	return err
}

const (
	writerAdvice  = "another program has it open for writing; wait for it, or have it publish a snapshot to read from"
	holderAdvice  = "another program has it open, and writing needs it alone; close that program, or serve readers from snapshots"
	replaceAdvice = "another program is replacing it; try again when that has finished"
)
