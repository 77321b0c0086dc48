package db

import (
	"context"
	"errors"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// Reload moves a read-only handle to the file that is now at its path, as
// after [Restore], and reports whether there was a new one. If not it costs two
// calls of stat, so it may be polled. A handle that writes is always current.
//
// No query fails or waits: the new file's checksums are verified first, and
// open views finish on the old one. If the new file is missing, locked or
// damaged, Reload says so and the old one goes on serving.
func (d *DB) Reload() (reloaded bool, err error) {
	d.reloadLock.Lock()
	defer d.reloadLock.Unlock()
	err = d.read(func(*layout.Reader) error {
		// The view keeps the file open, and only Reload gives a reader another.
		if !d.readOnly || !d.file.Replaced() {
			return nil
		}
		next, err := Open(d.path, &Options{ReadOnly: true})
		if err != nil {
			return err
		}
		err = next.read(func(r *layout.Reader) error { return verifyChecksums(context.Background(), r) })
		if err == nil {
			reloaded, err = d.takeFile(next)
		}
		return errors.Join(err, next.Close())
	})
	return reloaded, err
}

// takeFile gives d the file and the state of other, a handle that nobody else
// uses. It leaves other with the old file, to close.
func (d *DB) takeFile(other *DB) (bool, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.current == nil {
		return false, errClosed
	}
	d.current.refs-- // never the last, as the caller has a view of it
	d.current = other.current
	other.current = nil
	d.file, other.file = other.file, d.file
	return true, nil
}
