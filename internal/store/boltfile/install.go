package boltfile

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/atomicfile"
)

// closeToRename says that InstallAndOpen must close the old file before the
// rename. Tests set it, to take the Windows path on any system.
var closeToRename = !renamesOpenFiles

// ReplacesOpenFiles reports whether a file can be replaced while it is being read.
func ReplacesOpenFiles() bool { return !closeToRename }

// refusedAsOpen is isInUse. Tests change it.
var refusedAsOpen = isInUse

// Install syncs the new file and renames it into place.
func (r *Replacement) Install() error {
	return WithPath(r.name, r.install())
}

func (r *Replacement) install() error {
	if err := r.target.Finish(r.temporary); err != nil {
		return err
	}
	if !renamesOpenFiles {
		if err := r.closeFiles(); err != nil {
			return err
		}
	}
	return r.rename()
}

func (r *Replacement) rename() error {
	err := r.target.Rename()
	if r.target.Renamed() {
		awaitLease(time.Now())
	}
	switch {
	case err == nil:
		return nil
	case r.target.Renamed():
		return unconfirmed(err)
	case refusedAsOpen(err):
		return fmt.Errorf("%w: another program has it open, so it cannot be replaced (%w)", index.ErrLocked, err)
	}
	return err
}

// InstallAndOpen installs a replacement that [Writer.Replace] started, and returns
// the writer to use from now on. It can return both a writer and an
// error, as when the rename was made but could not be synced.
//
// Where an open file can be renamed over, a nil writer means that the old file is
// still in place and in use.
//
// On Windows it calls closeOld first, which must close the old file. If that
// succeeds, the result is whichever file is at the path afterwards, reopened, or
// nil if that could not be opened.
func (r *Replacement) InstallAndOpen(closeOld func() error) (*Writer, error) {
	w, err := r.installAndOpen(closeOld)
	return w, WithPath(r.name, err)
}

func (r *Replacement) installAndOpen(closeOld func() error) (*Writer, error) {
	// Closing gives up the lock on the temporary file, but the lock on the old
	// file still keeps other replacements away.
	syncErr := atomicfile.SyncFile(r.temporary)
	if err := errors.Join(syncErr, r.closeFiles()); err != nil {
		return nil, err
	}
	if err := checkStillAt(r.oldWriter.os, r.oldWriter.path); err != nil {
		return nil, err
	}
	if !closeToRename {
		return r.openThenRename()
	}
	if err := closeOld(); err != nil {
		return nil, err
	}
	return r.renameThenOpen()
}

// openThenRename locks the new file before it has its name, so that no other
// process can take it first.
func (r *Replacement) openThenRename() (*Writer, error) {
	w, err := reopen(r.target.Temporary)
	if err != nil {
		return nil, err
	}
	w.name = r.name
	w.path = r.oldWriter.path

	err = r.rename()
	if !r.target.Renamed() {
		return nil, errors.Join(err, w.Close())
	}
	// If the rename is not durable, a commit could be lost with it.
	w.unconfirmed = err
	return w, err
}

// renameThenOpen opens the new file, or the old one again if the rename fails.
func (r *Replacement) renameThenOpen() (*Writer, error) {
	renameErr := r.rename()
	w, err := reopen(r.target.Path)
	if err != nil {
		if r.target.Renamed() {
			err = fmt.Errorf("the new file is in place, but could not be opened: %w", err)
		}
		return nil, errors.Join(renameErr, err)
	}

	w.name = r.name
	w.path = r.oldWriter.path
	if r.target.Renamed() {
		w.unconfirmed = renameErr
	} else {
		w.unconfirmed = r.oldWriter.unconfirmed
	}
	return w, renameErr
}

// reopen is OpenWriter for a file that the caller has only just closed.
func reopen(path string) (w *Writer, err error) {
	err = retryWhileLocked(context.Background(), 0, func() error {
		w, err = tryWriter(path)
		return err
	})
	return w, err
}
