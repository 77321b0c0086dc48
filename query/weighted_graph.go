package query

import (
	"slices"

	"github.com/lcadb/lcadb/internal/algo/weighted"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A weightedGraph holds in memory the stored edges that have a weight. Its
// vertices are numbered in canonical order, so that no tie depends on positions.
type weightedGraph struct {
	*weighted.Graph
	positions []pos             // by number
	numbers   []weighted.Vertex // by position
}

type weightedGraphKey struct{}

// weightedGraphOf returns the weighted edges of a commit. The first call reads
// and sorts them, and the result is kept for all views of the commit.
func weightedGraphOf(r *layout.Reader) *weightedGraph {
	return layout.Cached(r, weightedGraphKey{}, func() *weightedGraph { return readWeightedGraph(r) })
}

func readWeightedGraph(r *layout.Reader) *weightedGraph {
	g := &weightedGraph{positions: slices.Collect(r.Live), numbers: make([]weighted.Vertex, r.Count())}
	r.Sort(g.positions)
	for i, p := range g.positions {
		g.numbers[p] = weighted.Vertex(i)
	}
	var edges []weighted.Edge
	var into []layout.Edge
	for p := range r.Live {
		into = r.EdgesInto(into[:0], p)
		for _, e := range into {
			if e.Parent >= r.Count() || r.Retired(e.Parent) {
				chunk.Failf("an edge into vertex %d comes from no vertex", p)
			}
			if e.Weight != "" {
				edges = append(edges, weighted.Edge{From: g.numbers[e.Parent], To: g.numbers[p], Weight: e.Weight})
			}
		}
	}
	graph, err := weighted.New(&r.Stop, len(g.positions), edges)
	if err != nil {
		chunk.Failf("a stored %v", err)
	}
	g.Graph = graph
	return g
}
