// Package progress carries a progress callback in a context, so that every
// long operation can report without a parameter of its own.
package progress

import (
	"context"
	"sync"
)

// A Func is told that done of total units of a stage are finished. The total is
// 0 when it is not known.
type Func func(stage string, done, total int64)

type key struct{}

// With returns a context whose work reports to f, one call at a time.
func With(ctx context.Context, f Func) context.Context {
	var mu sync.Mutex
	return context.WithValue(ctx, key{}, Func(func(stage string, done, total int64) {
		mu.Lock()
		defer mu.Unlock()
		f(stage, done, total)
	}))
}

// Report tells the context's callback, if it has one, how far a stage is. It
// returns the context's error, so a loop that reports can also be cancelled.
func Report(ctx context.Context, stage string, done, total int64) error {
	if f, ok := ctx.Value(key{}).(Func); ok {
		f(stage, done, total)
	}
	return ctx.Err()
}

// Step is Report for loops of cheap steps: it acts on one step in 4,096.
func Step(ctx context.Context, stage string, done, total int) error {
	if done%4096 != 0 {
		return nil
	}
	return Report(ctx, stage, int64(done), int64(total))
}

// Quiet returns a context that reports nothing. Of several jobs that run at once,
// all but one take it, so that their reports do not mix.
func Quiet(ctx context.Context) context.Context {
	return context.WithValue(ctx, key{}, nil)
}
