// Package parallel works out a long list of answers on all cores, and yields
// them in a fixed order and in bounded memory.
//
// Every worker goes through the same pieces of work in the same order, but does
// only those of its own turns. A turn is as many pieces as add up to a cost of
// [BlockSize], and the turns go round the workers:
//
//	pieces     0 1 2 | 3 | 4 5 | 6 7 8 | 9 ...
//	worker       0   | 1 |  2  |   0   | 1
//
// So the workers share no queue, and reading their answers a turn at a time puts
// those in the order of the pieces.
package parallel

import (
	"context"
	"runtime"
	"sync"

	"github.com/lcadb/lcadb/internal/support/progress"
	"github.com/lcadb/lcadb/internal/support/stop"
)

const (
	// BlockSize is the cost of a turn, and the usual number of answers in a block.
	BlockSize = 4096

	blocksAhead = 8 // how many blocks a worker may have waiting for the reader
)

// A Guard ties a job to the life of the data that it reads.
type Guard interface {
	// Check returns an error once the data may no longer be read.
	Check() error
	// Signal is raised when Check fails, or a moment later. It is cheaper to look at.
	Signal() *stop.Signal
	// Protect keeps the data while it calls f. It returns an error if f met damage
	// or the data ended.
	Protect(f func()) error
}

// A Job is a list of answers that workers produce together.
type Job[T any] struct {
	// Run is called once for each worker, on a goroutine of its own. It must call
	// Claim for every piece, emit the answers of those that it is given, and
	// return early once the worker has stopped.
	Run func(*Worker[T])
	// Cost is roughly the sum of all claims. A small job gets few workers.
	Cost float64
	// BlockLen is the most answers in a block.
	BlockLen int
	// Total is what Worker.Done counts up to.
	Total int
}

// A block is some answers on their way from a worker to the reader.
type block[T any] struct {
	items   []T
	done    int  // Worker.Done when it was sent
	endTurn bool // the next block is the next worker's
}

// Drain runs the job and yields its answers, with a nil error, until yield
// returns false. It reports progress under the name of the stage. However it
// ends, even by a panic in yield, no goroutine is left. The workers exit when ctx
// ends, even if yield never returns.
func (j Job[T]) Drain(ctx context.Context, guard Guard, stage string, yield func(T, error) bool) error {
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	count := int(min(float64(runtime.GOMAXPROCS(0)), 1+j.Cost/BlockSize))
	workers := make([]*Worker[T], count)
	for i := range workers {
		workers[i] = &Worker[T]{
			ctx:         ctx,
			guard:       guard,
			workers:     count,
			turnsToWait: i,
			blockLen:    j.BlockLen,
			out:         make(chan block[T], blocksAhead),
			free:        make(chan []T, blocksAhead+1),
		}
		running.Go(func() { workers[i].work(j.Run) })
	}
	signal := guard.Signal()
	for turn := 0; ; {
		w := workers[turn]
		b, more := <-w.out
		if !more {
			return w.err
		}
		if err := guard.Check(); err != nil {
			return err
		}
		if err := progress.Report(ctx, stage, int64(b.done), int64(j.Total)); err != nil {
			return err
		}
		for _, item := range b.items {
			if signal.Raised() {
				return signal.Err()
			}
			if !yield(item, nil) {
				return nil
			}
		}
		select {
		case w.free <- b.items[:0]:
		default:
		}
		if b.endTurn {
			turn = (turn + 1) % count
		}
	}
}

// A Worker is one goroutine's share of a job.
type Worker[T any] struct {
	// Done is the progress to report. Job.Run sets it.
	Done int

	ctx         context.Context
	guard       Guard
	workers     int
	blockLen    int
	turnsToWait int // 0 during its own turn
	turnCost    int // claimed so far in the current turn, whoever's it is
	items       []T // not yet sent
	out         chan block[T]
	free        chan []T // slices that the reader has finished with
	err         error    // why it stopped; the reader may look once out is closed
}

func (w *Worker[T]) work(run func(*Worker[T])) {
	defer close(w.out)
	err := w.guard.Protect(func() {
		run(w)
		w.send(false)
	})
	if err != nil {
		w.err = err
	}
}

// Claim reports whether the next piece of work is this worker's. Its cost is
// about the number of answers that would take as long.
func (w *Worker[T]) Claim(cost int) bool {
	if w.turnCost >= BlockSize {
		if w.turnsToWait == 0 {
			w.send(true)
			w.turnsToWait = w.workers
		}
		w.turnsToWait--
		w.turnCost = 0
	}
	w.turnCost += cost
	return w.turnsToWait == 0 && !w.Stopped()
}

// Stopped reports whether the answers are no longer wanted.
func (w *Worker[T]) Stopped() bool {
	if w.err == nil {
		w.err = w.guard.Check()
	}
	if w.err == nil {
		w.err = w.ctx.Err()
	}
	return w.err != nil
}

// StoppedAt is Stopped for step i of a tight loop. It looks only now and then.
func (w *Worker[T]) StoppedAt(i int) bool { return i%64 == 0 && w.Stopped() }

// Emit adds an answer. It waits if the worker is too far ahead of the reader.
func (w *Worker[T]) Emit(item T) {
	w.items = append(w.items, item)
	if len(w.items) >= w.blockLen {
		w.send(false)
	}
}

// send hands the answers so far to the reader. Once the worker has stopped it
// drops them, as they may have gaps.
func (w *Worker[T]) send(endTurn bool) {
	if w.Stopped() {
		w.items = w.items[:0]
		return
	}
	select {
	case w.out <- block[T]{w.items, w.Done, endTurn}:
	case <-w.ctx.Done():
		w.err = w.ctx.Err()
	}
	select {
	case w.items = <-w.free:
	default:
		w.items = make([]T, 0, cap(w.items))
	}
}
