package db

import (
	"context"

	"github.com/lcadb/lcadb/db/internal/callmark"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/query"
)

// View calls f with the last committed state, and returns what f returns. The
// view never changes and never waits for a commit. Keep it short all the same:
// the file cannot reuse pages that an open view may read, and is compacted sooner.
//
// View does not wait for queries that f left running on other goroutines. They
// stop soon, and return [ErrClosed] unless they have their answer.
func (d *DB) View(f func(*query.View) error) error {
	return d.ViewContext(context.Background(), f)
}

// ViewContext is View under a context. Soon after that ends, every query of the
// view, running or new, returns the context's error. If it has ended already, f is
// not called.
func (d *DB) ViewContext(ctx context.Context, f func(*query.View) error) error {
	s, err := d.beginView()
	if err != nil {
		return err
	}
	return d.runView(ctx, s, f)
}

// View calls f with the graph that the batch began from, and returns what f
// returns. The view shows none of the batch's changes, and f may make more. No
// other writer can commit until the update ends, so a read here and a change that
// depends on it are one step. The view's queries stop with the update's context.
func (b *Batch) View(f func(*query.View) error) error {
	var s *state
	err := b.change(func(*draft.Draft) (err error) {
		s, err = b.db.beginView() // while the batch lasts, its state is the current one
		return err
	})
	if err != nil {
		return err
	}
	return b.db.runView(b.ctx, s, f)
}

// runView calls f with a view of s. It ends the view that beginView began once no
// query reads s any more, which may be after it has returned.
func (d *DB) runView(ctx context.Context, s *state, f func(*query.View) error) error {
	return callmark.Run(d.mark, func() error {
		return query.Run(ctx, s.Reader, func() { d.endView(s) }, f)
	})
}
