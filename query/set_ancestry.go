package query

import (
	"fmt"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/runs"
	"github.com/lcadb/lcadb/query/internal/sets"
)

// apply runs an operation on one set as a query of its view.
func (s Set) apply(op func(*layout.Reader, runs.List) runs.List) (Set, error) {
	return s.combine(Set{}, func(v *View, a, _ runs.List) runs.List { return op(&v.r, a) })
}

// Ancestors returns the members and all their ancestors. Where the closure is
// stored it visits none of those.
func (s Set) Ancestors() (Set, error) { return s.apply(sets.Ancestors) }

// Descendants returns the members and all their descendants, in time that is linear
// in those and their edges.
func (s Set) Descendants() (Set, error) { return s.apply(sets.Descendants) }

// AncestorsWithin is [Set.Ancestors] for those that are at most n edges above a
// member. As in [View.Distance], edges inside a condensed cycle are not counted. A
// negative n is db.ErrInvalid.
func (s Set) AncestorsWithin(n int) (Set, error) { return s.within(n, sets.AncestorsWithin) }

// DescendantsWithin is [Set.AncestorsWithin] for descendants.
func (s Set) DescendantsWithin(n int) (Set, error) { return s.within(n, sets.DescendantsWithin) }

func (s Set) within(n int, op func(*layout.Reader, runs.List, int) runs.List) (Set, error) {
	if n < 0 {
		return Set{}, fmt.Errorf("%w: the number of edges is %d, and must be 0 or more", index.ErrInvalid, n)
	}
	return s.apply(func(r *layout.Reader, a runs.List) runs.List { return op(r, a, n) })
}

// Parents returns the [View.Parents] of any member.
func (s Set) Parents() (Set, error) { return s.apply(sets.Parents) }

// Children returns the [View.Children] of any member.
func (s Set) Children() (Set, error) { return s.apply(sets.Children) }

// FirstParents returns the members, the first parent of each, its first parent, and
// so on. The first parent is the one that the source gave first.
func (s Set) FirstParents() (Set, error) { return s.apply(sets.FirstParents) }

// Roots returns the members that have no other member among their ancestors. As in
// [View.Independent], those of one condensed cycle count once, and the first in
// canonical order is kept.
func (s Set) Roots() (Set, error) { return s.apply(sets.Roots) }

// Heads is [Set.Roots] for the members that have no other among their descendants.
func (s Set) Heads() (Set, error) { return s.apply(sets.Heads) }

// LCAs returns the [View.LCAs] of the members.
func (s Set) LCAs() (Set, error) { return s.apply(sets.LCAs) }

// Between returns the vertices on the paths from a member of s down to a member of
// to, with the ends of those paths.
func (s Set) Between(to Set) (Set, error) {
	return s.combine(to, func(v *View, a, b runs.List) runs.List { return sets.Between(&v.r, a, b) })
}

// Since returns the range base..s: the [Set.Ancestors] of s that are not those of
// base. It does not visit the history that the two share.
func (s Set) Since(base Set) (Set, error) {
	return s.combine(base, func(v *View, a, b runs.List) runs.List { return sets.Since(&v.r, a, b) })
}

// Below returns the members of s that are among the [Set.Descendants] of top, such
// as the branches that contain a commit. Where the closure is stored and top has a
// few members, it costs at most about a lookup for each member of s, however many
// descendants there are.
func (s Set) Below(top Set) (Set, error) {
	return s.combine(top, func(v *View, a, b runs.List) runs.List { return sets.Below(&v.r, a, b) })
}
