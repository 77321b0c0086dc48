// Package atomicfile replaces a file so that a crash leaves the old one or the
// new one, and never a part of either.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// ErrNotFile means that a path names a folder, a device or a pipe.
var ErrNotFile = errors.New("not a file")

// Write fills a file beside path, syncs it and renames it into place.
// It keeps the permissions of a file that is there, and follows a link to one.
func Write(path string, write func(io.Writer) error) error {
	target, mode := path, fs.FileMode(0o666)
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	if old, err := os.Stat(target); err == nil {
		if mode = old.Mode(); !mode.IsRegular() {
			return fmt.Errorf("%s is %w", path, ErrNotFile)
		}
	}
	folder := filepath.Dir(target)
	f, err := os.OpenFile(filepath.Join(folder, ".lcadb-"+rand.Text()+".partial"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	if err = write(f); err == nil {
		err = f.Sync()
	}
	if err = errors.Join(err, f.Close()); err == nil {
		err = os.Rename(f.Name(), target)
	}
	if err != nil {
		return errors.Join(err, os.Remove(f.Name()))
	}
	// Not every system can sync a folder, and the file is whole either way.
	if dir, err := os.Open(folder); err == nil {
		_, _ = dir.Sync(), dir.Close()
	}
	return nil
}
