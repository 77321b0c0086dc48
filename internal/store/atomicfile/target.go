package atomicfile

import (
	"errors"
	"fmt"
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

// A Target is a path whose file is being replaced. The steps are:
//
//  1. Create
//  2. write the content
//  3. Finish
//  4. Rename, or Discard after any failure
type Target struct {
	// Path is where the new file will be, with symbolic links followed.
	Path string
	// Temporary is where it is written meanwhile, in the same folder.
	Temporary string

	created     fs.FileInfo // tells the temporary file from any other of its name
	withheld    fs.FileMode // the rights that its owner has only until Finish
	afterRename func()      // may be nil
	renamed     bool
}

// NewTarget returns the target for path, and touches no file. The temporary file
// is .NAME.partial, or .NAME.TAG.partial if tag is not empty.
func NewTarget(path, tag string) *Target {
	path = followLinks(path)
	return &Target{Path: path, Temporary: temporaryName(path, tag)}
}

// Finish syncs the temporary file, and makes it read-only if the old one was.
func (t *Target) Finish(temporary *os.File) error {
	if err := SyncFile(temporary); err != nil {
		return err
	}
	if t.withheld == 0 {
		return nil
	}
	info, err := temporary.Stat()
	if err != nil {
		return err
	}
	return setMode(temporary, info.Mode()&^t.withheld)
}

// Rename moves the temporary file into place and syncs the folder. If it returns
// an error and Renamed is true, only the sync failed: the new file is in place,
// but a power cut might bring the old one back.
func (t *Target) Rename() error {
	if !isNamed(t.created, t.Temporary) {
		return fmt.Errorf("%s was deleted or moved while it was being written", t.Temporary)
	}
	if err := RenameFile(t.Temporary, t.Path); err != nil {
		return err
	}
	t.renamed = true
	if t.afterRename != nil {
		t.afterRename()
	}
	return syncFolder(folderOf(t.Path))
}

// SyncName makes the name of a file durable, in case whoever renamed it into place was
// killed before syncing the folder. Call it before changing the file: one that has changed
// since its folder last did is taken to have had this done, and costs no sync.
func SyncName(path string) error {
	path = followLinks(path)
	file, fileErr := os.Stat(path)
	folder, folderErr := os.Stat(folderOf(path))
	if fileErr == nil && folderErr == nil && file.ModTime().After(folder.ModTime()) {
		return nil
	}
	err := syncFolder(folderOf(path))
	if errors.Is(err, fs.ErrPermission) {
		return nil // a folder that cannot be read does not keep its files from being written
	}
	return err
}

// Renamed reports whether the new file is in place.
func (t *Target) Renamed() bool { return t.renamed }

// Discard deletes the temporary file, unless its name has passed to another.
func (t *Target) Discard() error {
	if !isNamed(t.created, t.Temporary) {
		return nil
	}
	return os.Remove(t.Temporary)
}

// isNamed reports whether name is that of the file that info describes.
func isNamed(info fs.FileInfo, name string) bool {
	named, err := os.Lstat(name)
	return err == nil && os.SameFile(named, info)
}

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
