// Package atomicfile replaces a file so that a crash leaves the old one or the
// new one, and never a part of either. It also decides who may use the new file,
// and clears away the temporary files of processes that were killed.
//
// [Write] does the whole job for a stream of bytes. Package boltfile, which
// holds locks between the steps, takes them one at a time through a [Target].
package atomicfile

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

var (
	// ErrNotFile means that a path names a folder, a device or a pipe.
	ErrNotFile = errors.New("not a file")
	// ErrBusy means that another writer is using the temporary file.
	ErrBusy = errors.New("another program is replacing it")
)

// Write fills a temporary file beside path, syncs it and renames it into place.
// It follows a symbolic link. After an error the old file is as it was. Of several
// writers of one path, the last to finish wins.
//
// If the content comes from another file, original describes that one. See
// [Target.Create] for the owner and the permissions.
func Write(ctx context.Context, path string, original fs.FileInfo, write func(io.Writer) error) error {
	removeAbandonedTagged(followLinks(path))
	target, file, err := createTagged(ctx, path, original)
	if errors.Is(err, ErrNotFile) {
		return fmt.Errorf("%s is %w", path, ErrNotFile)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	defer file.Close() // as late as the system allows, since it holds the lock

	err = write(file)
	if err == nil {
		err = target.Finish(file)
	}
	if !renamesOpenFiles {
		err = errors.Join(err, file.Close())
	}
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

// createTagged creates a temporary file under a name that no other writer has.
func createTagged(ctx context.Context, path string, original fs.FileInfo) (*Target, *os.File, error) {
	const tries = 10 // another writer may take a file for abandoned before it is locked
	for range tries {
		target := NewTarget(path, rand.Text()[:tagLength])
		file, err := target.Create(ctx, original)
		if !errors.Is(err, ErrBusy) {
			return target, file, err
		}
	}
	return nil, nil, ErrBusy
}
