package boltfile

import (
	"errors"
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// Byte locks are Linux's open-file-description locks. Unlike classic POSIX locks
// they belong to one open of the file, so they also work between the handles of
// one process, and they are independent of flock.

// hasByteLocks reports whether they can be trusted on a file. A network file
// system may turn flock into a lock on every byte, or keep locks to one machine.
func hasByteLocks(f *os.File) bool {
	var fs unix.Statfs_t
	if unix.Fstatfs(int(f.Fd()), &fs) != nil {
		return false
	}
	switch uint32(fs.Type) {
	case unix.NFS_SUPER_MAGIC, unix.SMB_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC,
		unix.CEPH_SUPER_MAGIC, unix.V9FS_MAGIC, unix.AFS_SUPER_MAGIC, unix.AFS_FS_MAGIC, unix.FUSE_SUPER_MAGIC:
		return false
	}
	_, err := control(f, unix.F_OFD_GETLK, unix.F_WRLCK, writerByte, 1)
	return err == nil
}

// control makes one call of fcntl, and returns the kind of lock that it leaves in
// its argument.
func control(f *os.File, command int, kind int16, start, length int64) (int16, error) {
	lock := unix.Flock_t{Type: kind, Whence: io.SeekStart, Start: start, Len: length}
	err := unix.FcntlFlock(f.Fd(), command, &lock)
	return lock.Type, err
}

// lockByte locks a byte without waiting.
func lockByte(f *os.File, at int64, exclusive bool) error {
	kind := int16(unix.F_RDLCK)
	if exclusive {
		kind = unix.F_WRLCK
	}
	_, err := control(f, unix.F_OFD_SETLK, kind, at, 1)
	if errors.Is(err, unix.EAGAIN) || errors.Is(err, unix.EACCES) {
		return errWouldBlock
	}
	return err
}

func unlockByte(f *os.File, at int64) error {
	_, err := control(f, unix.F_OFD_SETLK, unix.F_UNLCK, at, 1)
	return err
}

// anyLocked reports whether another open of the file has a lock on any of length
// bytes. If that cannot be told it reports true, which is the safe answer.
func anyLocked(f *os.File, start, length int64) bool {
	kind, err := control(f, unix.F_OFD_GETLK, unix.F_WRLCK, start, length)
	return err != nil || kind != unix.F_UNLCK
}
