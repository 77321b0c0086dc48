package db

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db/internal/callmark"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// Update calls f and stores what it did to the batch: all of it, durably, or
// none of it if there is an error or f panics. One update runs at a time.
// The exception is a disk that fails its last sync: the error then says that
// the batch may or may not be stored, and it is whole either way. Views show
// which of the two the next update will make durable.
//
// The cost follows what is added, and the descendants of any vertex whose
// parents change. Now and then an update also compacts the file.
func (d *DB) Update(f func(*Batch) error) error {
	return d.UpdateContext(context.Background(), f)
}

// UpdateContext is Update under a context, which can cancel it until the
// commit begins.
func (d *DB) UpdateContext(ctx context.Context, f func(*Batch) error) error {
	return d.write(ctx, func() error {
		applied := false
		err := d.change(ctx, func(r *layout.Reader) (_ *draft.Draft, err error) {
			changes := draft.Over(r)
			if err := d.fill(ctx, changes, f); err != nil || changes.Diff().Empty() && !d.file.InDoubt() {
				return nil, err
			}
			if applied, err = d.apply(ctx, changes); applied || err != nil {
				return nil, err
			}
			return changes, nil
		})
		if !applied {
			return err
		}
		next, err := begin(d.file)
		d.mu.Lock()
		d.setState(next, err)
		d.mu.Unlock()
		if err != nil {
			return unreadable(err)
		}
		d.tidy(ctx)
		return nil
	})
}

func unreadable(err error) error {
	return fmt.Errorf("the change is stored, but the database must be reopened: %w", err)
}

// write runs f as the one writer.
func (d *DB) write(ctx context.Context, f func() error) error {
	if d.readOnly {
		return about(d.path, ErrReadOnly)
	}
	if err := d.takeTurn(ctx); err != nil {
		return err
	}
	defer d.endTurn()
	// Progress callbacks run under the mark too.
	return callmark.Run(d.mark, f)
}

// takeTurn waits until no other goroutine is changing the handle.
func (d *DB) takeTurn(ctx context.Context) error {
	inside, unsure := callmark.Inside(d.mark)
	if inside {
		return ErrNested
	}
	var giveUp <-chan time.Time
	if unsure { // the turn may be this goroutine's own
		giveUp = time.After(vacateWait)
	}
	select {
	case <-giveUp:
		return ErrNested
	case d.turn <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (d *DB) endTurn() { <-d.turn }

func (d *DB) fill(ctx context.Context, changes *draft.Draft, f func(*Batch) error) (err error) {
	b := &Batch{ctx: ctx, draft: changes}
	defer func() { err = cmp.Or(err, b.end(), ctx.Err()) }()
	if err := ctx.Err(); err != nil {
		return err
	}
	return f(b)
}

// apply is build.Apply, unless only a successor can take a change.
func (d *DB) apply(ctx context.Context, changes *draft.Draft) (applied bool, err error) {
	if d.file.InDoubt() {
		return false, nil
	}
	d.setApplying(true)
	defer d.setApplying(false)
	return build.Apply(ctx, changes, d.file)
}
