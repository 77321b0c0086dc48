package boltfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/internal/store/atomicfile"
)

// A Replacement is a new file that will take the place of a path, atomically.
// Fill it with Write, call Install or InstallAndOpen, and always Close it.
//
// It is written beside the path under one fixed name. The lock on that temporary
// file admits one replacement at a time, and what a crash leaves there is reused.
type Replacement struct {
	name   string // as the caller gave it, for messages
	target *atomicfile.Target
	file   *File // the new file; nil once closed

	// At most one of these is set. Its lock keeps writers off the old file.
	oldLock *os.File // from Replace, with a shared lock
	oldFile *File    // from File.Replace; the caller closes it

	ownsTemporary bool
}

// Replace starts a new file for path, whether or not one is there. It keeps
// writers off the old file until Close. It returns [index.ErrLocked] if that
// file has a writer, or if another replacement is under way.
func Replace(path string) (*Replacement, error) {
	old, err := openLocked(path, os.O_RDONLY, heldByWriter)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, WithPath(path, err)
	}
	r := &Replacement{name: path, oldLock: old}
	if err := r.create(path, old); err != nil {
		r.Close()
		return nil, WithPath(path, err)
	}
	return r, nil
}

// Replace starts a file to take the place of f, which must be writable.
func (f *File) Replace() (*Replacement, error) {
	r := &Replacement{name: f.name, oldFile: f}
	if err := r.create(f.path, f.os); err != nil {
		r.Close()
		return nil, WithPath(f.name, err)
	}
	return r, nil
}

// create makes the temporary file, with empty buckets. If path has no file, old
// is nil.
func (r *Replacement) create(path string, old *os.File) error {
	path, err := atomicfile.Absolute(path)
	if err != nil {
		return withoutPath(err)
	}
	r.target = atomicfile.NewTarget(path, "")
	if info, err := os.Lstat(r.target.Temporary); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is in the way", r.target.Temporary)
	}
	temporary, err := openLocked(r.target.Temporary, os.O_RDWR|os.O_CREATE, heldByReplacement)
	if err != nil {
		return err
	}
	if err := r.reset(temporary, old); err != nil {
		return errors.Join(err, r.target.Discard(), temporary.Close())
	}

	// The file is synced once, when it is whole.
	opts := bolt.Options{NoSync: true, NoGrowSync: true}
	if useLargeMap {
		opts.InitialMmapSize = 256 << 20 // each growth of the map copies a whole commit
	}
	r.file, err = openBolt(r.name, temporary, opts)
	if err != nil {
		return errors.Join(err, r.target.Discard())
	}
	r.ownsTemporary = true
	return r.file.update(nil, nil, createBuckets)
}

// reset empties the temporary file, and gives it the old file's permissions.
func (r *Replacement) reset(temporary, old *os.File) error {
	// Another replacement may have finished between the lock on the old file and
	// the lock on the temporary one.
	info, err := os.Stat(r.target.Path)
	appeared := old == nil && err == nil
	changed := old != nil && (err != nil || !isAt(old, r.target.Path))
	if appeared || changed {
		return lockedError(heldByReplacement)
	}

	if old != nil {
		if !info.Mode().IsRegular() {
			return errNotRegular
		}
		if err := r.target.CopyPermissions(temporary, info); err != nil {
			return err
		}
	}
	return temporary.Truncate(0)
}

func createBuckets(b *bolt.Tx) error {
	for _, name := range bucketNames {
		if _, err := b.CreateBucket(name); err != nil {
			return err
		}
	}
	return nil
}

// Replaces reports whether [Replace] found a file at the path.
func (r *Replacement) Replaces() bool { return r.oldLock != nil }

// Write stores values, and a head unless it is nil. The last call must give one.
func (r *Replacement) Write(head []byte, puts []Put) error {
	noChecks := func(*bolt.Tx) error { return nil }
	err := r.file.update(head, puts, noChecks)
	if err == nil && head != nil {
		// After a second commit both meta pages lead to the whole file, so that
		// either can be lost.
		err = r.file.update(head, nil, noChecks)
	}
	return WithPath(r.name, err)
}

// Begin reads what has been written. End the transaction before any other call.
func (r *Replacement) Begin() (*Tx, error) { return r.file.Begin() }

// Close releases the locks, and deletes the new file unless it was installed.
func (r *Replacement) Close() {
	// Delete the file under its lock where the system allows that. A failure here
	// leaves only a temporary file, which the next replacement reuses.
	discard := r.ownsTemporary && !r.target.Renamed()
	if discard && renamesOpenFiles {
		_ = r.target.Discard()
	}
	_ = r.closeFiles()
	if discard && !renamesOpenFiles {
		_ = r.target.Discard()
	}
	r.ownsTemporary = false
}

// closeFiles closes the new file, and the old one if Replace opened it.
func (r *Replacement) closeFiles() error {
	var err error
	if r.oldLock != nil {
		err = r.oldLock.Close()
		r.oldLock = nil
	}
	if r.file == nil {
		return err
	}

	m, _, metaErr := readMeta(r.file.os)
	err = errors.Join(err, r.file.Close())
	r.file = nil
	if metaErr == nil && !renamesOpenFiles && !r.target.Renamed() {
		// Windows has padded the file to the size of its map.
		err = errors.Join(err, os.Truncate(r.target.Temporary, int64(m.pages)*pageSize))
	}
	return err
}
