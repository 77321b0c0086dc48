package query

import (
	"cmp"
	"iter"
	"slices"
)

// Components yields the members of each strongly connected component of two or
// more vertices: the largest first, and equal ones in canonical order. The first
// member is the one that names it. There are none unless the database condenses
// cycles; then finding them takes a pass over the vertices. An error comes last.
func (v *View) Components() iter.Seq2[[]ID, error] {
	return func(yield func([]ID, error) bool) {
		components, err := answer(v, nil, v.cyclicComponents)
		if err != nil {
			yield(nil, err)
			return
		}
		yieldEach(v, components, func(members []ID) []ID { return members }, yield)
	}
}

func (v *View) cyclicComponents() (components [][]ID) {
	if !v.r.Condense {
		return nil
	}
	for p := range v.r.Live {
		if first, last := v.r.Component(p); p == last && first < last {
			members := make([]pos, 0, last-first+1)
			for member := first; member <= last; member++ {
				members = append(members, member)
			}
			components = append(components, v.sortedIDs(members))
		}
	}
	slices.SortFunc(components, func(a, b []ID) int {
		return cmp.Or(cmp.Compare(len(b), len(a)), v.r.Compare(pos(a[0]), pos(b[0])))
	})
	return components
}
