package query

import (
	"context"
	"iter"
	"math"

	"github.com/lcadb/lcadb/query/internal/allpairs"
	"github.com/lcadb/lcadb/query/internal/parallel"
	"github.com/lcadb/lcadb/query/internal/search"
)

// A Subset is some vertices and their LCA.
type Subset struct {
	Members []ID // in canonical order; the caller may keep them
	LCA     ID
}

// SubsetLCAs is [View.PairLCAs] for the subsets of k vertices. They are ordered
// by their first member, then by their second, and so on. If k is less than 1
// or more than the size of the set, there are none.
//
// Subsets that begin alike share the work for that beginning, and are skipped
// together if it has no common ancestor.
func (v *View) SubsetLCAs(ctx context.Context, set []ID, k int) iter.Seq2[Subset, error] {
	return stream(ctx, v, "subsets", set, func() parallel.Job[Subset] {
		ids, s := v.pairSet(v.sortedSet(set))
		n := len(ids)
		if k < 1 || k > n {
			return parallel.Job[Subset]{Run: func(*parallel.Worker[Subset]) {}}
		}
		if k > 1 && k <= n/2 { // beyond that, a prefix has too few endings to repay a sweep
			s.PlanLCAs()
		}
		blockLen := max(parallel.BlockSize/k, 1)
		run := func(w *parallel.Worker[Subset]) {
			l := subsetLister{view: v, worker: w, ids: ids, set: s, row: s.LCARow(), k: k, perSlab: min(64, blockLen)}
			if k == 1 {
				l.listSingles()
			} else {
				l.list()
			}
		}
		return parallel.Job[Subset]{Run: run, Cost: math.Pow(float64(n), float64(k)), BlockLen: blockLen, Total: n}
	})
}

// A subsetLister lists one worker's share of the subsets of k members. A piece of
// work is a prefix of k-1 members, with every member that can follow it.
type subsetLister struct {
	view   *View
	worker *parallel.Worker[Subset]
	ids    []ID
	set    *allpairs.Set
	row    *allpairs.LCARow
	k      int

	prefix []int   // indexes of members, ascending
	lcas   [][]pos // lcas[i] holds the LCAs of prefix[:i+1]

	// Members are cut from a slab, which saves an allocation for each subset.
	slab    []ID
	perSlab int
}

func (l *subsetLister) listSingles() {
	for i, p := range l.set.Reps {
		l.worker.Done = i
		mine := l.worker.Claim(1)
		if mine {
			l.emit(i, p)
		}
	}
}

// list goes through the prefixes depth first. next is the member to try at the
// end of the present prefix.
func (l *subsetLister) list() {
	l.lcas = make([][]pos, l.k-1)
	for next := 0; !l.worker.Stopped(); next++ {
		size := len(l.prefix)
		if len(l.ids)-next < l.k-size { // too few members are left, so back up
			if size == 0 {
				return
			}
			next = l.prefix[size-1]
			l.prefix = l.prefix[:size-1]
			continue
		}
		l.prefix = append(l.prefix, next)
		l.worker.Done = l.prefix[0]
		if len(l.prefix) == l.k-1 {
			l.listEndings(next + 1)
		} else {
			related := l.updateLCAs()
			if related {
				continue // to a longer prefix
			}
		}
		l.prefix = l.prefix[:size]
	}
}

// updateLCAs finds the LCAs of the prefix from those without its last member,
// and reports whether there are any.
func (l *subsetLister) updateLCAs() bool {
	last := len(l.prefix) - 1
	member := l.prefix[last]
	lcas := l.set.Reps[member : member+1]
	if last > 0 {
		lcas = search.LowestCommon(&l.view.r, l.lcas[last-1], lcas)
	}
	l.lcas[last] = lcas
	return len(lcas) > 0
}

// listEndings emits a prefix of k-1 members with each member from index first
// on, if that piece of work is this worker's.
func (l *subsetLister) listEndings(first int) {
	mine := l.worker.Claim(l.set.RowCost(1 + len(l.ids) - first))
	if !mine {
		return
	}
	related := l.updateLCAs()
	if !related {
		return
	}
	l.row.Start(l.lcas[l.k-2], first)
	for i := first; i < len(l.ids) && !l.worker.StoppedAt(i); i++ {
		if lca := l.row.With(i); lca != noPos {
			l.emit(i, lca)
		}
	}
}

// emit emits the subset that is the prefix and one last member.
func (l *subsetLister) emit(last int, lca pos) {
	k := l.k
	if len(l.slab) < k {
		l.slab = make([]ID, k*l.perSlab)
	}
	members := l.slab[:k:k]
	l.slab = l.slab[k:]
	for i, member := range l.prefix {
		members[i] = l.ids[member]
	}
	members[k-1] = l.ids[last]
	l.worker.Emit(Subset{members, l.view.id(lca)})
}
