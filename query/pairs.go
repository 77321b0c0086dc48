package query

import (
	"context"
	"iter"

	"github.com/lcadb/lcadb/query/internal/allpairs"
	"github.com/lcadb/lcadb/query/internal/parallel"
)

// A Pair is the answer to a question about two different vertices.
type Pair[T any] struct {
	A, B   ID
	Answer T
}

// PairLCAs yields the LCA of each pair of the set that has one. A nil set is
// every vertex, and repeats count once. Each pair comes once, with A before B
// in canonical order; pairs are ordered by A and then by B. An error comes last.
//
// A pair costs one query of the table or the closure, unless one pass for each
// A over the ancestors of the set is cheaper. The work is spread over all
// cores, in memory that does not grow with the number of pairs, and has stopped
// when the loop ends.
func (v *View) PairLCAs(ctx context.Context, set []ID) iter.Seq2[Pair[ID], error] {
	return stream(ctx, v, "pairs", set, func() parallel.Job[Pair[ID]] {
		ids, s := v.pairSet(v.sortedSet(set))
		s.PlanLCAs()
		return pairJob(s, func(w *parallel.Worker[Pair[ID]]) rowFunc {
			row := s.LCARow()
			return func(a, from, end int) {
				row.Start(s.Reps[a:a+1], from)
				for b := from; b < end && !w.StoppedAt(b); b++ {
					if lca := row.With(b); lca != noPos {
						w.Emit(Pair[ID]{ids[a], ids[b], v.id(lca)})
					}
				}
			}
		})
	})
}

// PairJunctions is [View.PairLCAs] for the nearest junction. A pair costs one
// query of the junction table. Without that it costs a search, unless one pass
// for each A over the ancestors of the set is cheaper.
func (v *View) PairJunctions(ctx context.Context, set []ID) iter.Seq2[Pair[Junction], error] {
	return stream(ctx, v, "pairs", set, func() parallel.Job[Pair[Junction]] {
		ids, s := v.pairSet(v.sortedSet(set))
		s.PlanJunctions()
		return pairJob(s, func(w *parallel.Worker[Pair[Junction]]) rowFunc {
			row := s.JunctionRow()
			return func(a, from, end int) {
				row.Start(a, from)
				for b := from; b < end && !w.StoppedAt(b); b++ {
					if j := row.With(b); j.Pos != noPos {
						w.Emit(Pair[Junction]{ids[a], ids[b], v.junction(j)})
					}
				}
			}
		})
	})
}

// pairSet returns the ids of what sortedSet returned, and a set of the same
// members in the same order.
func (v *View) pairSet(members []pos) ([]ID, *allpairs.Set) {
	ids := v.ids(members)
	return ids, allpairs.NewSet(&v.r, v.reps(ids))
}

// A rowFunc emits the answers for member a of a set with the members from index
// from up to, but not including, end.
type rowFunc func(a, from, end int)

// pairJob returns the job that asks a symmetric question of each pair of s. Each
// worker calls newRowFunc once. A long row is cut into pieces, unless it comes
// from one sweep.
func pairJob[T any](s *allpairs.Set, newRowFunc func(*parallel.Worker[Pair[T]]) rowFunc) parallel.Job[Pair[T]] {
	n := len(s.Reps)
	pieceLen := parallel.BlockSize
	if s.Swept() {
		pieceLen = n
	}
	run := func(w *parallel.Worker[Pair[T]]) {
		emitRow := newRowFunc(w)
		for a := 0; a < n && !w.Stopped(); a++ {
			w.Done = a
			for from := a + 1; from < n; {
				count := min(pieceLen, n-from)
				mine := w.Claim(s.RowCost(count))
				if mine {
					emitRow(a, from, from+count)
				}
				from += count
			}
		}
	}
	cost := float64(n) * float64(s.RowCost(n/2))
	return parallel.Job[Pair[T]]{Run: run, Cost: cost, BlockLen: parallel.BlockSize, Total: n}
}
