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
	// generousMap says that address space is plentiful and costs no disk.
	generousMap = bits.UintSize == 64
	// renamesOpenFiles says that a file can be replaced while it is open.
	renamesOpenFiles = true
)

// lock takes the lock that bbolt takes, without waiting.
func lock(f *os.File, exclusive bool) error {
	how := unix.LOCK_SH
	if exclusive {
		how = unix.LOCK_EX
	}
	err := unix.Flock(int(f.Fd()), how|unix.LOCK_NB)
	if errors.Is(err, unix.EWOULDBLOCK) || errors.Is(err, unix.EINTR) {
		return errHeld
	}
	return err
}

// handOver readies a locked file for bbolt, which locks it again.
func handOver(*os.File) error { return nil }

func syncFolder(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	if err := syncFile(f); !errors.Is(err, unix.EINVAL) && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return nil // this file system cannot sync a folder
}
