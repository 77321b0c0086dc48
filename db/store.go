package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A change says what to store, and how.
type change struct {
	// prepare returns a draft over the current state, or nil to store nothing.
	prepare func(*layout.Reader) (*draft.Draft, error)
	// verify, if set, sees the result before anything shows, and may refuse it.
	verify func(*layout.Reader) error
	// rewrite asks for a new file, even if the draft could be committed in place.
	rewrite bool
}

// store commits a change in place if it can, and otherwise writes a new file. The
// caller is the writer.
func (d *DB) store(ctx context.Context, c change) error {
	declined, err := d.storeCheaply(ctx, c)
	if err == nil || declined == nil || ctx.Err() != nil {
		return err
	}
	return d.storeWithoutRewrite(ctx, declined, c.verify, err)
}

// storeCheaply stores a change in the way that costs least. If it chose a rewrite,
// it returns the draft, which may yet be committed in place should that fail.
func (d *DB) storeCheaply(ctx context.Context, c change) (declined *draft.Draft, _ error) {
	var next *boltfile.Replacement
	defer func() {
		if next != nil {
			next.Close()
		}
	}()
	committed := false
	err := d.read(func(r *layout.Reader) error {
		changes, err := c.prepare(r)
		if changes == nil || err != nil {
			return err
		}
		if !c.rewrite && !d.inDoubt && !d.writer.MustReplace() {
			// Where a reader can block a rewrite, an update must not depend on one.
			mayRewrite := boltfile.ReplacesOpenFiles() && r.Generation >= d.nextAutoCompact
			committed, err = d.storeInPlace(ctx, changes, c.verify, mayRewrite)
			if committed || err != nil {
				return err
			}
			if mayRewrite {
				declined = changes
			}
		}
		next, err = d.writer.Replace(ctx)
		if err != nil {
			return err
		}
		err = cmp.Or(build.Rewrite(ctx, changes, next), ctx.Err())
		if err != nil || c.verify == nil {
			return err
		}
		return readReplacement(next, c.verify)
	})
	switch {
	case err != nil:
		return declined, err
	case next != nil:
		return declined, d.install(next) // the view has ended, as Windows needs
	case committed:
		d.autoCompact(ctx)
	}
	return nil, nil
}

// storeWithoutRewrite commits a draft in place after its rewrite has failed, which
// then counts as a failed compaction. If it cannot, it returns that failure.
func (d *DB) storeWithoutRewrite(ctx context.Context, changes *draft.Draft, verify func(*layout.Reader) error, failure error) error {
	committed := false
	err := d.read(func(r *layout.Reader) (err error) {
		if r == changes.Base() { // otherwise the new file took its place after all
			committed, err = d.storeInPlace(ctx, changes, verify, false)
		}
		return err
	})
	if !committed {
		return cmp.Or(err, failure)
	}
	d.compactionFailed(ctx, failure)
	return nil
}

// storeInPlace commits a draft to the file. It reports false if [build.Apply] leaves
// it to a rewrite, or if the memory map is full.
func (d *DB) storeInPlace(ctx context.Context, changes *draft.Draft, verify func(*layout.Reader) error, mayRewrite bool) (bool, error) {
	w, err := build.Apply(ctx, changes, mayRewrite)
	if w == nil || err != nil {
		return false, err
	}
	if verify != nil {
		if err := verify(&w.Reader); err != nil {
			return false, err
		}
	}
	err = d.commit(ctx, w)
	if errors.Is(err, boltfile.ErrMapFull) {
		return false, nil
	}
	return err == nil, err
}

// commit stores what w has prepared, and makes it the current state. The caller
// has a view of the state that w started from.
func (d *DB) commit(ctx context.Context, w *layout.Writer) error {
	head, puts, err := w.Finish()
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	err = d.writer.Commit(head, puts)
	if errors.Is(err, boltfile.ErrUnprotected) {
		if err := d.leaveReaders(ctx, w.Tx()); err != nil {
			return fmt.Errorf("%w: %w, and the file cannot be copied to leave it behind: %w", ErrLocked, boltfile.ErrUnprotected, err)
		}
		err = d.writer.Commit(head, puts)
	}
	if err != nil {
		return err
	}

	d.mu.Lock()
	defer d.mu.Unlock()
	if err := d.moveTo(d.file); err != nil {
		d.setState(nil, err)
		return storedButUnreadable(err)
	}
	return nil
}

// leaveReaders moves the handle to a copy of its file, on which nobody has a pin.
func (d *DB) leaveReaders(ctx context.Context, last *boltfile.Tx) error {
	next, err := d.writer.Replace(ctx)
	if err != nil {
		return err
	}
	defer next.Close()
	if err := next.Copy(ctx, last); err != nil {
		return err
	}
	return d.install(next)
}

func storedButUnreadable(err error) error {
	return fmt.Errorf("the change is stored, but the database must be reopened: %w", err)
}
