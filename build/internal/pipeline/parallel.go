package pipeline

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/lcadb/lcadb/internal/support/progress"
)

// inParallel runs tasks 0 to n-1 on every processor and reports each one's end.
// Every goroutine gets its own function from newWorker, to hold its buffers.
func inParallel(ctx context.Context, stage string, n int, newWorker func() func(task int)) error {
	var (
		group errgroup.Group
		taken atomic.Int64
		mu    sync.Mutex // keeps the reports in ascending order
		done  int64
	)
	report := func() error {
		mu.Lock()
		defer mu.Unlock()
		done++
		return progress.Report(ctx, stage, done, int64(n))
	}
	for range min(n, runtime.GOMAXPROCS(0)) {
		group.Go(func() error {
			work := newWorker()
			for task := int(taken.Add(1)); task <= n; task = int(taken.Add(1)) {
				work(task - 1)
				if err := report(); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}
