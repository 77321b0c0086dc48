package oracle

// A WeightedEdge runs from parent to child.
type WeightedEdge struct {
	From, To string
	Weight   int
}

// Arrivals returns, for each vertex that has one, the least last weight of a
// path from source whose weights never decrease and are all after or more.
func Arrivals(edges []WeightedEdge, source string, after int) map[string]int {
	best := map[string]int{}
	for end := range pathEnds(edges, source, func(last, next int) (int, bool) { return next, next >= last }, after) {
		if old, ok := best[end.vertex]; !ok || end.value < old {
			best[end.vertex] = end.value
		}
	}
	return best
}

// Bottlenecks returns, for each vertex that has one, the greatest least weight
// of a path from source.
func Bottlenecks(edges []WeightedEdge, source string) map[string]int {
	const unbounded = int(^uint(0) >> 1)
	best := map[string]int{}
	for end := range pathEnds(edges, source, func(least, next int) (int, bool) { return min(least, next), true }, unbounded) {
		if old, ok := best[end.vertex]; !ok || end.value > old {
			best[end.vertex] = end.value
		}
	}
	return best
}

type pathEnd struct {
	vertex string
	value  int
}

// pathEnds returns every end and value of a path of one edge or more. Given a
// path's value and an edge's weight, extend returns the value of the longer
// path and whether it is allowed.
func pathEnds(edges []WeightedEdge, source string, extend func(value, weight int) (int, bool), start int) map[pathEnd]bool {
	ends := map[pathEnd]bool{}
	for queue := []pathEnd{{source, start}}; len(queue) > 0; queue = queue[1:] {
		for _, e := range edges {
			if e.From != queue[0].vertex {
				continue
			}
			value, allowed := extend(queue[0].value, e.Weight)
			if end := (pathEnd{e.To, value}); allowed && !ends[end] {
				ends[end] = true
				queue = append(queue, end)
			}
		}
	}
	return ends
}
