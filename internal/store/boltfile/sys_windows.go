package boltfile

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

const (
	nonBlocking = 0
	// generousMap is false as Windows extends a writable file to its map.
	generousMap      = false
	renamesOpenFiles = false
)

// lockedByte is the byte that bbolt locks, far past any file's end.
func lockedByte() *windows.Overlapped {
	return &windows.Overlapped{Offset: ^uint32(0), OffsetHigh: ^uint32(0)}
}

// lock takes the lock that bbolt takes, without waiting.
func lock(f *os.File, exclusive bool) error {
	how := uint32(windows.LOCKFILE_FAIL_IMMEDIATELY)
	if exclusive {
		how |= windows.LOCKFILE_EXCLUSIVE_LOCK
	}
	err := windows.LockFileEx(windows.Handle(f.Fd()), how, 0, 1, 0, lockedByte())
	if errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return errHeld
	}
	return err
}

// handOver readies a locked file for bbolt. A handle cannot take a lock twice.
func handOver(f *os.File) error {
	return windows.UnlockFileEx(windows.Handle(f.Fd()), 0, 1, 0, lockedByte())
}

// syncFolder has nothing to do: a folder cannot be synced here.
func syncFolder(string) error { return nil }
