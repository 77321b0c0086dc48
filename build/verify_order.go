package build

import (
	"bytes"
	"errors"
	"slices"

	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// deriveOrder writes the components and order entries that the numbering calls for. It
// fails if the numbering itself does not put ancestors first.
func (v *verifier) deriveOrder() error {
	r, w := v.stored, v.want
	w.Drop(layout.Order)
	depths := make([]uint32, r.Count())
	var failed error
	next := pos(0) // the first position of the next component
	err := v.each("checking depths", func(p pos) {
		if p < next {
			depths[p] = depths[p-1]
			return
		}
		next = p + 1
		if r.Condense {
			next = componentFrom(r, p) + 1
			failed = errors.Join(failed, writeComponent(w, p, next-1))
		}
		for parent := range w.DAGParents(p).All {
			if parent >= p {
				chunk.Failf("%.60q is not numbered after its parents", r.Name(p))
			}
			depths[p] = max(depths[p], depths[parent]+1)
		}
	})
	if err = errors.Join(err, failed); err != nil {
		return err
	}
	// Without ranks, names give the same order.
	ranked := v.derive(layout.Order, func() error { checkRanks(r, depths); return nil })
	return v.each("checking order", func(p pos) {
		if ranked {
			w.AddOrder(depths[p], r.Rank(p))
		} else {
			w.AddOrder(depths[p], 0)
		}
	})
}

// checkRanks makes sure that the positions before the first without a rank are
// ranked from 1 in reverse canonical order, and that no later one has a rank.
func checkRanks(r *layout.Reader, depths []uint32) {
	n := pos(0)
	for n < r.Count() && r.Rank(n) != 0 {
		n++
	}
	byRank := slices.Repeat([]pos{layout.NoPos}, int(n))
	for p := range r.Count() {
		rank := pos(r.Rank(p))
		if p >= n && rank == 0 {
			continue
		}
		if p >= n || rank > n || byRank[rank-1] != layout.NoPos {
			chunk.Failf("%.60q has an impossible rank", r.Name(p))
		}
		byRank[rank-1] = p
	}
	for i := 1; i < len(byRank); i++ {
		a, b := byRank[i], byRank[i-1]
		if depths[a] < depths[b] || depths[a] == depths[b] && bytes.Compare(r.Name(a), r.Name(b)) >= 0 {
			chunk.Failf("%.60q is ranked out of order", r.Name(a))
		}
	}
}

// componentFrom returns the last member of the component that starts at first:
// the end of the shortest stretch with no parent beyond it.
func componentFrom(r *layout.Reader, first pos) (last pos) {
	last = first
	for p := first; p <= last; p++ {
		for parent := range r.Parents(p).All {
			last = max(last, parent)
		}
		if p > first && bytes.Compare(r.Name(p-1), r.Name(p)) <= 0 {
			chunk.Failf("the members of the cycle of %.60q are out of order", r.Name(p))
		}
	}
	if last > first && !stronglyConnected(r, first, last) {
		chunk.Failf("%.60q is not numbered after its parents", r.Name(first))
	}
	return last
}

func stronglyConnected(r *layout.Reader, first, last pos) bool {
	up, down := make([][]pos, last-first+1), make([][]pos, last-first+1)
	for p := first; p <= last; p++ {
		for parent := range r.Parents(p).All {
			if parent >= first {
				up[p-first] = append(up[p-first], parent-first)
				down[parent-first] = append(down[parent-first], p-first)
			}
		}
	}
	return reachesAll(up) && reachesAll(down)
}

// reachesAll reports whether a path leads from vertex 0 to every other.
func reachesAll(edges [][]pos) bool {
	seen, queue := make([]bool, len(edges)), []pos{0}
	seen[0] = true
	for i := 0; i < len(queue); i++ {
		for _, next := range edges[queue[i]] {
			if !seen[next] {
				seen[next] = true
				queue = append(queue, next)
			}
		}
	}
	return len(queue) == len(edges)
}

// writeComponent stores a component. Those of its ancestors must be stored already.
func writeComponent(w *layout.Writer, first, last pos) error {
	var reps []pos
	for p := first; p <= last; p++ {
		for parent := range w.Parents(p).All {
			if parent < first {
				reps = append(reps, w.Representative(parent))
			}
		}
	}
	var parents layout.PosList
	for _, rep := range draft.Distinct(reps, func(p pos) pos { return p }) {
		parents = parents.With(rep)
	}
	for p := first; p <= last; p++ {
		if err := w.SetComponent(p, first, last, parents); err != nil {
			return err
		}
		parents = parents[:0].With(p)
	}
	return nil
}
