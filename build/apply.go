package build

import (
	"context"
	"slices"

	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// Apply prepares a draft's changes as one commit, at a cost proportional to the
// changes. It returns nil if [Rewrite] is needed: the changes affect much of the
// graph, outgrow a budget, or come with other settings.
//
// A new vertex takes the next position, so no existing index entry changes.
// Changing a vertex's parents makes its entries and its descendants' wrong.
// Their positions are retired, and they are appended under new ones.
func Apply(ctx context.Context, d *draft.Draft) (_ *layout.Writer, err error) {
	defer chunk.Catch(&err)
	base := d.Base()
	if d.Settings != base.Settings {
		return nil, nil
	}
	fresh, retired := affected(d, max(1024, int(base.Vertices/4)))
	if retired == nil {
		return nil, nil
	}
	w := base.Edit()
	w.CapBudgets(d.BudgetCap)
	w.Totals, err = totalsAfter(d)
	if err != nil {
		return nil, err
	}
	logChanges(w, d)
	for p := range retired {
		w.Retire(p)
	}
	if err := extend(ctx, w, d, fresh); err != nil {
		return nil, err
	}
	if w.HasClosure != base.HasClosure || w.HasTable != base.HasTable {
		return nil, nil // a section outgrew its budget, and may fit after renumbering
	}
	return w, nil
}

// affected returns the vertices that a draft must write and the positions that it
// retires, or nil for both if together they are more than limit.
func affected(d *draft.Draft, limit int) (fresh []node, retired map[pos]bool) {
	diff := d.Diff()
	retired = map[pos]bool{}
	var queue []pos
	for _, n := range slices.Concat(diff.Removed, diff.Relinked) {
		retired[d.Stored(n)] = true
		queue = append(queue, d.Stored(n))
	}
	for i := 0; i < len(queue) && len(queue) <= limit; i++ {
		for child := range d.Base().Children(queue[i]) {
			if !retired[child] {
				retired[child] = true
				queue = append(queue, child)
			}
		}
	}
	if len(queue)+len(diff.Added) > limit {
		return nil, nil
	}
	fresh = slices.Clone(diff.Added)
	for _, p := range queue {
		if n := d.At(p); !d.Removed(n) {
			d.Load(n)
			fresh = append(fresh, n)
		}
	}
	return fresh, retired
}

// extend writes the fresh and the amended vertices behind the stored ones.
func extend(ctx context.Context, w *layout.Writer, d *draft.Draft, fresh []node) error {
	p, err := newPlan(ctx, d, fresh, w.Count())
	if err != nil {
		return err
	}
	rec := recorder{plan: p, w: w}
	if err := p.each(ctx, "recording", rec.add); err != nil {
		return err
	}
	for _, n := range d.Diff().Amended {
		if !p.fresh[n] {
			if err := rec.describe(d.Stored(n), n); err != nil {
				return err
			}
		}
	}
	w.AddKeys(rec.keys)
	for _, write := range []func(context.Context, *layout.Writer) error{p.writeChildren, p.writeOrder, p.writeClosure} {
		if err := write(ctx, w); err != nil {
			return err
		}
	}
	// Extending the tables rewrites every cluster record, so it waits until the
	// graph has grown by an eighth.
	if w.HasTable && w.Count()-w.Covered() > w.Covered()/8 {
		return writeTables(ctx, w)
	}
	return nil
}

// Wasteful reports whether a file with the given bytes of free pages is due
// for [Rewrite]. Each limit is a share of the file, so the commits that led
// there have paid for it.
func Wasteful(r *layout.Reader, free int64) bool {
	const slack = 64 << 10
	// Bitmaps grow faster behind appends than under a fresh numbering.
	waste := r.Garbage + r.BitmapBytes() - r.FreshBitmaps
	var used int64
	for _, s := range []layout.Section{layout.Graph, layout.Names, layout.Order, layout.Children, layout.Closure} {
		used += r.Bytes(s)
	}
	return waste > slack+used/6 || free > 32*slack+r.Tx().Size()/5
}
