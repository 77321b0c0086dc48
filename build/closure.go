package build

import (
	"context"
	"errors"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/runs"
)

var errOverBudget = errors.New("over budget")

// bitmapBudget returns the bytes that the closure's budget leaves for bitmaps.
func (p *plan) bitmapBudget(s layout.Settings) int64 {
	return closureBudget(s, p.end()) - layout.SetsSize(p.end())
}

// sharesBitmap reports whether a vertex only lengthens the last run of its parent.
func sharesBitmap(at pos, parents []pos) bool { return len(parents) == 1 && parents[0] == at-1 }

// writeClosure stores the ancestors of the fresh vertices: each is the union of
// its parents'. If the bitmaps pass the budget, it drops the whole closure.
func (p *plan) writeClosure(ctx context.Context, w *layout.Writer, budget int64) error {
	if !w.HasClosure {
		return nil
	}
	var (
		parents []pos
		union   layout.Union
		bitmap  runs.Bitmap
	)
	err := p.each(ctx, "closing ancestry", func(at pos, _ node) error {
		if w.BitmapBytes() > budget {
			return errOverBudget
		}
		parents = p.dagParents(parents, at)
		if p.omitted != nil && p.omitted[at] {
			w.OmitSet(at, [2]pos(parents))
			return nil
		}
		// An append may continue a former leaf, which has no bitmap to share.
		if sharesBitmap(at, parents) && !w.AncestorSet(at-1).Omitted() {
			w.ContinueSet(at)
			return nil
		}
		prefix, middle, last := runs.Split(union.Of(&w.Reader, parents).Add(runs.Run{Lo: at, Hi: at}))
		bitmap = runs.Encode(bitmap, middle)
		if !w.SetAncestors(runs.Set{Lead: prefix, Last: last, Middle: bitmap}) {
			return errOverBudget
		}
		return nil
	})
	if errors.Is(err, errOverBudget) || err == nil && w.BitmapBytes() > budget {
		w.Drop(layout.Closure)
		w.HasClosure = false
		return nil
	}
	return err
}
