package boltfile

import (
	"errors"
	"fmt"

	"github.com/lcadb/lcadb/internal/store/atomicfile"
)

// closeToRename says that InstallAndOpen must close the old file before the
// rename. Tests set it, to take the Windows path on any system.
var closeToRename = !renamesOpenFiles

// Install syncs the new file and renames it into place.
func (r *Replacement) Install() error {
	return WithPath(r.name, r.install())
}

func (r *Replacement) install() error {
	if err := r.target.Finish(r.file.os); err != nil {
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
	if err != nil && r.target.Renamed() {
		return unconfirmed(err)
	}
	return err
}

// InstallAndOpen installs a replacement that [File.Replace] started, and returns
// the file to use from now on, open for writing. It can return both a file and an
// error, as when the rename was made but could not be synced.
//
// Where an open file can be renamed over, a nil file means that the old one is
// still in place and in use.
//
// On Windows it calls closeOld first, which must close the old file. If that
// succeeds, the result is whichever file is at the path afterwards, reopened, or
// nil if that could not be opened.
func (r *Replacement) InstallAndOpen(closeOld func() error) (*File, error) {
	f, err := r.installAndOpen(closeOld)
	return f, WithPath(r.name, err)
}

func (r *Replacement) installAndOpen(closeOld func() error) (*File, error) {
	// Closing gives up the lock on the temporary file, but the lock on the old
	// file still keeps other replacements away.
	syncErr := atomicfile.SyncFile(r.file.os)
	if err := errors.Join(syncErr, r.closeFiles()); err != nil {
		return nil, err
	}
	if r.oldFile.Replaced() {
		return nil, errReplaced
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
func (r *Replacement) openThenRename() (*File, error) {
	f, err := open(r.target.Temporary, true)
	if err != nil {
		return nil, err
	}
	f.name = r.name
	f.path = r.target.Path

	err = r.rename()
	if !r.target.Renamed() {
		return nil, errors.Join(err, f.Close())
	}
	// If the rename is not durable, a commit could be lost with it.
	f.unconfirmed = err
	return f, err
}

// renameThenOpen opens the new file, or the old one again if the rename fails.
func (r *Replacement) renameThenOpen() (*File, error) {
	renameErr := r.rename()
	f, err := open(r.target.Path, true)
	if err != nil {
		if r.target.Renamed() {
			err = fmt.Errorf("the new file is in place, but could not be opened: %w", err)
		}
		return nil, errors.Join(renameErr, err)
	}

	f.name = r.name
	if r.target.Renamed() {
		f.unconfirmed = renameErr
	} else {
		f.unconfirmed = r.oldFile.unconfirmed
	}
	return f, renameErr
}
