package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/lcadb/lcadb/internal/support/progress"
)

// Create makes the temporary file, and locks it until it is closed. It deletes one
// that a killed process left, and returns [ErrBusy] if a live one is using it.
//
// If the content comes from another file, original describes that one, and is
// otherwise nil. The owner, the group and the permissions are then:
//
//	              no original    an original
//	no old file   the defaults   the original's
//	an old file   the old one's  the old one's, less any right that the original denies
//
// At no moment does the file allow more than that. If it ends up different from
// the old file, Rename says so in a warning to the context.
func (t *Target) Create(ctx context.Context, original fs.FileInfo) (*os.File, error) {
	old, err := os.Stat(t.Path)
	if err != nil {
		old = nil // if it is not just missing, a later step fails
	}
	if old != nil && !old.Mode().IsRegular() {
		return nil, ErrNotFile
	}
	if old == nil && original == nil {
		return t.createLocked(readWrite)
	}

	file, err := t.createLocked(Private)
	if err != nil {
		return nil, err
	}
	if old == nil {
		err = ShareLike(file, original)
	} else {
		err = t.keepAccess(ctx, file, old, original)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close(), t.Discard())
	}
	return file, nil
}

// createLocked never reuses a file: someone may have that open, or it may be a
// link to another.
func (t *Target) createLocked(mode fs.FileMode) (*os.File, error) {
	if err := t.clear(); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(t.Temporary, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrExist) {
		return nil, ErrBusy
	}
	if err != nil {
		return nil, errors.Unwrap(err) // the caller knows a better name
	}
	t.created, err = file.Stat()
	if err == nil {
		err = markInUse(file)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

// clear frees the name of the temporary file.
func (t *Target) clear() error {
	info, err := os.Lstat(t.Temporary)
	if err != nil {
		return nil // if it is not just missing, creating it fails
	}
	if !info.Mode().IsRegular() {
		return fmt.Errorf("%s is in the way", t.Temporary)
	}
	err = removeAbandoned(t.Temporary)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// keepAccess gives the temporary file the access of the one that it replaces.
func (t *Target) keepAccess(ctx context.Context, file *os.File, old, original fs.FileInfo) error {
	before := accessOf(old)
	want := before
	if original != nil {
		want = want.limitedBy(accessOf(original))
	}
	after, err := grant(file, want)
	if err != nil {
		return err
	}
	t.withheld = Private &^ want.mode
	after.mode &^= t.withheld
	if after == before {
		return nil
	}

	cause := "this user or file system cannot keep them"
	if after == want {
		cause = "it may allow no more than " + original.Name() + " does"
	}
	warning := fmt.Errorf("%s: its owner, group and mode were %v and are now %v, because %s", t.Path, before, after, cause)
	t.afterRename = func() { progress.Warn(ctx, warning) }
	return nil
}
