package build

import (
	"context"
	"fmt"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// checkWeights refuses a graph whose weights cannot be put in one order.
func checkWeights(t layout.Totals) error {
	if t.Numbers > 0 && t.Dates > 0 {
		return fmt.Errorf("%w: %d weights are numbers and %d are dates, and the two cannot be compared", index.ErrInvalid, t.Numbers, t.Dates)
	}
	return nil
}

// totalsOf sums up the given vertices of a draft.
func totalsOf(ctx context.Context, d *draft.Draft, nodes []node) (layout.Totals, error) {
	var t layout.Tally
	var v draft.Vertex
	for i, n := range nodes {
		if err := progress.Step(ctx, "hashing", i, len(nodes)); err != nil {
			return t.Totals, err
		}
		d.Read(&v, n)
		t.Add(&v.Record)
	}
	return t.Totals, checkWeights(t.Totals)
}

// totalsAfter returns the totals of the stored graph as the draft changes it.
func totalsAfter(d *draft.Draft) (layout.Totals, error) {
	t := layout.Tally{Totals: d.Base().Totals}
	var before index.Record
	var now draft.Vertex
	for n := range d.Diff().Changed {
		if p := d.Stored(n); p != layout.NoPos {
			d.Base().Record(p, &before)
			t.Sub(&before)
		}
		if !d.Removed(n) {
			d.Read(&now, n)
			t.Add(&now.Record)
		}
	}
	return t.Totals, checkWeights(t.Totals)
}
