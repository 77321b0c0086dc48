package db

import (
	"context"
	"iter"

	"github.com/lcadb/lcadb/query"
)

// LCA returns the name of the lowest common ancestor of the named vertices, or
// "" if they have none. Names resolve as in [query.View.Resolve].
func (d *DB) LCA(names ...string) (string, error) {
	return byName(d, names, func(v *query.View, ids []query.ID) (string, error) {
		lca, err := v.LCAOf(ids...)
		if err != nil || lca == query.None {
			return "", err
		}
		return v.Name(lca)
	})
}

// LCAs returns the names of all the lowest common ancestors, in canonical order.
func (d *DB) LCAs(names ...string) ([]string, error) {
	return byName(d, names, func(v *query.View, ids []query.ID) ([]string, error) {
		lcas, err := v.LCAs(ids...)
		if err != nil {
			return nil, err
		}
		return mapAll(lcas, v.Name)
	})
}

// IsAncestor reports whether a is an ancestor of b. A vertex is its own.
func (d *DB) IsAncestor(a, b string) (bool, error) {
	return byName(d, []string{a, b}, func(v *query.View, ids []query.ID) (bool, error) {
		return v.IsAncestor(ids[0], ids[1])
	})
}

// Distance returns the least number of edges from a up to a common ancestor and
// down to b, or [query.Unrelated].
func (d *DB) Distance(a, b string) (int, error) {
	return byName(d, []string{a, b}, func(v *query.View, ids []query.ID) (int, error) {
		return v.Distance(ids[0], ids[1])
	})
}

// AheadBehind returns how many ancestors only a has, and how many only b has.
func (d *DB) AheadBehind(a, b string) (ahead, behind int, err error) {
	counts, err := byName(d, []string{a, b}, func(v *query.View, ids []query.ID) (n [2]int, err error) {
		n[0], n[1], err = v.AheadBehind(ids[0], ids[1])
		return n, err
	})
	return counts[0], counts[1], err
}

// Ancestors returns the names of the proper ancestors of any of the named
// vertices, in canonical order. [query.View.Ancestors] streams them.
func (d *DB) Ancestors(names ...string) ([]string, error) {
	return byName(d, names, func(v *query.View, ids []query.ID) ([]string, error) {
		return namesOf(v, v.Ancestors(ids...))
	})
}

// Descendants returns the names of the proper descendants of any of the named
// vertices, in canonical order.
func (d *DB) Descendants(names ...string) ([]string, error) {
	return byName(d, names, func(v *query.View, ids []query.ID) ([]string, error) {
		return namesOf(v, v.Descendants(ids...))
	})
}

func namesOf(v *query.View, ids iter.Seq2[query.ID, error]) (names []string, _ error) {
	for id, err := range ids {
		if err != nil {
			return nil, err
		}
		name, err := v.Name(id)
		if err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

// byName answers one question in a view of its own. That calls no code of the caller's,
// and so needs no mark on the stack.
func byName[T any](d *DB, names []string, ask func(*query.View, []query.ID) (T, error)) (answer T, err error) {
	s, err := d.beginView()
	if err != nil {
		return answer, err
	}
	err = query.Run(context.Background(), s.Reader, func() { d.endView(s) }, func(v *query.View) (err error) {
		ids := make([]query.ID, len(names))
		for i, name := range names {
			ids[i], err = v.Resolve(name)
			if err != nil {
				return err
			}
		}
		answer, err = ask(v, ids)
		return err
	})
	return answer, err
}

func mapAll[From, To any](from []From, f func(From) (To, error)) (to []To, err error) {
	for _, x := range from {
		y, err := f(x)
		if err != nil {
			return nil, err
		}
		to = append(to, y)
	}
	return to, nil
}
