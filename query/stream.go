package query

import (
	"context"
	"iter"

	"github.com/lcadb/lcadb/internal/support/stop"
	"github.com/lcadb/lcadb/query/internal/parallel"
)

// stream yields the answers of the job that plan makes, and then any error. It
// calls plan as answer would, after checking ids.
func stream[T any](ctx context.Context, v *View, stage string, ids []ID, plan func() parallel.Job[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		job, err := answer(v, ids, plan)
		if err == nil {
			err = v.within(ctx, func(ctx context.Context) error {
				return job.Drain(ctx, viewGuard{v}, stage, yield)
			})
		}
		if err != nil {
			var zero T
			yield(zero, err)
		}
	}
}

// A viewGuard runs each worker of a job as a query of its view.
type viewGuard struct{ view *View }

func (g viewGuard) Signal() *stop.Signal { return &g.view.r.Stop }

func (g viewGuard) Check() error { return g.view.err() }

func (g viewGuard) Protect(f func()) error {
	return g.view.run(func() error {
		f()
		return nil
	})
}
