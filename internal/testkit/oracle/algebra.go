package oracle

import (
	"cmp"
	"maps"
	"slices"
)

// noPath is the distance to a vertex that is no descendant.
const noPath = 1 << 20

// Sets works out operations on sets of names from their definitions, for a small
// graph that may have cycles. Its answers are in canonical order.
type Sets struct {
	parents  map[string][]string
	names    []string // in canonical order
	number   map[string]int
	distance [][]int // by number, from ancestor to descendant, in edges between components
	depth    map[string]int
}

// NewSets takes the parents of every vertex, with its first parent first.
func NewSets(parents map[string][]string) *Sets {
	s := &Sets{parents: parents, names: slices.Sorted(maps.Keys(parents)), number: map[string]int{}, depth: map[string]int{}}
	for i, name := range s.names {
		s.number[name] = i
	}
	s.distance = s.measure(func(_, _ string) int { return 1 })
	s.distance = s.measure(s.crossing)
	for range s.names {
		for child, ps := range parents {
			for _, parent := range ps {
				s.depth[child] = max(s.depth[child], s.depth[parent]+s.crossing(parent, child))
			}
		}
	}
	slices.SortStableFunc(s.names, func(a, b string) int { return cmp.Compare(s.depth[b], s.depth[a]) })
	return s
}

// measure returns all distances, by the method of Floyd and Warshall.
func (s *Sets) measure(length func(parent, child string) int) [][]int {
	d := make([][]int, len(s.names))
	for i := range d {
		d[i] = slices.Repeat([]int{noPath}, len(d))
		d[i][i] = 0
	}
	for child, ps := range s.parents {
		for _, parent := range ps {
			if parent != child {
				d[s.number[parent]][s.number[child]] = length(parent, child)
			}
		}
	}
	for via := range d {
		for a := range d {
			for b := range d {
				d[a][b] = min(d[a][b], d[a][via]+d[via][b])
			}
		}
	}
	return d
}

func (s *Sets) edges(a, b string) int     { return s.distance[s.number[a]][s.number[b]] }
func (s *Sets) above(a, b string) bool    { return s.edges(a, b) < noPath }
func (s *Sets) below(a, b string) bool    { return s.above(b, a) }
func (s *Sets) together(a, b string) bool { return s.above(a, b) && s.above(b, a) }

func (s *Sets) crossing(parent, child string) int {
	if s.together(parent, child) {
		return 0
	}
	return 1
}

// Where returns the vertices that pass a test.
func (s *Sets) Where(test func(string) bool) []string {
	return slices.DeleteFunc(slices.Clone(s.names), func(name string) bool { return !test(name) })
}

// related returns each vertex that has a relation to some member.
func (s *Sets) related(set []string, relation func(vertex, member string) bool) []string {
	return s.Where(func(x string) bool {
		return slices.ContainsFunc(set, func(member string) bool { return relation(x, member) })
	})
}

// Ancestors returns the members and their ancestors.
func (s *Sets) Ancestors(set []string) []string { return s.related(set, s.above) }

// Descendants returns the members and their descendants.
func (s *Sets) Descendants(set []string) []string { return s.related(set, s.below) }

// AncestorsWithin returns what is at most n edges above a member.
func (s *Sets) AncestorsWithin(set []string, n int) []string {
	return s.related(set, func(x, member string) bool { return s.edges(x, member) <= n })
}

// DescendantsWithin returns what is at most n edges below a member.
func (s *Sets) DescendantsWithin(set []string, n int) []string {
	return s.related(set, func(x, member string) bool { return s.edges(member, x) <= n })
}

// Parents returns the parents of any member.
func (s *Sets) Parents(set []string) []string {
	return s.related(set, func(x, member string) bool { return slices.Contains(s.parents[member], x) })
}

// Children returns the children of any member.
func (s *Sets) Children(set []string) []string {
	return s.related(set, func(x, member string) bool { return slices.Contains(s.parents[x], member) })
}

// FirstParents returns the members and their lines of first parents.
func (s *Sets) FirstParents(set []string) []string {
	return s.related(set, func(x, member string) bool {
		for range s.names {
			if member != x && len(s.parents[member]) > 0 {
				member = s.parents[member][0]
			}
		}
		return member == x
	})
}

// Roots returns the members below no other, and of one cycle the least name.
func (s *Sets) Roots(set []string) []string { return s.ends(set, s.above) }

// Heads returns the members above no other, and of one cycle the least name.
func (s *Sets) Heads(set []string) []string { return s.ends(set, s.below) }

func (s *Sets) ends(set []string, beyond func(a, b string) bool) []string {
	return s.Where(func(x string) bool {
		beats := func(other string) bool { return beyond(other, x) && (!s.together(other, x) || other < x) }
		return slices.Contains(set, x) && !slices.ContainsFunc(set, beats)
	})
}

// LCAs returns the heads of the common ancestors of the members, if there are members.
func (s *Sets) LCAs(set []string) []string {
	return s.Heads(s.Where(func(x string) bool {
		return len(set) > 0 && !slices.ContainsFunc(set, func(member string) bool { return !s.above(x, member) })
	}))
}

// Union returns the vertices in either set.
func (s *Sets) Union(a, b []string) []string {
	return s.Where(func(x string) bool { return slices.Contains(a, x) || slices.Contains(b, x) })
}

// Intersect returns the vertices in both sets.
func (s *Sets) Intersect(a, b []string) []string {
	return s.Where(func(x string) bool { return slices.Contains(a, x) && slices.Contains(b, x) })
}

// Minus returns the vertices in a and not in b.
func (s *Sets) Minus(a, b []string) []string {
	return s.Where(func(x string) bool { return slices.Contains(a, x) && !slices.Contains(b, x) })
}

// ParentsFirst returns a set with the shallowest first, and then by name.
func (s *Sets) ParentsFirst(set []string) []string {
	return slices.SortedFunc(slices.Values(set), func(a, b string) int { return cmp.Or(s.depth[a]-s.depth[b], cmp.Compare(a, b)) })
}
