package build

import (
	"context"
	"errors"
	"slices"

	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// Apply prepares a draft's changes as one commit, at a cost proportional to the
// changes. It returns nil if [Rewrite] is needed: the changes affect over a quarter
// of the graph, come with other settings, or make the closure outgrow its budget.
//
// With mayRewrite it also returns nil where Rewrite is the better way: if the
// commit would cost more than half as much, or would leave the file [Wasteful]. So
// an update costs at most one and a half rewrites, whatever follows. Without it,
// tables that are too costly to extend stay as they are.
//
// A new vertex takes the next position, so no existing index entry changes.
// Changing a vertex's parents makes its entries and its descendants' wrong.
// Their positions are retired, and they are appended under new ones.
func Apply(ctx context.Context, d *draft.Draft, mayRewrite bool) (_ *layout.Writer, err error) {
	defer chunk.Catch(&err)
	if d.Settings != d.Base().Settings {
		return nil, nil
	}
	d.Unseal() // after a Rewrite that failed
	u := update{draft: d, w: d.Base().Edit(), mayRewrite: mayRewrite, allowance: rewriteCost(d.Base()) / 2}
	u.w.CapBudgets(d.BudgetCap)
	err = u.run(ctx)
	if errors.Is(err, errRewrite) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return u.w, nil
}

// errRewrite ends an update that gives way to a rewrite.
var errRewrite = errors.New("the file is to be rewritten")

// An update is the work of Apply. Before each costly step it makes sure that the
// result will be kept.
type update struct {
	draft      *draft.Draft
	w          *layout.Writer
	mayRewrite bool
	allowance  cost // what may still be spent
}

func (u *update) run(ctx context.Context) (err error) {
	d, w := u.draft, u.w
	retired, few := affected(d, max(1024, int(w.Vertices/4)))
	if !few {
		return errRewrite
	}
	for _, p := range retired {
		w.Retire(p)
	}
	u.allowance -= u.recordsCost(retired)
	if u.mayRewrite && (u.allowance < 0 || roomForWaste(&w.Reader) < amendedBytes(d)) {
		return errRewrite
	}

	p, err := newPlan(ctx, d, freshVertices(d, retired), w.Count())
	if err != nil {
		return err
	}
	if err := u.writeClosure(ctx, p); err != nil {
		return err
	}
	if err := u.writeRecords(ctx, p); err != nil {
		return err
	}
	if err := u.extendTables(ctx); err != nil {
		return err
	}
	logChanges(w, d)
	w.Totals, err = totalsAfter(d)
	return err
}

// affected returns the positions that a draft retires. It gives up and reports
// false if those and the new vertices are more than limit.
func affected(d *draft.Draft, limit int) (retired []pos, few bool) {
	diff := d.Diff()
	limit -= len(diff.Added)
	seen := map[pos]bool{}
	for _, n := range slices.Concat(diff.Removed, diff.Relinked) {
		seen[d.Stored(n)] = true
		retired = append(retired, d.Stored(n))
	}
	for i := 0; i < len(retired) && len(retired) <= limit; i++ {
		for child := range d.Base().Children(retired[i]) {
			if !seen[child] {
				seen[child] = true
				retired = append(retired, child)
			}
		}
	}
	return retired, len(retired) <= limit
}

// freshVertices loads and returns the vertices that need new positions.
func freshVertices(d *draft.Draft, retired []pos) []node {
	fresh := slices.Clone(d.Diff().Added)
	for _, p := range retired {
		if n := d.At(p); !d.Removed(n) {
			d.Load(n)
			fresh = append(fresh, n)
		}
	}
	return fresh
}

// recordsCost returns the cost of the vertices that are retired, added or amended.
func (u *update) recordsCost(retired []pos) cost {
	d, diff := u.draft, u.draft.Diff()
	var edges int64
	for _, p := range retired {
		edges += int64(d.Base().ParentCount(p))
	}
	var into []draft.Edge
	for n := range diff.Changed {
		into = d.Edges(into, n)
		edges += int64(len(into))
	}
	vertices := len(retired) + len(diff.Added) + len(diff.Amended)
	return cost(vertices)*inPlaceVertexCost + cost(edges)*inPlaceEdgeCost
}

// amendedBytes returns the size of the stored details that a draft replaces.
func amendedBytes(d *draft.Draft) (n int64) {
	for _, amended := range d.Diff().Amended {
		n += d.Base().DetailBytes(d.Stored(amended))
	}
	return n
}

// writeClosure stores the ancestors of the fresh vertices. Their size cannot be
// told beforehand, so it comes first, and stops as soon as they take too much.
func (u *update) writeClosure(ctx context.Context, p *plan) error {
	w := u.w
	if !w.HasClosure {
		return nil
	}
	before := w.BitmapBytes()
	budget := p.bitmapBudget(w.Settings)
	if u.mayRewrite {
		budget = min(budget, before+roomForWaste(&w.Reader))
	}
	if err := p.writeClosure(ctx, w, budget); err != nil {
		return err
	}
	if !w.HasClosure {
		return errRewrite // it may fit after renumbering
	}
	u.allowance -= cost(w.BitmapBytes()-before) * byteCost
	return nil
}

// writeRecords writes the fresh and the amended vertices behind the stored ones.
func (u *update) writeRecords(ctx context.Context, p *plan) error {
	d, w := u.draft, u.w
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
	if u.mayRewrite && roomForWaste(&w.Reader) < 0 {
		return errRewrite
	}
	w.AddKeys(rec.keys)
	if err := p.writeChildren(ctx, w); err != nil {
		return err
	}
	return p.writeOrder(ctx, w)
}

// extendTables brings the tables up to date if that is due, and worth doing.
func (u *update) extendTables(ctx context.Context) error {
	r := &u.w.Reader
	if !tablesDue(r) {
		return nil
	}
	if s := shapeOf(r, r.Count(), coreLimit(r.Settings)); s != nil && u.affords(s) {
		t := s.newTables(r)
		// A table that packs far worse than expected is given up when the allowance is spent.
		t.limit = min(t.limit, int64(u.allowance/tileCost))
		if err := t.tile(ctx, t.graph.sweepBand); err != nil {
			return err
		}
		if t.tiled != nil && (!r.HasJunctions || s.junctionsFit(t.budget)) {
			return t.write(ctx, u.w)
		}
	}
	if u.mayRewrite {
		return errRewrite // a table that outgrows its budget may fit after renumbering
	}
	return nil
}

// affords reports whether the tables of a shape are expected to fit their budget, to
// cost no more than the allowance, and to leave the file not due for a rewrite.
func (u *update) affords(s *shape) bool {
	r := &u.w.Reader
	expected := s.expectedTableBytes(r)
	left := tableBudget(r) - expected
	fits := left >= 0 && expected <= fastestTable(r) && (!r.HasJunctions || s.junctionsFit(left))
	freed := r.Bytes(layout.Clusters) + r.Bytes(layout.LCATable)
	return fits && s.extensionCost(r) <= u.allowance && !tooMuchFree(r, freed)
}
