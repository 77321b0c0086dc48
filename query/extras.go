package query

import (
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/query/internal/people"
)

// Attribute returns the value that a vertex has for a key, or "" if it has none.
// [View.Record] has all its attributes.
func (v *View) Attribute(id ID, key string) (string, error) {
	return answer(v, []ID{id}, func() string { return v.r.Attribute(pos(id), key) })
}

// A Link is a named link, seen from one of its ends.
type Link struct {
	Kind string
	// Vertex is the other end.
	Vertex ID
}

// LinksFrom returns the links that a vertex holds, by kind and then in canonical order.
func (v *View) LinksFrom(id ID) ([]Link, error) {
	return answer(v, []ID{id}, func() []Link { return v.links(v.r.LinksFrom(pos(id))) })
}

// LinksTo returns the links that lead to a vertex, by kind and then in canonical order.
func (v *View) LinksTo(id ID) ([]Link, error) {
	return answer(v, []ID{id}, func() []Link { return v.links(v.r.LinksTo(pos(id))) })
}

func (v *View) links(stored []layout.Link) (links []Link) {
	slices.SortFunc(stored, func(a, b layout.Link) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), v.r.Compare(a.Other, b.Other))
	})
	for _, l := range stored {
		links = append(links, Link{Kind: l.Kind, Vertex: v.id(l.Other)})
	}
	return links
}

// Caption returns a vertex as it is best shown to a person: its label or else its
// name, and any years of birth and death, as in "Tom Yew (1801-1870)". A placeholder
// for a parent who is not recorded is "unknown".
func (v *View) Caption(id ID) (string, error) {
	return answer(v, []ID{id}, func() string { return people.Caption(&v.r, pos(id)) })
}

// Years returns the years of a [View.Caption] alone, such as "1801-1870", "b. c. 1801"
// or "d. 1870". It is empty if neither is known.
func (v *View) Years(id ID) (string, error) {
	return answer(v, []ID{id}, func() string { return people.Years(&v.r, pos(id)) })
}
