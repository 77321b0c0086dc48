package oracle

// Departures returns, for each vertex that has one, the greatest first weight of a
// path from source whose weights never decrease and whose last weight is by or less.
func Departures(edges []WeightedEdge, source string, by int) map[string]int {
	best := map[string]int{}
	for _, first := range edges {
		if first.From != source {
			continue
		}
		ends := pathEnds(edges, first.To, func(last, next int) (int, bool) { return next, next >= last }, first.Weight)
		ends[pathEnd{first.To, first.Weight}] = true
		for end := range ends {
			if old, ok := best[end.vertex]; end.value <= by && (!ok || first.Weight > old) {
				best[end.vertex] = first.Weight
			}
		}
	}
	return best
}
