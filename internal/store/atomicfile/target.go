package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
)

// The calls that make a replacement durable. Tests change them, to record their
// order and to make them fail.
var (
	SyncFile   = (*os.File).Sync
	RenameFile = os.Rename
)

const ownerWrite fs.FileMode = 0o200

// A Target is a path whose file is being replaced. The caller creates the
// temporary file, and then takes these steps:
//
//  1. CopyPermissions, if there is an old file
//  2. write the content
//  3. Finish
//  4. Rename, or Discard after any failure
type Target struct {
	// Path is where the new file will be, with symbolic links followed.
	Path string
	// Temporary is where it is written meanwhile, in the same folder.
	Temporary string

	readOnly bool // the old file was not writable, so the new one will not be
	renamed  bool
}

// NewTarget returns the target for path, and touches no file. The temporary file
// is .NAME.partial, or .NAME.TAG.partial if tag is not empty.
func NewTarget(path, tag string) *Target {
	path = followLinks(path)
	return &Target{Path: path, Temporary: temporaryName(path, tag)}
}

// CopyPermissions gives the temporary file the permissions of the old one. Its
// owner may write it until Finish, so that what a crash leaves can be reused.
func (t *Target) CopyPermissions(temporary *os.File, old fs.FileInfo) error {
	t.readOnly = old.Mode()&ownerWrite == 0
	info, err := temporary.Stat()
	if err != nil {
		return err
	}
	want := old.Mode().Perm() | ownerWrite
	if info.Mode().Perm() == want {
		return nil
	}
	err = temporary.Chmod(want)
	if errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}

// Finish syncs the temporary file, and makes it read-only if the old one was.
func (t *Target) Finish(temporary *os.File) error {
	if err := SyncFile(temporary); err != nil {
		return err
	}
	if !t.readOnly {
		return nil
	}
	info, err := temporary.Stat()
	if err != nil {
		return err
	}
	return temporary.Chmod(info.Mode() &^ ownerWrite)
}

// Rename moves the temporary file into place and syncs the folder. If it returns
// an error and Renamed is true, only the sync failed: the new file is in place,
// but a power cut might bring the old one back.
func (t *Target) Rename() error {
	if err := RenameFile(t.Temporary, t.Path); err != nil {
		return err
	}
	t.renamed = true
	return syncFolder(folderOf(t.Path))
}

// Renamed reports whether the new file is in place.
func (t *Target) Renamed() bool { return t.renamed }

// Discard deletes the temporary file.
func (t *Target) Discard() error { return os.Remove(t.Temporary) }

// folderOf is filepath.Dir without the cleaning that [Absolute] warns of.
func folderOf(path string) string {
	folder, _ := filepath.Split(path)
	return folder + "."
}

// syncFolder makes the names in a folder durable, where the system can.
func syncFolder(path string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	folder, err := os.Open(path)
	if err != nil {
		return err
	}
	defer folder.Close()
	err = SyncFile(folder)
	if errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil // this file system cannot sync a folder
	}
	return err
}
