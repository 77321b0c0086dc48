package boltfile

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

const (
	nonBlocking = 0
	// useLargeMap is false because Windows extends a writable file to the size of its map.
	useLargeMap      = false
	renamesOpenFiles = false
)

// lockedByte returns the byte that bbolt locks, far past any file's end.
func lockedByte() *windows.Overlapped {
	return &windows.Overlapped{Offset: ^uint32(0), OffsetHigh: ^uint32(0)}
}

// lockFile takes the lock that bbolt takes, without waiting.
func lockFile(f *os.File, exclusive bool) error {
	how := uint32(windows.LOCKFILE_FAIL_IMMEDIATELY)
	if exclusive {
		how |= windows.LOCKFILE_EXCLUSIVE_LOCK
	}
	err := windows.LockFileEx(windows.Handle(f.Fd()), how, 0, 1, 0, lockedByte())
	if errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return errWouldBlock
	}
	return err
}

// yieldLockToBolt unlocks the file, because bbolt is about to lock it and a
// handle cannot take a lock twice.
func yieldLockToBolt(f *os.File) error {
	return windows.UnlockFileEx(windows.Handle(f.Fd()), 0, 1, 0, lockedByte())
}

// isInUse reports whether a rename was refused because the file is open.
func isInUse(err error) bool {
	return errors.Is(err, windows.ERROR_ACCESS_DENIED) || errors.Is(err, windows.ERROR_SHARING_VIOLATION) ||
		errors.Is(err, windows.ERROR_USER_MAPPED_FILE)
}
