package dbtest

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query"
)

// checkExtras compares each attribute, and the links at both their ends, with the model.
func (m Model) checkExtras(v *query.View) error {
	for _, name := range m.Names() {
		var from, to []string
		for _, l := range m[name].Links {
			from = append(from, l.Kind+" "+l.To)
		}
		for other, r := range m {
			for _, l := range r.Links {
				if l.To == name {
					to = append(to, l.Kind+" "+other)
				}
			}
		}
		id, err := v.Lookup(name)
		if err := errors.Join(err, sameLinks(v, id, v.LinksFrom, from), sameLinks(v, id, v.LinksTo, to)); err != nil {
			return fmt.Errorf("the links of %s: %w", name, err)
		}
		for _, a := range append(slices.Clone(m[name].Attributes), index.Attribute{Key: "no such key"}) {
			if got, err := v.Attribute(id, a.Key); got != a.Value || err != nil {
				return errors.Join(err, fmt.Errorf("%s has %q for %q, want %q", name, got, a.Key, a.Value))
			}
		}
	}
	return nil
}

func sameLinks(v *query.View, id query.ID, ask func(query.ID) ([]query.Link, error), want []string) error {
	links, err := ask(id)
	var got []string
	for _, l := range links {
		name, nameErr := v.Name(l.Vertex)
		err = errors.Join(err, nameErr)
		got = append(got, l.Kind+" "+name)
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		return errors.Join(err, fmt.Errorf("got %q, want %q", got, want))
	}
	return err
}
