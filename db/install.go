package db

import (
	"fmt"
	"time"

	"github.com/lcadb/lcadb/internal/store/boltfile"
)

// install moves the handle to a replacement of its file. Open views finish on the
// old one. The caller is the writer.
func (d *DB) install(next *boltfile.Replacement) error {
	// Windows needs the old file closed first. From then on d.mu is held, so that
	// new views wait for the new file.
	closedOld := false
	writer, err := next.InstallAndOpen(func() error {
		if err := d.lockWithoutViews(); err != nil {
			return err
		}
		closedOld = true
		d.setState(nil, nil)
		_ = d.closeFiles() // every commit is synced already
		return nil
	})
	if !closedOld {
		if writer == nil {
			return err // the old file stays in use
		}
		_ = d.writer.Close() // nothing in the old file is needed any more
		d.mu.Lock()
	}
	defer d.mu.Unlock()
	d.writer = writer
	if writer == nil {
		d.setState(nil, err)
		return err
	}

	if err == nil {
		d.inDoubt = false
	}
	if broken := d.moveToFileOf(writer); broken != nil {
		d.setState(nil, broken)
		if err == nil {
			return storedButUnreadable(broken)
		}
	}
	return err
}

// moveToFileOf is moveTo for the file that a writer has locked.
func (d *DB) moveToFileOf(writer *boltfile.Writer) error {
	file, err := writer.OpenReader()
	if err != nil {
		return err
	}
	return d.moveTo(file)
}

// viewWait bounds the wait for a moment without views.
const viewWait = 2 * time.Second

// lockWithoutViews locks d.mu at a moment when no view is open. After an error
// the lock is not held.
func (d *DB) lockWithoutViews() error {
	deadline := time.Now().Add(viewWait)
	for {
		d.mu.Lock()
		if d.views == 0 {
			return nil
		}
		d.mu.Unlock()
		if time.Now().After(deadline) {
			return fmt.Errorf("%w: the file must be replaced, and a view has stayed open for %v", ErrLocked, viewWait)
		}
		time.Sleep(time.Millisecond)
	}
}
