package db

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// rewriteIfAsked calls f on the current state. If f returns a draft, that is
// written to a new file, which replaces the handle's. The caller holds the writer
// lock.
func (d *DB) rewriteIfAsked(ctx context.Context, f func(*layout.Reader) (*draft.Draft, error)) error {
	var next *boltfile.Replacement
	defer func() {
		if next != nil {
			next.Close()
		}
	}()
	err := d.read(func(r *layout.Reader) error {
		changes, err := f(r)
		if changes == nil || err != nil {
			return err
		}
		next, err = d.file.Replace()
		if err != nil {
			return err
		}
		return cmp.Or(build.Rewrite(ctx, changes, next), ctx.Err())
	})
	if next == nil || err != nil {
		return err
	}
	return d.install(next)
}

// install moves the handle to a replacement. Open views finish on the old file.
func (d *DB) install(next *boltfile.Replacement) error {
	// Windows needs the old file closed first. From then on d.mu is held, so that
	// new views wait for the new file.
	closedOld := false
	file, err := next.InstallAndOpen(func() error {
		if err := d.lockWithoutViews(); err != nil {
			return err
		}
		closedOld = true
		d.setState(nil, nil)
		_ = d.file.Close() // every commit is synced already
		return nil
	})
	if !closedOld {
		if file == nil {
			return err // the old file stays in use
		}
		d.mu.Lock()
	}
	if file == nil {
		d.setState(nil, err)
		d.mu.Unlock()
		return err
	}

	old := d.file
	d.file = file
	current, broken := beginState(file)
	d.setState(current, broken)
	d.mu.Unlock()
	_ = old.Close() // nothing in it is needed any more
	if err == nil && broken != nil {
		return storedButUnreadable(broken)
	}
	return err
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
