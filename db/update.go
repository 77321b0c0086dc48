package db

import (
	"cmp"
	"context"
	"time"

	"github.com/lcadb/lcadb/db/internal/callmark"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// Update calls f and stores what it did to the batch: all of it, synced to disk,
// or none of it if there is an error or f panics. One update runs at a time, and
// the others wait with no time limit. A call from inside the handle's own View or
// Update returns [ErrNested]. A Shared handle also queues for the write lock, and
// returns [ErrLocked] if [Options.Wait] passes first.
//
// If the disk fails the last sync, the error says that the batch may or may not
// be stored. The handle stays usable. Its views show the graph either with the
// whole batch or without it, and the next update makes that graph durable by
// rewriting the file.
//
// The cost follows what is added, and the descendants of any vertex whose
// parents change. Now and then an update compacts the file instead.
func (d *DB) Update(f func(*Batch) error) error {
	return d.UpdateContext(context.Background(), f)
}

// UpdateContext is Update under a context, which can cancel it until the
// commit begins.
func (d *DB) UpdateContext(ctx context.Context, f func(*Batch) error) error {
	return d.asWriter(ctx, func() error { return d.update(ctx, f) })
}

// update runs a batch and stores it.
func (d *DB) update(ctx context.Context, f func(*Batch) error) error {
	return d.store(ctx, change{prepare: func(r *layout.Reader) (*draft.Draft, error) {
		changes := draft.Over(r)
		if err := d.runBatch(ctx, changes, f); err != nil {
			return nil, err
		}
		// Even an empty batch makes a doubtful commit durable.
		if changes.Diff().Empty() && !d.inDoubt && !d.writer.InDoubt() {
			return nil, nil
		}
		return changes, nil
	}})
}

// runBatch calls f with a batch over changes, and ends the batch even if f panics.
func (d *DB) runBatch(ctx context.Context, changes *draft.Draft, f func(*Batch) error) (err error) {
	b := &Batch{ctx: ctx, db: d, draft: changes}
	defer func() { err = cmp.Or(err, b.end(), ctx.Err()) }()
	if err := ctx.Err(); err != nil {
		return err
	}
	return f(b)
}

// asWriter calls f as the only writer, among goroutines and among processes.
func (d *DB) asWriter(ctx context.Context, f func() error) error {
	if d.readOnly {
		return boltfile.WithPath(d.path, ErrReadOnly)
	}
	if err := d.lockWriter(ctx); err != nil {
		return err
	}
	defer d.unlockWriter()
	// The mark covers progress callbacks too.
	return callmark.Run(d.mark, func() error {
		if d.sharing == nil {
			return f()
		}
		if err := d.takeTurn(ctx); err != nil {
			return err
		}
		defer d.endTurn()
		return f()
	})
}

// nestedWait bounds the wait for a lock that the waiting goroutine may hold.
const nestedWait = 2 * time.Second

// lockWriter waits until no other goroutine is changing the handle.
func (d *DB) lockWriter(ctx context.Context) error {
	inside, unsure := callmark.Inside(d.mark)
	if inside {
		return ErrNested
	}
	var giveUp <-chan time.Time
	if unsure {
		giveUp = time.After(nestedWait)
	}
	select {
	case <-giveUp:
		return ErrNested
	case d.writerLock <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (d *DB) unlockWriter() { <-d.writerLock }
