package sets

import (
	"slices"

	"github.com/lcadb/lcadb/internal/algo/heap"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/runs"
)

// Since returns the ancestors of tips that are not ancestors of base.
func Since(r *layout.Reader, tips, base runs.List) runs.List {
	if r.HasClosure {
		return Ancestors(r, tips).Subtract(Ancestors(r, base), new(runs.List))
	}
	w := rangeWalk{r: r, seen: newMarks(r), excluded: newMarks(r)}
	return w.run(representatives(r, tips), representatives(r, base))
}

// A rangeWalk goes up from the tips and the base together, deepest first. So when a
// vertex leaves the queue, it is known whether the base reaches it. The walk ends
// when the base has reached all that is queued.
type rangeWalk struct {
	r              *layout.Reader
	seen, excluded *marks
	queue          heap.Min
	included       int // how many of the queued vertices are not excluded
}

func (w *rangeWalk) run(tips, base []pos) runs.List {
	for _, p := range base {
		w.reach(p, true)
	}
	for _, p := range tips {
		w.reach(p, false)
	}
	found := newMarks(w.r)
	for w.included > 0 {
		p := ^pos(w.queue.Pop())
		excluded := w.excluded.has(p)
		if !excluded {
			found.add(p)
			w.included--
		}
		for parent := range w.r.DAGParents(p).All {
			w.reach(parent, excluded)
		}
	}
	return found.list()
}

func (w *rangeWalk) reach(p pos, exclude bool) {
	isNew := w.seen.add(p)
	if isNew {
		// Of one depth the highest position leaves first, which takes the members
		// of a component child first.
		w.queue.Push(uint64(^w.r.Depth(p))<<32 | uint64(^p))
		w.included++
	}
	if exclude && !w.excluded.has(p) {
		w.excluded.add(p)
		w.included--
	}
}

// Between returns the descendants of top that are ancestors of bottom.
func Between(r *layout.Reader, top, bottom runs.List) runs.List {
	if len(top) == 0 {
		return nil
	}
	var above runs.List
	if r.HasClosure {
		above = Ancestors(r, bottom)
	} else {
		up := upward(r)
		up.admits = func(rep pos) bool { return rep >= top[0].Lo } // no lower one descends from top
		above = up.from(bottom)
	}
	down := downward(r)
	down.admits = above.Contains
	return down.from(top)
}

const (
	// fewTops is the most vertices that Below looks for in each ancestor set.
	fewTops = 16
	// lookupsPerVisit is how many such lookups Below is willing to save by visiting
	// one descendant.
	lookupsPerVisit = 8
)

// Below returns the members of l that are descendants of top.
//
// It searches down from top. If that grows long and the closure is stored, it gives
// up and looks in the ancestor set of each member (BenchmarkRefsThatContain).
func Below(r *layout.Reader, l, top runs.List) runs.List {
	if len(l) == 0 {
		return nil
	}
	tops := representatives(r, top)
	down := downwardTo(r, l[len(l)-1].Hi)
	if r.HasClosure && len(tops) <= fewTops {
		down.budget = l.Count() / lookupsPerVisit
	}
	reached := down.from(top)
	if down.budget >= 0 {
		return runs.Intersect(nil, l, reached)
	}
	var scratch []byte
	return filter(r, l, func(p pos) bool {
		rep := r.Representative(p)
		if rep < tops[len(tops)-1] {
			return false
		}
		return slices.ContainsFunc(tops, func(top pos) bool { return r.HasAncestor(rep, top, &scratch) })
	})
}

// downwardTo returns a search that leaves out what has too high a position to be an
// ancestor of last, or of any lower position.
func downwardTo(r *layout.Reader, last pos) *spread {
	ceiling := r.Representative(last)
	s := downward(r)
	s.admits = func(rep pos) bool { return rep <= ceiling }
	return s
}
