// Package atomicfile replaces a file so that a crash leaves the old one or the
// new one, and never a part of either.
//
// [Write] does the whole job for a stream of bytes. Package boltfile, which
// holds locks between the steps, takes them one at a time through a [Target].
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// ErrNotFile means that a path names a folder, a device or a pipe.
var ErrNotFile = errors.New("not a file")

// Write fills a temporary file beside path, syncs it and renames it into place.
// It follows a symbolic link, and keeps the permissions of a file that is there.
// After an error the old file is as it was.
func Write(path string, write func(io.Writer) error) error {
	// There is no lock here, so each writer needs a temporary name of its own.
	target := NewTarget(path, rand.Text())

	mode := fs.FileMode(0o666)
	old, err := os.Stat(target.Path)
	if err == nil {
		if !old.Mode().IsRegular() {
			return fmt.Errorf("%s is %w", path, ErrNotFile)
		}
		mode = old.Mode()
	}
	file, err := os.OpenFile(target.Temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}

	err = fill(target, file, old, write)
	err = errors.Join(err, file.Close())
	if err == nil {
		err = target.Rename()
	}
	if target.Renamed() {
		// The file is whole even if its folder could not be synced, as when the
		// folder may be written but not read.
		return nil
	}
	return errors.Join(err, target.Discard())
}

// fill writes and syncs the temporary file. If it replaces nothing, old is nil.
func fill(target *Target, file *os.File, old fs.FileInfo, write func(io.Writer) error) error {
	if old != nil {
		if err := target.CopyPermissions(file, old); err != nil {
			return err
		}
	}
	if err := write(file); err != nil {
		return err
	}
	return target.Finish(file)
}
