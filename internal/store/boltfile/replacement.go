package boltfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/internal/store/atomicfile"
)

// A Replacement is a new file that will take the place of a path, atomically.
// Fill it with Write or Copy, call Install or InstallAndOpen, and always Close it.
//
// It is written beside the path under one fixed name. The lock on that temporary
// file admits one replacement at a time, and the next deletes what a crash leaves.
type Replacement struct {
	name      string // as the caller gave it, for messages
	target    *atomicfile.Target
	temporary *os.File // locked; nil once closed
	bolt      *bolt.DB // on the temporary file, once it has content
	versions  versions
	original  fs.FileInfo // the file that it will be a copy of, or nil

	// At most one of these is set. Its lock keeps other writers off the old file.
	oldLock   *os.File // from Replace
	oldWriter *Writer  // from Writer.Replace; the caller closes it

	ownsTemporary bool
}

// Replace starts a new file for path, whether or not one is there. It keeps
// writers off the old file until Close. If that file has a writer, or another
// replacement is under way, Replace tries for as long as wait, or briefly if that
// is 0. It then returns [index.ErrLocked].
func Replace(ctx context.Context, path string, wait time.Duration) (*Replacement, error) {
	return ReplaceLike(ctx, path, wait, nil)
}

// ReplaceLike is [Replace] for a copy of another file. The owner and permissions
// follow that original's, as [atomicfile.Target.Create] describes.
func ReplaceLike(ctx context.Context, path string, wait time.Duration, original fs.FileInfo) (*Replacement, error) {
	r := &Replacement{name: path, original: original}
	err := queueForWriting(ctx, path, wait, func() (err error) {
		r.oldLock, err = openLocked(path, os.O_RDONLY, lockAgainstWriters)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return r.start(ctx, path, r.oldLock)
	})
	if err != nil {
		return nil, WithPath(path, err)
	}
	return r, nil
}

// Replace starts a file to take the place of the writer's.
func (w *Writer) Replace(ctx context.Context) (*Replacement, error) {
	r := &Replacement{name: w.name, oldWriter: w}
	err := retryWhileLocked(ctx, 0, func() error {
		if err := checkStillAt(w.os, w.path); err != nil {
			return err
		}
		return r.start(ctx, w.path, w.os)
	})
	if err != nil {
		return nil, WithPath(w.name, err)
	}
	return r, nil
}

// start makes the temporary file, empty. If path has no file, old is nil. After an
// error the replacement holds nothing, and may be started again.
func (r *Replacement) start(ctx context.Context, path string, old *os.File) (err error) {
	defer func() {
		if err != nil {
			r.Close()
		}
	}()
	path, err = atomicfile.Absolute(path)
	if err != nil {
		return withoutPath(err)
	}
	r.target = atomicfile.NewTarget(path, "")
	r.temporary, err = r.target.Create(ctx, r.original)
	switch {
	case errors.Is(err, atomicfile.ErrBusy):
		return lockedError(heldByReplacement)
	case errors.Is(err, atomicfile.ErrNotFile):
		return errNotRegular
	case err != nil:
		return fmt.Errorf("a new file cannot be made in its folder: %w", err)
	}
	r.ownsTemporary = true
	if err := lockFile(r.temporary, true); err != nil { // bbolt expects it
		return explainLock(err, heldByReplacement)
	}

	// Another replacement may have finished between the lock on the old file and
	// the lock on the temporary one.
	_, err = os.Stat(r.target.Path)
	appeared := old == nil && err == nil
	changed := old != nil && !isAt(old, r.target.Path)
	if appeared || changed {
		return lockedError(heldByReplacement)
	}
	return nil
}

// openBolt gives the temporary file to bbolt.
func (r *Replacement) openBolt(v versions) (err error) {
	// The file is synced once, when it is whole.
	opts := bolt.Options{NoSync: true, NoGrowSync: true}
	if useLargeMap {
		opts.InitialMmapSize = 256 << 20 // each growth of the map copies a whole commit
	}
	r.versions = v
	r.bolt, err = openBolt(r.temporary, opts)
	if err != nil {
		r.temporary = nil
	}
	return err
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
	return WithPath(r.name, r.write(head, puts))
}

func (r *Replacement) write(head []byte, puts []Put) error {
	if r.bolt == nil {
		if err := r.openBolt(currentVersions); err != nil {
			return err
		}
		if err := update(r.bolt, r.versions, nil, nil, createBuckets); err != nil {
			return err
		}
	}
	noChecks := func(*bolt.Tx) error { return nil }
	err := update(r.bolt, r.versions, head, puts, noChecks)
	if err != nil || head == nil {
		return err
	}
	// After a second commit both meta pages lead to the whole file, so that either
	// can be lost.
	return update(r.bolt, r.versions, head, nil, noChecks)
}

// Begin reads what has been written. End the transaction before any other call.
func (r *Replacement) Begin() (*Tx, error) {
	f, err := openUnlocked(r.name, r.target.Temporary)
	if err != nil {
		return nil, WithPath(r.name, err)
	}
	defer f.Close()
	return f.Begin()
}

// Close releases the locks, and deletes the new file unless it was installed.
func (r *Replacement) Close() {
	// Delete the file under its lock where the system allows that. A failure here
	// leaves only a temporary file, which the next replacement deletes.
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
	switch {
	case r.bolt != nil:
		err = errors.Join(err, r.bolt.Close())
		if closeToRename && !r.target.Renamed() {
			trim(r.target.Temporary)
		}
	case r.temporary != nil:
		err = errors.Join(err, r.temporary.Close())
	}
	r.bolt, r.temporary = nil, nil
	return err
}
