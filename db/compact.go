package db

import (
	"context"
	"fmt"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// CompactOptions say how to compact. Nil means the defaults.
type CompactOptions struct {
	// Forget drops the change log, so that nothing removed is left in the
	// file. No delta can then be cut from before this moment.
	Forget bool
	// Wait is how long [Compact] queues for the write lock, as in [Options].
	// [DB.Compact] uses that of its handle.
	Wait time.Duration
}

// compactionDraft returns a draft that changes nothing, to be written afresh.
func compactionDraft(r *layout.Reader, opts *CompactOptions) *draft.Draft {
	d := draft.Over(r)
	d.Forget = opts != nil && opts.Forget
	return d
}

// Compact renumbers the vertices, brings the tables up to date and shrinks the
// file, by swapping in a new one. Open views finish on the old one, and the
// generation stays. It takes about as long as a build, and updates wait meanwhile.
//
// Updates compact by themselves when waste has piled up.
func (d *DB) Compact(ctx context.Context, opts *CompactOptions) error {
	return d.asWriter(ctx, func() error { return d.compact(ctx, opts) })
}

func (d *DB) compact(ctx context.Context, opts *CompactOptions) error {
	return d.store(ctx, change{rewrite: true, prepare: func(r *layout.Reader) (*draft.Draft, error) {
		changes := compactionDraft(r, opts)
		changes.BudgetCap = d.budgetCap
		return changes, nil
	}})
}

// autoCompact compacts after a commit, if that is due. The commit stands whatever
// happens here, so a failure is only reported, and puts the next attempt off.
func (d *DB) autoCompact(ctx context.Context) {
	due := false
	err := d.read(func(r *layout.Reader) error {
		due = r.Generation >= d.nextAutoCompact && build.Wasteful(r, d.writer.WastedBytes())
		return nil
	})
	if err != nil || !due {
		return
	}
	if err := d.compact(ctx, nil); err != nil {
		d.compactionFailed(ctx, err)
	}
}

// compactionFailed reports a rewrite that nobody asked for and that failed. The next
// attempt waits for a number of commits that grows with its cost.
func (d *DB) compactionFailed(ctx context.Context, err error) {
	const leastCommits, verticesPerCommit = 16, 256
	_ = d.read(func(r *layout.Reader) error { // a handle that cannot be read makes no attempt
		d.nextAutoCompact = r.Generation + leastCommits + uint64(r.Vertices)/verticesPerCommit
		return nil
	})
	progress.Warn(ctx, fmt.Errorf("the change is stored, but the automatic compaction failed: %w", err))
	d.recordCompactionError(context.WithoutCancel(ctx), err.Error())
}

// recordCompactionError keeps a failure for Info. It also stores it in the manifest,
// if the file can still be written, so that other processes see it.
func (d *DB) recordCompactionError(ctx context.Context, message string) {
	d.mu.Lock()
	d.compactionError = message
	d.mu.Unlock()
	_ = d.read(func(r *layout.Reader) error {
		if r.CompactionError == message {
			return nil
		}
		w := r.Edit()
		w.CompactionError = message
		return d.commit(ctx, w)
	})
}

// Compact is [DB.Compact] for a file that no writer holds, and describes the
// result. Readers of the file stay on the old one, unless they are Shared.
func Compact(ctx context.Context, path string, opts *CompactOptions) (Info, error) {
	if opts == nil {
		opts = new(CompactOptions)
	}
	return replaceFile(ctx, path, opts.Wait, func(out *boltfile.Replacement) error {
		return readFile(path, func(r *layout.Reader) error {
			return build.Rewrite(ctx, compactionDraft(r, opts), out)
		})
	})
}
