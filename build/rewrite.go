package build

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// Rewrite writes the whole graph of a draft, numbered afresh, to a new file.
// Of a stored graph it reads only the records and the log.
func Rewrite(ctx context.Context, d *draft.Draft, out *boltfile.Replacement) (err error) {
	defer chunk.Catch(&err)
	w := layout.NewWriter(d.Identity)
	w.CapBudgets(d.BudgetCap)
	if base := d.Base(); base != nil {
		if err := base.Tx().Writable(); err != nil {
			return err
		}
		if !d.Forget {
			w.CopyLog(base, base.LogBudget())
			if d.Restored || !d.Diff().Empty() {
				logChanges(w, d)
			}
		}
	}
	if err := d.LoadAll(func(done, total int) error { return progress.Step(ctx, "loading", done, total) }); err != nil {
		return err
	}
	d.Seal()
	all := make([]node, 0, d.Len())
	for n := range d.Len() {
		if !d.Removed(n) {
			all = append(all, n)
		}
	}
	r := &rewrite{w: w, out: out}
	if err := r.sections(ctx, d, all); err != nil {
		return err
	}
	w.FreshBitmaps = w.BitmapBytes()
	if err := fillTables(ctx, w); err != nil {
		return err
	}
	head, puts, err := w.Finish()
	if err == nil {
		err = r.store(ctx, puts)
	}
	if err != nil {
		return err
	}
	return out.Write(head, nil)
}

// A rewrite fills the sections of a new file side by side, and stores what is
// finished as it goes.
type rewrite struct {
	w   *layout.Writer
	mu  sync.Mutex // admits one commit
	out *boltfile.Replacement
}

// sections computes the totals and writes every section but the tables.
func (r *rewrite) sections(ctx context.Context, d *draft.Draft, all []node) error {
	w := r.w
	group, ctx := errgroup.WithContext(ctx)
	start := func(f func() error) {
		group.Go(func() (err error) {
			defer chunk.Catch(&err)
			return f()
		})
	}
	start(func() (err error) {
		w.Totals, err = totalsOf(progress.Quiet(ctx), d, all)
		return err
	})
	start(func() error {
		p, err := newPlan(ctx, d, all, 0)
		if err != nil {
			return err
		}
		w.HasClosure, err = p.planClosure(ctx, w.Settings)
		if err != nil {
			return err
		}
		// Only the tables read the graph and the order back. Every merge is in
		// the core, so a large history can let go of them early.
		w.HasTable = w.Tables >= 0 && (w.Condense || p.hasFewMerges(coreLimit(w.Settings)))
		start(func() error { return r.graph(progress.Quiet(ctx), p) })
		if err := p.writeOrder(ctx, w); err != nil {
			return err
		}
		if !w.HasTable {
			if err := r.store(ctx, w.Flush(layout.Order)); err != nil {
				return err
			}
		}
		if err := p.writeClosure(ctx, w, p.bitmapBudget(w.Settings)); err != nil {
			return err
		}
		return r.store(ctx, w.Flush(layout.Closure))
	})
	return group.Wait()
}

// graph writes the records, the names and the children.
func (r *rewrite) graph(ctx context.Context, p *plan) error {
	const flushEvery = 1 << 18
	rec := recorder{plan: p, w: r.w, keys: make([]layout.Key, 0, len(p.order))}
	err := p.each(ctx, "recording", func(at pos, n node) error {
		if err := rec.add(at, n); err != nil {
			return err
		}
		if done := at + 1; done%flushEvery != 0 && done != p.end() {
			return nil
		}
		if r.w.HasTable {
			return r.store(ctx, r.w.FlushNames())
		}
		return r.store(ctx, r.w.Flush(layout.Graph))
	})
	if err != nil {
		return err
	}
	r.w.SetKeys(rec.keys)
	if err := r.store(ctx, r.w.Flush(layout.Names)); err != nil {
		return err
	}
	if err := p.writeChildren(ctx, r.w); err != nil {
		return err
	}
	return r.store(ctx, r.w.Flush(layout.Children))
}

// store writes values in order, in commits small enough to need little memory.
func (r *rewrite) store(ctx context.Context, puts []boltfile.Put) error {
	const batch = 8 << 20 / chunk.Size
	slices.SortFunc(puts, func(a, b boltfile.Put) int { return cmp.Compare(a.Key, b.Key) })
	r.mu.Lock()
	defer r.mu.Unlock()
	for from := 0; from < len(puts); from += batch {
		if err := progress.Report(ctx, "writing", int64(from), int64(len(puts))); err != nil {
			return err
		}
		part := puts[from:min(from+batch, len(puts))]
		if err := r.out.Write(nil, part); err != nil {
			return err
		}
		clear(part)
	}
	return nil
}
