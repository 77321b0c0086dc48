package query

import (
	"iter"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/lcadb/lcadb/internal/store/runs"
)

// Ancestors yields the proper ancestors of any of the vertices. One of the
// vertices is among them only if it is an ancestor of another. The members of
// a condensed cycle are each other's. The cost is that of sorting the answer.
// An error comes last, with None.
func (v *View) Ancestors(ids ...ID) iter.Seq2[ID, error] {
	return v.list(ids, func() []pos {
		if !v.r.HasClosure {
			return searchLine(v, ids, upward, slices.Clone)
		}
		set := v.properAncestors(ids)
		return slices.AppendSeq(make([]pos, 0, set.Count()), set.All)
	})
}

// Descendants is Ancestors for the proper descendants.
func (v *View) Descendants(ids ...ID) iter.Seq2[ID, error] {
	return v.list(ids, func() []pos { return searchLine(v, ids, downward, slices.Clone) })
}

// CountAncestors returns how many vertices Ancestors yields. Where the closure
// is stored it visits none of them.
func (v *View) CountAncestors(ids ...ID) (int, error) {
	return answer(v, ids, func() int {
		switch {
		case !v.r.HasClosure:
			return searchLine(v, ids, upward, countPositions)
		case len(ids) == 1:
			set := v.r.Ancestors(v.rep(ids[0]), nil)
			return set.Count() - 1
		}
		return v.properAncestors(ids).Count()
	})
}

// CountDescendants returns how many vertices Descendants yields. It visits
// them all, but does not sort them.
func (v *View) CountDescendants(ids ...ID) (int, error) {
	return answer(v, ids, func() int { return searchLine(v, ids, downward, countPositions) })
}

func countPositions(ps []pos) int { return len(ps) }

// properAncestors needs the closure.
func (v *View) properAncestors(ids []ID) runs.List {
	s := newSets()
	defer s.release()
	return runs.Union(nil, s.left.Of(v.r, v.parentsOutside(descending(v.reps(ids)))), v.cycleMates(ids))
}

// searchLine lends the proper ancestors or descendants, in no order, to use.
func searchLine[T any](v *View, ids []ID, direction uint32, use func([]pos) T) T {
	w := newWalk(v.r)
	defer w.release()
	if reps := descending(v.reps(ids)); direction == downward {
		w.gatherBelow(reps)
	} else {
		w.gatherAncestors(v.parentsOutside(reps), 0)
	}
	for p := range v.cycleMates(ids).All {
		w.gather(p)
	}
	return use(w.touched)
}

// cycleMates returns each vertex that shares a component with one of ids other
// than itself.
func (v *View) cycleMates(ids []ID) runs.List {
	var mates []runs.Run
	for _, id := range ids {
		p := pos(id)
		first, last := v.r.Component(p)
		if first < p {
			mates = append(mates, runs.Run{Lo: first, Hi: p - 1})
		}
		if p < last {
			mates = append(mates, runs.Run{Lo: p + 1, Hi: last})
		}
	}
	return runs.Normalize(mates)
}

// AncestorSet returns the ancestors of any of the vertices, themselves
// included, for set algebra. Where the closure is stored it costs by the runs
// of the sets, not by their members.
//
// The bitmap is the caller's, to change and to keep after the database is
// closed. Its cardinality is always a count of vertices. Its numbers, which
// [View.Members] turns into ids, hold in this view and in the other views of
// the same open db.DB that begin before its next update or compaction. Equal
// generations are not enough. Elsewhere they may stand for other vertices, and
// nothing can detect that; keep names.
func (v *View) AncestorSet(ids ...ID) (*roaring.Bitmap, error) {
	return answer(v, ids, func() *roaring.Bitmap {
		set, reps := roaring.New(), descending(v.reps(ids))
		if v.r.HasClosure {
			s := newSets()
			defer s.release()
			for _, run := range s.left.Of(v.r, reps) {
				set.AddRange(uint64(run.Lo), uint64(run.Hi)+1)
			}
		} else {
			w := newWalk(v.r)
			defer w.release()
			w.gatherAncestors(reps, 0)
			for _, p := range w.touched {
				set.Add(uint32(p))
			}
		}
		set.RunOptimize()
		return set
	})
}

// Members yields the vertices of a bitmap from [View.AncestorSet], or of one
// derived from such. A nil bitmap is empty. If a number is that of no vertex,
// it yields only None with [ErrInvalidID].
func (v *View) Members(set *roaring.Bitmap) iter.Seq2[ID, error] {
	return func(yield func(ID, error) bool) {
		var ps []pos
		valid, err := answer(v, nil, func() bool {
			if set == nil {
				return true
			}
			for numbers := set.Iterator(); numbers.HasNext(); {
				p := pos(numbers.Next())
				if p >= v.count || v.r.Retired(p) {
					return false
				}
				ps = append(ps, p)
			}
			return true
		})
		switch {
		case err != nil:
			yield(None, err)
		case !valid:
			yield(None, ErrInvalidID)
		default:
			v.list(nil, func() []pos { return ps })(yield)
		}
	}
}
