package query_test

import (
	"cmp"
	"slices"
)

// noWay is the distance between vertices that no path joins.
const noWay = 1000

// A condensed works out the answers for a small digraph from the definitions.
// A vertex is a letter, and the least letter of a component names it.
type condensed struct {
	edges map[[2]byte]bool // parent, child
	order []byte           // every vertex, in canonical order
	dist  [128][128]int    // from ancestor to descendant, in edges between components
	name  [128]byte        // of each vertex's component
}

func condense(vertices []byte, edges map[[2]byte]bool) *condensed {
	c := &condensed{edges: edges, order: slices.Clone(vertices)}
	c.measure(func(_, _ byte) int { return 1 })
	for _, x := range vertices {
		c.name[x] = slices.Min(c.where(func(y byte) bool { return c.above(x, y) && c.above(y, x) }))
	}
	c.measure(c.crossing)
	var depth [128]int
	for range vertices {
		for e := range edges {
			depth[c.name[e[1]]] = max(depth[c.name[e[1]]], depth[c.name[e[0]]]+c.crossing(e[0], e[1]))
		}
	}
	slices.SortFunc(c.order, func(x, y byte) int { return cmp.Or(depth[c.name[y]]-depth[c.name[x]], cmp.Compare(x, y)) })
	return c
}

// crossing returns what an edge adds to a distance.
func (c *condensed) crossing(parent, child byte) int {
	if c.name[parent] == c.name[child] {
		return 0
	}
	return 1
}

func (c *condensed) measure(length func(parent, child byte) int) {
	for _, x := range c.order {
		for _, y := range c.order {
			c.dist[x][y] = noWay
			if c.edges[[2]byte{x, y}] {
				c.dist[x][y] = length(x, y)
			}
		}
		c.dist[x][x] = 0
	}
	for _, via := range c.order {
		for _, x := range c.order {
			for _, y := range c.order {
				c.dist[x][y] = min(c.dist[x][y], c.dist[x][via]+c.dist[via][y])
			}
		}
	}
}

func (c *condensed) above(x, y byte) bool { return c.dist[x][y] < noWay }
func (c *condensed) below(x, y byte) bool { return c.above(y, x) }

// where returns, in canonical order, the vertices that pass a test.
func (c *condensed) where(test func(byte) bool) []byte {
	return slices.DeleteFunc(slices.Clone(c.order), func(x byte) bool { return !test(x) })
}

type relation func(x, y byte) bool

func (r relation) toAny(x byte, set []byte) bool {
	return slices.ContainsFunc(set, func(y byte) bool { return r(x, y) })
}

func (r relation) toAll(x byte, set []byte) bool {
	return !relation(func(x, y byte) bool { return !r(x, y) }).toAny(x, set)
}

// proper returns the vertices that stand in r to a member other than themselves.
func (c *condensed) proper(r relation, set []byte) []byte {
	other := relation(func(x, y byte) bool { return x != y && r(x, y) })
	return c.where(func(x byte) bool { return other.toAny(x, set) })
}

// extremes names the components that pass a test and stand in r to no other
// that does.
func (c *condensed) extremes(r relation, test func(byte) bool) []byte {
	passed := c.where(func(x byte) bool { return c.name[x] == x && test(x) })
	beaten := c.proper(r, passed)
	return slices.DeleteFunc(passed, func(x byte) bool { return slices.Contains(beaten, x) })
}

func (c *condensed) lcas(set ...byte) []byte {
	return c.extremes(c.above, func(x byte) bool { return relation(c.above).toAll(x, set) })
}

// sets returns the answer to each of setQueries.
func (c *condensed) sets(set []byte) map[string][]byte {
	above, below := relation(c.above), relation(c.below)
	outranks := relation(func(x, y byte) bool { return above(x, y) && (!above(y, x) || y < x) })
	return map[string][]byte{
		"lcas":        c.lcas(set...),
		"any":         c.extremes(above, func(x byte) bool { return above(x, set[0]) && above.toAny(x, set[1:]) }),
		"down":        c.extremes(below, func(x byte) bool { return below.toAll(x, set) }),
		"independent": c.where(func(x byte) bool { return slices.Contains(set, x) && !outranks.toAny(x, set) }),
		"ancestors":   c.proper(above, set),
		"descendants": c.proper(below, set),
		"set":         c.where(func(x byte) bool { return above.toAny(x, set) }),
	}
}

// nearest returns the first of the candidates with the least sum of distances
// to a and b, and that sum; or 0 and -1.
func (c *condensed) nearest(candidates []byte, a, b byte) (best byte, sum int) {
	sum = -1
	for _, x := range candidates {
		if d := c.dist[x][a] + c.dist[x][b]; d < noWay && (best == 0 || d < sum) {
			best, sum = x, d
		}
	}
	return best, sum
}

// junctions names the common ancestors that no one other component cuts off
// from both a and b. By Menger's theorem those have disjoint paths to them.
func (c *condensed) junctions(a, b byte) []byte {
	return c.where(func(x byte) bool {
		cuts := func(cut byte) bool {
			reached := map[byte]bool{x: true}
			for size := 0; size < len(reached); {
				size = len(reached)
				for e := range c.edges {
					if reached[e[0]] && c.name[e[1]] != cut {
						reached[e[1]] = true
					}
				}
			}
			return !reached[a] && !reached[b]
		}
		return c.name[x] == x && c.above(x, a) && c.above(x, b) &&
			!slices.ContainsFunc(c.order, func(cut byte) bool { return cut != x && c.name[cut] == cut && cuts(cut) })
	})
}

// isPath reports whether path follows real edges from one vertex to another,
// visits none twice, and crosses between components as seldom as can be.
func (c *condensed) isPath(path []byte, from, to byte) bool {
	if len(path) == 0 || path[0] != from || path[len(path)-1] != to {
		return false
	}
	length := 0
	for i, x := range path[1:] {
		if !c.edges[[2]byte{path[i], x}] || slices.Contains(path[:i+1], x) {
			return false
		}
		length += c.crossing(path[i], x)
	}
	return length == c.dist[from][to]
}

// components returns those of two or more vertices, the largest first.
func (c *condensed) components() (all []string) {
	for _, x := range c.order {
		if members := c.where(func(y byte) bool { return c.name[y] == x }); len(members) > 1 {
			all = append(all, string(members))
		}
	}
	slices.SortStableFunc(all, func(a, b string) int { return len(b) - len(a) })
	return all
}
