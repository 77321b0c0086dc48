package query

import (
	"cmp"
	"context"

	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A query may still be running, on another goroutine, when its view ends or the
// view's context does. Three things make that safe.
//
// Either event raises the stop signal of the view's reader. The reads that loops
// are made of poll it (see layout.Reader), so a search stops with no code of its
// own. Only a long loop over memory must poll for itself.
//
// A query holds the commit while it runs, and the last holder releases it. Nothing
// is held during a yield, which may never return.
//
// A hold writes to memory that goroutines share, which costs more than an LCA from
// the table (BenchmarkLCAInParallel). So the shortest queries take none, and may
// read pages that were reused or zeroed. Such a query must take bounded time and
// memory whatever the bytes are. leave then discards its answer or its panic.

// Run calls f with a view of r, whose queries stop when ctx ends. It calls release
// once, on any goroutine, when f has returned and no query holds r any more.
// Package db calls it; applications call db.DB.View.
func Run(ctx context.Context, r *layout.Reader, release func(), f func(*View) error) error {
	v := &View{
		r:           layout.Reader{Commit: r.Commit},
		stamp:       ID(r.Stamp) << 32,
		count:       r.Count(),
		topMasks:    ID(r.TopMaskCount()),
		cancellable: ctx.Done() != nil,
		ctx:         ctx,
		release:     release,
	}
	v.holds.Store(1)
	defer v.end()
	if v.cancellable {
		if err := ctx.Err(); err != nil {
			return err
		}
		unwatch := context.AfterFunc(ctx, v.interrupt)
		defer unwatch()
	}
	return f(v)
}

// interrupt stops the queries of a view whose context has ended.
func (v *View) interrupt() {
	err := v.ctx.Err()
	v.r.Stop.Raise(&err)
}

// end stops the queries, and drops the view's own hold.
func (v *View) end() {
	v.r.Stop.Overrule(&ErrClosed)
	if life := v.life.Load(); life != nil {
		life.cancel()
	}
	v.drop()
}

// err returns why queries must stop, or nil. It does not wait for interrupt, which
// runs a moment after the context ends.
func (v *View) err() error {
	if v.cancellable && !v.r.Stop.Raised() && v.ctx.Err() != nil {
		v.interrupt()
	}
	return v.r.Stop.Err()
}

// enter begins every query. It checks that the view is open and that the ids are
// its own; pos(id) is then a valid position. Unless it fails, defer leave.
func (v *View) enter(ids ...ID) error {
	if err := v.r.Stop.Err(); err != nil {
		return err
	}
	for _, id := range ids {
		if id^v.stamp >= ID(v.count) {
			return ErrInvalidID
		}
	}
	if !boltfile.MapOutlivesTx {
		return v.tryHold()
	}
	return nil
}

// leave is deferred by every query. It turns the panic of a read that met damage
// into an error. If the view has stopped, the query was cut short or what it read
// cannot be trusted, so the error is the reason for that.
func (v *View) leave(err *error) {
	r := recover()
	if !boltfile.MapOutlivesTx {
		v.drop()
	}
	if r == nil && !v.cancellable && !v.r.Stop.Raised() {
		return
	}
	if stopped := v.err(); stopped != nil {
		*err = stopped
	} else if r != nil {
		*err = chunk.Caught(r)
	}
}

// hold keeps the commit until drop. It is called between enter and leave, and
// abandons the query if the view has stopped. If it returns, what the query has
// read so far was sound too.
func (v *View) hold() {
	if err := v.tryHold(); err != nil {
		v.r.Stop.Poll()
	}
}

// tryHold counts first and then looks at the signal, and end does the reverse. So
// either it fails, or end sees its count.
func (v *View) tryHold() error {
	v.holds.Add(1)
	err := v.err()
	if err != nil {
		v.drop()
	}
	return err
}

// drop ends a hold. The count returns to zero after each late tryHold, but the
// commit is released only once.
func (v *View) drop() {
	if v.holds.Add(-1) == 0 {
		v.released.Do(v.release)
	}
}

// run runs a query between enter and leave, with a hold.
func (v *View) run(query func() error) (err error) {
	if err := v.enter(); err != nil {
		return err
	}
	defer v.leave(&err)
	v.hold()
	defer v.drop()
	return query()
}

// answer is run for a query that takes ids, and has a result but no error of its own.
func answer[T any](v *View, ids []ID, query func() T) (result T, err error) {
	if err := v.enter(ids...); err != nil {
		return result, err
	}
	defer v.leave(&err)
	v.hold()
	defer v.drop()
	return query(), nil
}

// A life is a context that ends when a view stops. Few views need one.
type life struct {
	ctx    context.Context
	cancel context.CancelFunc
}

// within calls f with a context that ends when ctx does or the view stops, for work
// that waits on channels or polls a context. In the second case it returns why.
func (v *View) within(ctx context.Context, f func(context.Context) error) error {
	if v.life.Load() == nil {
		l := new(life)
		l.ctx, l.cancel = context.WithCancel(v.ctx)
		first := v.life.CompareAndSwap(nil, l)
		if !first || v.r.Stop.Raised() { // end may have come too early to see it
			l.cancel()
		}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	unwatch := context.AfterFunc(v.life.Load().ctx, cancel)
	defer unwatch()
	if err := f(ctx); err != nil {
		return cmp.Or(v.err(), err)
	}
	return nil
}
