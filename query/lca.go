package query

import "slices"

// LCA returns the lowest common ancestor of a and b: the first of their common
// ancestors in canonical order, or None if they have none. It allocates
// nothing, and takes constant time where the table is stored.
func (v *View) LCA(a, b ID) (ID, error) {
	// The crown is asked first, as a deferred call would cost as much as it does.
	if max(a^v.stamp, b^v.stamp) < v.crested && !v.ended.Load() {
		if lca, settled := v.r.TopSetLCA(pos(a), pos(b)); settled && !v.ended.Load() {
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
	if ID(max(pos(a), pos(b))) < v.crested {
		v.r.TopMask(pos(a)) // for the next query
		v.r.TopMask(pos(b))
	}
	return v.id(v.lca(v.rep(a), v.rep(b))), nil
}

// lca asks the fastest index that covers both vertices.
func (v *View) lca(a, b pos) pos {
	switch {
	case max(a, b) < v.r.Covered():
		return tableLCA(v.r, a, b)
	case v.r.HasClosure:
		return closureLCA(v.r, a, b)
	}
	return walkLCA(v.r, a, b)
}

// IsAncestor reports whether a is an ancestor of b. A vertex is its own.
func (v *View) IsAncestor(a, b ID) (is bool, err error) {
	if err := v.enter(a, b); err != nil {
		return false, err
	}
	defer v.leave(&err)
	return v.isAncestor(v.rep(a), v.rep(b)), nil
}

func (v *View) isAncestor(a, b pos) bool {
	switch {
	case a >= b:
		return a == b
	case v.r.HasClosure:
		set := v.r.Ancestors(b, nil)
		return set.Contains(a)
	case b < v.r.Covered():
		return tableLCA(v.r, a, b) == a
	}
	w := newWalk(v.r)
	defer w.release()
	return w.isAncestor(a, b)
}

// LCAOf is LCA for any number of vertices. Of none it is None.
func (v *View) LCAOf(ids ...ID) (ID, error) {
	if len(ids) == 2 {
		return v.LCA(ids[0], ids[1])
	}
	lcas, err := v.LCAs(ids...)
	if len(lcas) == 0 {
		return None, err
	}
	return lcas[0], err
}

// LCAs returns every common ancestor of the vertices that has no other common
// ancestor below it.
func (v *View) LCAs(ids ...ID) ([]ID, error) {
	return answer(v, ids, func() []ID { return v.ids(v.lcas(v.reps(ids))) })
}

// lcas folds the vertices in one at a time: the LCAs so far have exactly the
// common ancestors so far as their ancestors.
func (v *View) lcas(ps []pos) []pos {
	lowest := slices.Clone(ps[:min(len(ps), 1)])
	for i := 1; i < len(ps) && len(lowest) > 0; i++ {
		lowest = v.meet(lowest, ps[i:i+1])
	}
	return lowest
}

// meet returns, in no order, the lowest of the vertices that are ancestors both
// of one of as and of one of bs.
func (v *View) meet(as, bs []pos) []pos {
	if v.r.HasClosure {
		return closureMeet(v.r, as, bs)
	}
	w := newWalk(v.r)
	defer w.release()
	return w.meet(as, bs)
}
