package boltfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/index"
)

// A Replacement is a new file that will take the place of a path, atomically.
// It is written beside the path under one fixed name. The lock on that name
// admits one replacement at a time, and what a crash leaves there is reused.
type Replacement struct {
	name, path string
	old        *os.File // the shared lock on what is being replaced, if taken here
	heirOf     *File    // the writable file being replaced, otherwise
	file       *File    // nil once closed
	started    bool     // the temporary file is ours
	installed  bool
	readOnly   bool // the old file was not writable, so the new one will not be
}

// Replace starts a file to stand at path, whether or not one is there. It
// keeps writers off that file until Close, and is [index.ErrLocked] if it has one.
func Replace(path string) (*Replacement, error) {
	old, err := acquire(path, os.O_RDONLY, writerAdvice)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, about(path, err)
	}
	s := &Replacement{name: path, old: old}
	if err := s.create(path, old); err != nil {
		s.Close()
		return nil, about(path, err)
	}
	return s, nil
}

// Replace starts a file to take the place of f, which is writable.
func (f *File) Replace() (*Replacement, error) {
	s := &Replacement{name: f.name, heirOf: f}
	if err := s.create(f.path, f.os); err != nil {
		s.Close()
		return nil, about(f.name, err)
	}
	return s, nil
}

func (s *Replacement) temporary() string {
	const longest = 240 // leaves room within the 255 bytes of most file systems
	name := filepath.Base(s.path)
	return filepath.Join(filepath.Dir(s.path), "."+strings.ToValidUTF8(name[:min(len(name), longest)], "")+".partial")
}

// follow returns the file that a symbolic link leads to, even if it is missing.
func follow(path string) string {
	const most = 40
	for range most {
		folder, err := filepath.EvalSymlinks(filepath.Dir(path))
		target, notLink := os.Readlink(path)
		if err != nil || notLink != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = filepath.Join(folder, target)
		}
	}
	return path
}

func (s *Replacement) create(path string, old *os.File) (err error) {
	if s.path, err = filepath.Abs(follow(path)); err != nil {
		return err
	}
	if info, err := os.Lstat(s.temporary()); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is in the way", s.temporary())
	}
	held, err := acquire(s.temporary(), os.O_RDWR|os.O_CREATE, replaceAdvice)
	if err != nil {
		return err
	}
	if err := s.prepare(held, old); err != nil {
		return errors.Join(err, os.Remove(s.temporary()), held.Close())
	}
	// The file is synced once, when it is whole.
	opts := bolt.Options{NoSync: true, NoGrowSync: true}
	if generousMap {
		opts.InitialMmapSize = 256 << 20 // each growth of the map copies a whole commit
	}
	if s.file, err = adopt(s.name, held, opts); err != nil {
		return errors.Join(err, os.Remove(s.temporary()))
	}
	s.started = true
	return s.file.update(nil, nil, func(b *bolt.Tx) error {
		for _, name := range bucketNames {
			if _, err := b.CreateBucket(name); err != nil {
				return err
			}
		}
		return nil
	})
}

// prepare empties the temporary file, once sure that no other replacement
// finished between the two locks.
func (s *Replacement) prepare(held, old *os.File) error {
	info, err := os.Stat(s.path)
	if old == nil && err == nil || old != nil && !names(s.path, old) {
		return fmt.Errorf("%w: %s", index.ErrLocked, replaceAdvice)
	}
	if old != nil {
		if !info.Mode().IsRegular() {
			return errIrregular
		}
		// Until it is installed, its owner must be able to reclaim it.
		s.readOnly = info.Mode()&0o200 == 0
		if err := held.Chmod(info.Mode().Perm() | 0o200); err != nil && !errors.Is(err, errors.ErrUnsupported) {
			return err
		}
	}
	return held.Truncate(0)
}

// Replaces reports whether a file stands at the path.
func (s *Replacement) Replaces() bool { return s.old != nil }

// Write stores values, and a head unless it is nil. The last call gives one.
func (s *Replacement) Write(head []byte, puts []Put) error {
	ready := func(*bolt.Tx) error { return nil }
	err := s.file.update(head, puts, ready)
	if err == nil && head != nil {
		// Both meta pages then lead to the whole file, and either can be lost.
		err = s.file.update(head, nil, ready)
	}
	return about(s.name, err)
}

// Begin reads what has been written. End it before any other call.
func (s *Replacement) Begin() (*Tx, error) { return s.file.Begin() }

// Install makes the file durable and renames it into place.
func (s *Replacement) Install() error {
	info, err := s.file.os.Stat()
	if err == nil {
		err = syncFile(s.file.os)
	}
	if err == nil && s.readOnly {
		err = s.file.os.Chmod(info.Mode() &^ 0o200)
	}
	if err == nil && !renamesOpenFiles {
		err = s.closeFiles()
	}
	if err == nil {
		err = s.rename()
	}
	return about(s.name, err)
}

func (s *Replacement) rename() error {
	if err := renameFile(s.temporary(), s.path); err != nil {
		return err
	}
	s.installed = true
	if err := syncFolder(filepath.Dir(s.path)); err != nil {
		return unconfirmed(err)
	}
	return nil
}

// InstallAndOpen installs the successor of a writable file and returns it, open for
// writing. The result is nil while the old file stands, and may come with an
// error. Where an open file cannot be renamed over, Inherit calls vacate,
// which must close the old file; the result is then whichever file stands.
func (s *Replacement) InstallAndOpen(vacate func() error) (*File, error) {
	// The lock on the old file keeps others from the temporary one meanwhile.
	if err := errors.Join(syncFile(s.file.os), s.closeFiles()); err != nil {
		return nil, about(s.name, err)
	}
	if s.heirOf.Replaced() {
		return nil, about(s.name, errReplaced)
	}
	if !renamesOpenFiles || closeToRename {
		if err := vacate(); err != nil {
			return nil, about(s.name, err)
		}
		renameErr := s.rename()
		f, err := open(s.path, true)
		if err != nil && s.installed {
			err = fmt.Errorf("the new file is in place, but could not be opened: %w", err)
		}
		if f != nil {
			if f.name, f.doubt = s.name, s.heirOf.doubt; s.installed {
				f.doubt = renameErr
			}
		}
		return f, about(s.name, errors.Join(renameErr, err))
	}
	f, err := open(s.temporary(), true)
	if err != nil {
		return nil, about(s.name, err)
	}
	f.name, f.path = s.name, s.path
	if err = s.rename(); !s.installed {
		return nil, about(s.name, errors.Join(err, f.Close()))
	}
	// A commit would be lost with a rename that is not durable.
	f.doubt = err
	return f, about(s.name, err)
}

// closeToRename lets tests take the Windows path of Inherit anywhere.
var closeToRename = false

// closeFiles closes both files, trimming the new one: Windows pads it.
func (s *Replacement) closeFiles() (err error) {
	if s.old != nil {
		err = s.old.Close()
	}
	if s.file != nil {
		m, _, vetErr := vet(s.file.os)
		err = errors.Join(err, s.file.Close())
		if vetErr == nil && !renamesOpenFiles && !s.installed {
			err = errors.Join(err, os.Truncate(s.temporary(), int64(m.pages)*pageSize))
		}
	}
	s.old, s.file = nil, nil
	return err
}

// Close releases the locks, and deletes the file unless it was installed.
func (s *Replacement) Close() {
	// A failure here leaves only a temporary file, which the next use reclaims.
	discard := s.started && !s.installed
	if discard && renamesOpenFiles {
		_ = os.Remove(s.temporary())
	}
	_ = s.closeFiles()
	if discard && !renamesOpenFiles {
		_ = os.Remove(s.temporary())
	}
	s.started = false
}
