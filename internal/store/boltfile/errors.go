package boltfile

import (
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"runtime/debug"

	"github.com/lcadb/lcadb/index"
)

// ErrMapFull means that a commit might not fit in the file's memory map. A
// replacement of the file gets a larger one.
var ErrMapFull = errors.New("the memory map is full")

// ErrUnprotected means that a reader is on a commit from before the writer
// opened the file, whose pages a commit might overwrite. A copy of the file has no
// such reader.
var ErrUnprotected = errors.New("a reader is still on an older commit")

var (
	errMoved      = errors.New("the file was moved or deleted while open")
	errReplaced   = errors.New("another file took its place while it was open; reopen it")
	errTooLarge   = fmt.Errorf("%w: the file is too large for this address space", index.ErrLimit)
	errNotRegular = fmt.Errorf("%w: it is not a regular file", index.ErrNotDatabase)
)

// A DamageError says what is wrong with stored bytes. It wraps
// [index.ErrCorrupt].
type DamageError struct {
	// Detail describes the damage, for people to read.
	Detail string
}

// Error returns the detail after the text of [index.ErrCorrupt].
func (e *DamageError) Error() string { return index.ErrCorrupt.Error() + ": " + e.Detail }

// Unwrap returns [index.ErrCorrupt].
func (e *DamageError) Unwrap() error { return index.ErrCorrupt }

func damaged(format string, args ...any) error {
	return &DamageError{Detail: fmt.Sprintf(format, args...)}
}

// unconfirmed describes a sync that failed after a change had taken effect.
func unconfirmed(err error) error {
	return fmt.Errorf("the disk did not confirm the change, which may or may not be stored: %w", err)
}

// newerFormat says that a use of the file, "reading" or "writing", needs a later
// release.
func newerFormat(use string, version uint32) error {
	return fmt.Errorf("%w: %s it needs format %d, and this release knows format %d; upgrade lcadb",
		index.ErrNewerFormat, use, version, index.Version)
}

// WithPath names the database in an error. It returns nil if err is nil.
func WithPath(path string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "database", Path: path, Err: err}
}

// withoutPath drops the path from an error that the caller will name anyway.
func withoutPath(err error) error {
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		return pathErr.Err
	}
	return err
}

// catchFaults calls f, and returns a memory fault or a panic of bbolt as damage.
func catchFaults(f func() error) (err error) {
	previous := debug.SetPanicOnFault(true)
	defer debug.SetPanicOnFault(previous)
	defer func() {
		cause := recover()
		switch cause.(type) {
		case nil:
		case runtime.Error:
			err = damaged("the file could not be read: %v", cause)
		default:
			err = damaged("the pages are inconsistent: %v", cause)
		}
	}()
	return f()
}
