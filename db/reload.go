package db

import (
	"context"

	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// Reload moves a read-only handle to the newest commit at its path, and reports
// whether there was a newer one. If not it costs one call of stat, so it may be
// polled. A handle that writes or is Shared is always current.
//
// No query fails or waits, and open views finish on what they had. If the file was
// replaced, as by [Restore], the new one's checksums are verified first. If it is
// missing, locked or damaged, Reload says so and the old one goes on serving.
func (d *DB) Reload() (reloaded bool, err error) {
	d.reloadLock.Lock()
	defer d.reloadLock.Unlock()
	// The view keeps the file open, and only Reload gives this handle another.
	err = d.read(func(r *layout.Reader) error {
		switch {
		case !d.readOnly || d.sharing != nil:
			return nil
		case d.file.Replaced():
			reloaded = true
			return d.reopen()
		case r.Tx().IsNewest():
			return nil
		}
		reloaded = true
		d.mu.Lock()
		defer d.mu.Unlock()
		if err := d.usable(); err != nil {
			return err
		}
		return d.moveTo(d.file)
	})
	return reloaded && err == nil, err
}

// reopen verifies the file that is now at the path, and moves the handle to it.
func (d *DB) reopen() error {
	ctx := context.Background()
	file, err := boltfile.Open(ctx, d.path, 0)
	if err != nil {
		return err
	}
	s, err := beginState(file)
	if err != nil {
		_ = file.Close() // it was only read
		return err
	}
	err = chunk.Try(func() error { return verifyChecksums(ctx, s.Reader) })

	d.mu.Lock()
	defer d.mu.Unlock()
	if err == nil {
		err = d.usable()
	}
	if err != nil {
		s.release()
		_ = file.Close()
		return err
	}
	d.adopt(file, s)
	return nil
}
