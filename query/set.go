package query

import (
	"cmp"
	"iter"
	"slices"

	"github.com/lcadb/lcadb/internal/store/runs"
	"github.com/lcadb/lcadb/query/internal/sets"
)

// A Set is some vertices of a view. It never changes, and goroutines may share it.
// Like an [ID] it belongs to its view: an operation on sets of different states
// returns [ErrInvalidID], and one after the view's end [ErrClosed]. The zero Set is
// empty, and goes with any view.
//
// A set is held as runs of the file's numbering. So the ancestors of a commit take
// little room however many they are, and combine without being listed.
type Set struct {
	view    *View
	members runs.List
}

// SetOf returns the set of some vertices. Repeats count once.
func (v *View) SetOf(ids ...ID) (Set, error) {
	return v.set(ids, func() runs.List { return sets.Of(positions(ids)) })
}

// All returns the set of every vertex.
func (v *View) All() (Set, error) {
	return v.set(nil, func() runs.List { return sets.All(&v.r) })
}

// Named returns the vertices whose whole name matches a glob. In a glob, * is any
// text, slashes included; ? is any one character; [a-z] is one of those, and [!a-z]
// any other; and a backslash makes the next character plain. A malformed glob is
// db.ErrInvalid. Unless the glob is plain text, it takes a pass over the vertices.
func (v *View) Named(glob string) (Set, error) {
	return v.matching(glob, func(g sets.Glob) runs.List { return sets.Named(&v.r, g) })
}

// Aliased returns the vertices that have an alias which matches a glob, as in
// [View.Named]. The first call of a generation takes a pass over the vertices, and
// later ones a pass over the aliases.
func (v *View) Aliased(glob string) (Set, error) {
	return v.matching(glob, func(g sets.Glob) runs.List { return sets.Aliased(&v.r, g) })
}

// WithAttribute returns the vertices that have an attribute whose value matches a
// glob, as in [View.Named]. It takes a pass over the vertices.
func (v *View) WithAttribute(key, glob string) (Set, error) {
	return v.matching(glob, func(g sets.Glob) runs.List { return sets.WithAttribute(&v.r, key, g) })
}

func (v *View) matching(glob string, find func(sets.Glob) runs.List) (Set, error) {
	g, err := sets.ParseGlob(glob)
	if err != nil {
		return Set{}, err
	}
	return v.set(nil, func() runs.List { return find(g) })
}

// set is answer for a query that makes a set. With an error the set is empty.
func (v *View) set(ids []ID, query func() runs.List) (Set, error) {
	members, err := answer(v, ids, query)
	if err != nil {
		return Set{}, err
	}
	return Set{v, members}, nil
}

// Len returns the number of members.
func (s Set) Len() int { return s.members.Count() }

// Contains reports whether a vertex is a member. An id of another state is not.
func (s Set) Contains(id ID) bool {
	return s.view != nil && id == s.view.id(pos(id)) && id != None && s.members.Contains(pos(id))
}

// Members yields the members in canonical order. An error comes last, with None.
func (s Set) Members() iter.Seq2[ID, error] {
	return s.inOrder(func(v *View, ps []pos) []pos {
		v.r.Sort(ps)
		return ps
	})
}

// ParentsFirst is [Set.Members] with the shallowest first, and then by name. So each
// comes after its ancestors, unless they are on one condensed cycle.
func (s Set) ParentsFirst() iter.Seq2[ID, error] {
	return s.inOrder(func(v *View, ps []pos) []pos { return sets.ParentsFirst(&v.r, ps) })
}

func (s Set) inOrder(order func(*View, []pos) []pos) iter.Seq2[ID, error] {
	return func(yield func(ID, error) bool) {
		v := s.view
		if v == nil {
			return
		}
		ps, err := answer(v, nil, func() []pos {
			return order(v, slices.AppendSeq(make([]pos, 0, s.Len()), s.members.All))
		})
		if err != nil {
			yield(None, err)
			return
		}
		yieldEach(v, ps, v.id, yield)
	}
}

// combine runs an operation on two sets as a query of their view.
func (s Set) combine(t Set, op func(v *View, a, b runs.List) runs.List) (Set, error) {
	v := cmp.Or(s.view, t.view)
	if v == nil {
		return Set{}, nil
	}
	if t.view != nil && t.view.stamp != v.stamp {
		return Set{}, cmp.Or(v.err(), ErrInvalidID)
	}
	return v.set(nil, func() runs.List { return op(v, s.members, t.members) })
}

// Union returns the vertices that are in s or in t.
func (s Set) Union(t Set) (Set, error) {
	return s.combine(t, func(_ *View, a, b runs.List) runs.List { return runs.Union(nil, a, b) })
}

// Intersect returns the vertices that are in both s and t.
func (s Set) Intersect(t Set) (Set, error) {
	return s.combine(t, func(_ *View, a, b runs.List) runs.List { return runs.Intersect(nil, a, b) })
}

// Minus returns the vertices that are in s and not in t.
func (s Set) Minus(t Set) (Set, error) {
	return s.combine(t, func(_ *View, a, b runs.List) runs.List { return sets.Minus(a, b) })
}
