package query

import (
	"cmp"
	"context"
	"iter"
	"runtime"
	"sync"

	"github.com/lcadb/lcadb/internal/support/progress"
)

const (
	blockSize   = 4096 // the items in a block, and the work in a turn
	blocksAhead = 8    // how many blocks a lane may have waiting
)

// A job is a long list of answers that lanes work out together.
//
// Each lane calls run, on a goroutine of its own. Every call must go through
// the same pieces of work in the same order, claim each, and emit the answers
// of those that it is given. It returns early once the lane has stopped.
type job[T any] struct {
	run   func(*lane[T])
	work  float64 // roughly the sum of all claims; a small job takes few lanes
	block int     // the most items in a block
	total int     // what lane.done counts up to
}

// A block is a stretch of a lane's answers.
type block[T any] struct {
	items   []T
	done    int
	endTurn bool // the next block is the next lane's
}

// A lane is one goroutine's share of a job. Lanes take turns, round and round,
// so reading them in that order gives the answers in the order of the pieces.
type lane[T any] struct {
	done int // the progress to report; run sets it

	ctx   context.Context
	view  *View
	lanes int
	block int
	wait  int // turns until its own; 0 during it
	spent int // work claimed in this turn
	items []T
	out   chan block[T]
	free  chan []T
	err   error // why it stopped; the reader may look once out is closed
}

// claim reports whether the next piece of work is this lane's. The cost is
// about the number of answers that would take as long.
func (l *lane[T]) claim(cost int) bool {
	if l.spent >= blockSize {
		if l.wait == 0 {
			l.send(true)
			l.wait = l.lanes
		}
		l.wait, l.spent = l.wait-1, 0
	}
	l.spent += cost
	return l.wait == 0 && !l.stopped()
}

// stopped reports whether the answers are no longer wanted.
func (l *lane[T]) stopped() bool {
	if l.err == nil {
		l.err = l.view.enter()
	}
	if l.err == nil {
		l.err = l.ctx.Err()
	}
	return l.err != nil
}

// stoppedAt is stopped for step i of a tight loop. It looks only now and then.
func (l *lane[T]) stoppedAt(i int) bool { return i%64 == 0 && l.stopped() }

// emit adds an answer, and waits if the lane is too far ahead of its reader.
func (l *lane[T]) emit(item T) {
	if l.items = append(l.items, item); len(l.items) >= l.block {
		l.send(false)
	}
}

func (l *lane[T]) send(endTurn bool) {
	if l.stopped() {
		l.items = l.items[:0]
		return
	}
	select {
	case l.out <- block[T]{l.items, l.done, endTurn}:
	case <-l.ctx.Done():
		l.err = l.ctx.Err()
	}
	select {
	case l.items = <-l.free:
	default:
		l.items = make([]T, 0, cap(l.items))
	}
}

func (l *lane[T]) work(run func(*lane[T])) {
	defer close(l.out)
	defer l.view.leave(&l.err)
	run(l)
	l.send(false)
}

// stream yields the answers of the job that plan makes from ids, on all cores,
// in a fixed order and in bounded memory. An error comes last. However the loop
// over it ends, no goroutine is left.
func stream[T any](ctx context.Context, v *View, stage string, ids []ID, plan func() job[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		j, err := answer(v, ids, plan)
		if err == nil {
			err = j.drain(ctx, v, stage, yield)
		}
		if err != nil {
			var zero T
			yield(zero, err)
		}
	}
}

func (j job[T]) drain(ctx context.Context, v *View, stage string, yield func(T, error) bool) error {
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	lanes := make([]*lane[T], int(min(float64(runtime.GOMAXPROCS(0)), 1+j.work/blockSize)))
	for i := range lanes {
		lanes[i] = &lane[T]{
			ctx: ctx, view: v, lanes: len(lanes), wait: i, block: j.block,
			out: make(chan block[T], blocksAhead), free: make(chan []T, blocksAhead+1),
		}
		running.Go(func() { lanes[i].work(j.run) })
	}
	for turn := 0; ; {
		l := lanes[turn]
		b, more := <-l.out
		if !more {
			return l.err
		}
		if err := cmp.Or(v.enter(), progress.Report(ctx, stage, int64(b.done), int64(j.total))); err != nil {
			return err
		}
		for _, item := range b.items {
			if !yield(item, nil) {
				return nil
			}
		}
		select {
		case l.free <- b.items[:0]:
		default:
		}
		if b.endTurn {
			turn = (turn + 1) % len(lanes)
		}
	}
}
