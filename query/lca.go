package query

import (
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/query/internal/search"
)

// LCA returns the lowest common ancestor of a and b: the first of their common
// ancestors in canonical order, or None if they have none. It allocates
// nothing, and takes constant time where the table is stored.
func (v *View) LCA(a, b ID) (ID, error) {
	// The top masks answer most pairs of a taxonomy, in about the time that a
	// deferred call takes (BenchmarkLCA, on WordNet). Reading them cannot fail, so
	// they are tried before enter and leave. An id of another view fails the bound.
	if boltfile.MapOutlivesTx && max(a^v.stamp, b^v.stamp) < v.topMasks && !v.r.Stop.Raised() {
		lca, ok := v.r.TopSetLCA(pos(a), pos(b))
		if ok && !v.r.Stop.Raised() {
			return v.id(lca), nil
		}
	}
	return v.guardedLCA(a, b)
}

func (v *View) guardedLCA(a, b ID) (lca ID, err error) {
	if err := v.enter(a, b); err != nil {
		return None, err
	}
	defer v.leave(&err)
	if ID(max(pos(a), pos(b))) < v.topMasks {
		// This verifies their chunks, so that TopSetLCA can read them next time.
		v.r.TopMask(pos(a))
		v.r.TopMask(pos(b))
	}
	x, y := v.rep(a), v.rep(b)
	if !search.Indexed(&v.r, x, y) {
		v.hold()
		defer v.drop()
	}
	return v.id(search.LCA(&v.r, x, y)), nil
}

// IsAncestor reports whether a is an ancestor of b. A vertex is its own.
func (v *View) IsAncestor(a, b ID) (is bool, err error) {
	if err := v.enter(a, b); err != nil {
		return false, err
	}
	defer v.leave(&err)
	x, y := v.rep(a), v.rep(b)
	if x < y && !search.Indexed(&v.r, x, y) {
		v.hold()
		defer v.drop()
	}
	return search.IsAncestor(&v.r, x, y), nil
}

// LCAOf is [View.LCA] for any number of vertices. Given none, it returns None. In a
// forest that has the table, it takes constant time for each.
func (v *View) LCAOf(ids ...ID) (ID, error) {
	if len(ids) == 2 {
		return v.LCA(ids[0], ids[1])
	}
	return answer(v, ids, func() ID {
		var onStack [8]pos
		reps := onStack[:0]
		for _, id := range ids {
			reps = append(reps, v.rep(id))
		}
		return v.id(search.LCAOf(&v.r, reps))
	})
}

// LCAs returns every common ancestor of the vertices that has no other common
// ancestor below it.
func (v *View) LCAs(ids ...ID) ([]ID, error) {
	return answer(v, ids, func() []ID { return v.sortedIDs(search.LCAs(&v.r, v.reps(ids))) })
}

// LCAsAny returns the LCAs of a and an imagined child of all the others, as
// "git merge-base --all" does: the lowest of the ancestors of a that are
// ancestors of any of the others. With no others there are none.
func (v *View) LCAsAny(a ID, others ...ID) ([]ID, error) {
	ids := append([]ID{a}, others...)
	return answer(v, ids, func() []ID { return v.sortedIDs(search.LCAsAny(&v.r, v.rep(a), v.reps(others))) })
}

// HighestCommonDescendants returns every common descendant of the vertices that
// has no other above it: the mirror image of [View.LCAs]. It searches down from
// each vertex in turn, no further than to where the searches have met.
func (v *View) HighestCommonDescendants(ids ...ID) ([]ID, error) {
	return answer(v, ids, func() []ID { return v.sortedIDs(search.HighestCommonDescendants(&v.r, v.reps(ids))) })
}
