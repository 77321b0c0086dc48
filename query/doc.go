// Package query answers questions about one consistent state of a database.
//
// # Getting started
//
// Every question is a method of a [View], which db.DB.View lends to a function.
// Turn names into ids, ask, and turn the answer back into names before that
// function returns:
//
//	err := d.View(func(v *query.View) error {
//		a, errA := v.Resolve("main")
//		b, errB := v.Resolve("topic")
//		if err := errors.Join(errA, errB); err != nil {
//			return err
//		}
//		lca, err := v.LCA(a, b)
//		if err != nil || lca == query.None {
//			return err
//		}
//		mergeBase, err = v.Name(lca)
//		return err
//	})
//
// [View.Lookup] takes an exact name, and [View.Resolve] what a person might type.
// A view only reads; package db builds and changes a database.
//
// # Terms
//
// An edge runs from parent to child, and every vertex is its own ancestor. The
// depth of a vertex is the length of the longest path to it from a root.
//
// Canonical order is deepest first, then by name, bytewise. Lists come in that
// order, and where one of several vertices is chosen it is the first, so an
// answer depends on the graph alone.
//
//	  R
//	 / \
//	A   B    Canonical order is C, D, A, B, R.
//	|\ /|    The lowest common ancestors (LCAs) of C and D are A and B.
//	| X |    The LCA is A, the first of them.
//	|/ \|
//	C   D
//
// # What to call
//
//   - One vertex: [View.Name], [View.Record], [View.Parents], [View.Children].
//   - Common ancestors: [View.LCA], [View.LCAs], [View.IsAncestor].
//   - Sets: [View.Ancestors], [View.Descendants], [View.AheadBehind],
//     [View.Independent], [View.AncestorSet].
//   - Algebra of sets: [View.Select], or [View.SetOf], [View.Named] and the methods of [Set].
//   - Distances and paths: [View.NearestJunction], [View.Distance], [View.Path],
//     [View.Draw].
//   - Families: [View.Relate], [View.Kinship], [View.Inbreeding].
//   - Weighted edges: [View.Arrival], [View.Departure], [View.Bottleneck].
//   - Many answers at once: [View.PairLCAs], the other Pair methods, and
//     [View.SubsetLCAs].
//   - The whole graph: [View.Vertices], [View.Find], [View.Components],
//     [View.Decompose].
//
// # Iterators and errors
//
// A method whose answer may be long returns an iterator of items and errors. It
// does its work when the loop runs, so run the loop inside the view. If it
// fails, the last pair that it yields is a zero item and the error.
//
// Having no answer is not an error: unrelated vertices give [None] or an empty
// list. Any method that returns an error can return [ErrClosed], db.ErrCorrupt
// and, if it takes ids, [ErrInvalidID]. In a view from db.DB.ViewContext it can
// also return the error of the context. A result that comes with an error means
// nothing.
package query
