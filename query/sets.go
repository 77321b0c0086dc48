package query

import (
	"iter"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/lcadb/lcadb/query/internal/search"
)

// Ancestors yields the proper ancestors of any of the vertices. One of the
// vertices is among them only if it is an ancestor of another. The members of
// a condensed cycle are each other's. The cost is that of sorting the answer.
// An error comes last, with None.
func (v *View) Ancestors(ids ...ID) iter.Seq2[ID, error] {
	return v.list(ids, func() []pos { return search.Ancestors(&v.r, positions(ids)) })
}

// Descendants is [View.Ancestors] for the proper descendants.
func (v *View) Descendants(ids ...ID) iter.Seq2[ID, error] {
	return v.list(ids, func() []pos { return search.Descendants(&v.r, positions(ids)) })
}

// CountAncestors returns how many vertices Ancestors yields. Where the closure
// is stored it visits none of them.
func (v *View) CountAncestors(ids ...ID) (int, error) {
	return answer(v, ids, func() int { return search.CountAncestors(&v.r, positions(ids)) })
}

// CountDescendants returns how many vertices Descendants yields. It visits
// them all, but does not sort them.
func (v *View) CountDescendants(ids ...ID) (int, error) {
	return answer(v, ids, func() int { return search.CountDescendants(&v.r, positions(ids)) })
}

// Independent returns those of the vertices that are not an ancestor of
// another. Repeats count once, and so do members of one condensed cycle, of
// which the first in canonical order is kept. It costs one union of ancestor
// sets, or one search up to the shallowest vertex.
func (v *View) Independent(ids ...ID) ([]ID, error) {
	return answer(v, ids, func() []ID {
		chosen := make(map[pos]pos, len(ids)) // for each representative, the member to keep
		for _, id := range ids {
			rep := v.rep(id)
			if other, ok := chosen[rep]; !ok || v.r.Before(pos(id), other) {
				chosen[rep] = pos(id)
			}
		}
		ps := search.Independent(&v.r, v.reps(ids))
		for i, rep := range ps {
			ps[i] = chosen[rep]
		}
		return v.sortedIDs(ps)
	})
}

// AheadBehind returns how many ancestors only a has, and how many only b has.
// Each vertex is its own ancestor. It allocates nothing. Where the closure is
// stored, its cost grows with the runs of the two sets, and otherwise with the
// answer.
func (v *View) AheadBehind(a, b ID) (ahead, behind int, err error) {
	if err := v.enter(a, b); err != nil {
		return 0, 0, err
	}
	defer v.leave(&err)
	if !v.r.HasClosure {
		v.hold()
		defer v.drop()
	}
	ahead, behind = search.AheadBehind(&v.r, v.rep(a), v.rep(b))
	return ahead, behind, nil
}

// AncestorSet returns the ancestors of any of the vertices, themselves
// included, for set algebra. Where the closure is stored its cost grows with the
// runs of the sets, not with their members.
//
// The bitmap is the caller's, to change and to keep after the database is
// closed. Its cardinality is always a count of vertices. Its numbers, which
// [View.Members] turns into ids, hold in this view and in the other views of
// the same open db.DB that begin before its next update or compaction. Equal
// generations are not enough. Elsewhere they may stand for other vertices, and
// nothing can detect that; keep names.
func (v *View) AncestorSet(ids ...ID) (*roaring.Bitmap, error) {
	return answer(v, ids, func() *roaring.Bitmap { return search.AncestorSet(&v.r, positions(ids)) })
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
				v.r.Stop.Poll()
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
