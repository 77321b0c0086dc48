package decompose

// edges is the Relation in which a vertex precedes only its children. A vertex
// changes layer at most n/ℓ times, and each change reads its edges.
type edges struct{ parents, children Graph }

// Edges returns the relation under which a chain is a path of g, and no edge
// joins two vertices of an antichain. It takes O(m) time and space.
func Edges(g Graph) Relation {
	children := make(Graph, len(g))
	for v, parents := range g {
		for _, p := range parents {
			children[p] = append(children[p], Vertex(v))
		}
	}
	return &edges{parents: g, children: children}
}

func (e *edges) supports(l *layering, v Vertex, limit int, found []Vertex) []Vertex {
	highest := 0
	for _, p := range e.parents[v] {
		found, highest = l.keepHighest(found, highest, limit, p)
	}
	return found
}

func (e *edges) dependents(l *layering, v Vertex, found []Vertex) []Vertex {
	above := l.locations[v].layer + 1
	for _, child := range e.children[v] {
		if l.locations[child].layer == above {
			found = append(found, child)
		}
	}
	return found
}

func (e *edges) lastAmong(set bitRow, v Vertex) (last Vertex, ok bool) {
	for _, p := range e.parents[v] {
		if set.has(p) {
			last = max(last, p)
			ok = true
		}
	}
	return last, ok
}
