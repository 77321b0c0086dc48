package relate

import (
	"math"
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/query/internal/search"
)

type pos = layout.Pos

// unrelated is the distance between people who have no common ancestor. Adding
// a real distance to it does not overflow.
const unrelated = math.MaxInt32 / 2

// A person numbers a member of a family in canonical order, so parents come
// after their children.
type person int32

// A family is a copy of the vertices that can lie on a line of descent to A or
// B: their ancestors that are junctions or descend from one. It has only the
// edges of birth, so A and B may be unrelated in it.
type family struct {
	r         *layout.Reader
	positions []pos // by person
	people    map[pos]person
	parents   [][]person         // by person, ascending
	size      int                // the number of people and edges
	distances map[person][]int32 // what distancesFrom has returned
}

// newFamily returns nil if a and b have no common ancestor by any edges.
func newFamily(r *layout.Reader, a, b pos) *family {
	junctions := search.Junctions(r, a, b)
	if len(junctions) == 0 {
		return nil
	}
	f := &family{r: r, positions: verticesBetween(r, junctions, a, b), distances: map[person][]int32{}}
	f.people = make(map[pos]person, len(f.positions))
	for i, p := range f.positions {
		f.people[p] = person(i)
	}
	for _, p := range f.positions {
		var parents []person
		for parent := range bloodParents(r, p).All {
			if member, ok := f.people[parent]; ok {
				parents = append(parents, member)
			}
		}
		f.size += 1 + len(parents)
		slices.Sort(parents)
		f.parents = append(f.parents, slices.Compact(parents))
	}
	return f
}

// verticesBetween returns, in canonical order, the vertices on the paths from
// the junctions down to a and b.
func verticesBetween(r *layout.Reader, junctions []pos, a, b pos) []pos {
	minPos := slices.Min(junctions)
	between := map[pos]bool{a: false, b: false} // has a key for every ancestor seen
	ancestors := slices.Compact([]pos{a, b})
	for i := 0; i < len(ancestors); i++ {
		for parent := range search.ComponentParents(r, ancestors[i]).All {
			if _, seen := between[parent]; !seen && parent >= minPos {
				between[parent] = false
				ancestors = append(ancestors, parent)
			}
		}
	}
	for _, p := range junctions {
		between[p] = true
	}
	r.Sort(ancestors)
	for _, p := range slices.Backward(ancestors) {
		for parent := range search.ComponentParents(r, p).All {
			between[p] = between[p] || between[parent]
		}
	}
	return slices.DeleteFunc(ancestors, func(p pos) bool { return !between[p] })
}

// distancesUp returns, for each ancestor of start, the fewest edges up to it, and
// the person before it on such a path.
func (f *family) distancesUp(start person) (d []int32, below []person) {
	d = slices.Repeat([]int32{unrelated}, len(f.positions))
	below = make([]person, len(d))
	d[start] = 0
	for child := int(start); child < len(d); child++ {
		for _, parent := range f.parents[child] {
			if d[child]+1 < d[parent] {
				d[parent] = d[child] + 1
				below[parent] = person(child)
			}
		}
	}
	return d, below
}

// distancesFrom returns, for each person, the fewest edges that lead up from
// start and then down to that person.
func (f *family) distancesFrom(start person) []int32 {
	if d, ok := f.distances[start]; ok {
		return d
	}
	d, _ := f.distancesUp(start)
	for child, parents := range slices.Backward(f.parents) {
		for _, parent := range parents {
			d[child] = min(d[child], d[parent]+1)
		}
	}
	f.distances[start] = d
	return d
}

func (f *family) isSelfed(p person) bool {
	_, selfed := f.r.Traits(f.positions[p])
	return selfed
}

// hasBothParents looks at the whole graph, not only at the family.
func (f *family) hasBothParents(p person) bool {
	return f.isSelfed(p) || bloodParents(f.r, f.positions[p]).Len() > 1
}
