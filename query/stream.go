package query

import (
	"context"
	"iter"

	"github.com/lcadb/lcadb/query/internal/parallel"
)

// stream yields the answers of the job that plan makes, and then any error. It
// calls plan as answer would, after checking ids.
func stream[T any](ctx context.Context, v *View, stage string, ids []ID, plan func() parallel.Job[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		job, err := answer(v, ids, plan)
		if err == nil {
			err = job.Drain(ctx, viewGuard{v}, stage, yield)
		}
		if err != nil {
			var zero T
			yield(zero, err)
		}
	}
}

// A viewGuard stops the workers of a job when their view ends.
type viewGuard struct{ view *View }

func (g viewGuard) Check() error { return g.view.enter() }

func (g viewGuard) Protect(f func()) (err error) {
	defer g.view.leave(&err)
	f()
	return nil
}
