//go:build unix

package boltfile

import (
	"errors"
	"math/bits"
	"os"

	"golang.org/x/sys/unix"
)

const (
	// nonBlocking keeps the open of a named pipe from waiting for a writer.
	nonBlocking = unix.O_NONBLOCK
	// useLargeMap says that address space is plentiful and costs no disk.
	useLargeMap = bits.UintSize == 64
	// renamesOpenFiles says that a file can be replaced while it is open.
	renamesOpenFiles = true
)

// lockFile takes the lock that bbolt takes, without waiting.
func lockFile(f *os.File, exclusive bool) error {
	how := unix.LOCK_SH
	if exclusive {
		how = unix.LOCK_EX
	}
	err := unix.Flock(int(f.Fd()), how|unix.LOCK_NB)
	if errors.Is(err, unix.EWOULDBLOCK) || errors.Is(err, unix.EINTR) {
		return errWouldBlock
	}
	return err
}

// yieldLockToBolt has nothing to do here: bbolt can lock the file a second time.
func yieldLockToBolt(*os.File) error { return nil }

// isInUse reports whether a rename was refused because the file is open.
func isInUse(error) bool { return false }
