//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// renamesOpenFiles says that a file can be renamed or deleted while it is open.
const renamesOpenFiles = true

func ownerOf(info fs.FileInfo) (user, group int) {
	stat := info.Sys().(*syscall.Stat_t)
	return int(stat.Uid), int(stat.Gid)
}

// markInUse locks a temporary file until it is closed or its process dies. It
// returns [ErrBusy] if another has the lock, or the file has lost its name. A file
// system that has no locks is no reason to fail.
func markInUse(file *os.File) error {
	err := unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB)
	if errors.Is(err, unix.EWOULDBLOCK) {
		return ErrBusy
	}
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if !isNamed(info, file.Name()) {
		return ErrBusy
	}
	return nil
}

// removeAbandoned deletes a temporary file, or returns [ErrBusy] if it is in use.
//
// The lock of a file that cannot be opened cannot be tested. A live writer gives
// its file away just after creating it, so there is a second try. After that the
// file is deleted, or else what a killed root left would stop everyone else for
// good. If its writer is alive after all, that one's [Target.Rename] fails.
func removeAbandoned(name string) error {
	const timeToGiveAway = 100 * time.Millisecond
	file, err := openToLock(name)
	if errors.Is(err, fs.ErrPermission) {
		time.Sleep(timeToGiveAway)
		file, err = openToLock(name)
	}
	if errors.Is(err, fs.ErrPermission) {
		return os.Remove(name)
	}
	if err != nil {
		return err
	}
	defer file.Close()
	if err := markInUse(file); err != nil {
		return err
	}
	return os.Remove(name)
}

// openToLock opens a file for writing if it can, since NFS locks no other kind.
func openToLock(name string) (*os.File, error) {
	const flags = unix.O_NOFOLLOW | unix.O_NONBLOCK
	file, err := os.OpenFile(name, os.O_RDWR|flags, 0)
	if errors.Is(err, fs.ErrPermission) {
		return os.OpenFile(name, os.O_RDONLY|flags, 0)
	}
	return file, err
}
