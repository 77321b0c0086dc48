package layout

import (
	"slices"

	"github.com/lcadb/lcadb/internal/algo/weighted"
	"github.com/lcadb/lcadb/internal/store/chunk"
)

// Weighted is the graph of the edges of record that have a weight. Its vertices
// are numbered in canonical order, so nothing in it depends on positions.
type Weighted struct {
	*weighted.Graph
	Positions []Pos             // by number
	Numbers   []weighted.Vertex // by position
}

// Weighted returns the weighted edges. The first call reads and sorts them, and
// the reader keeps the result.
func (r *Reader) Weighted() *Weighted {
	s := &r.search
	s.sorting.Lock()
	defer s.sorting.Unlock()
	if s.weighted == nil {
		s.weighted = r.readWeighted()
	}
	return s.weighted
}

func (r *Reader) readWeighted() *Weighted {
	w := &Weighted{Positions: slices.Collect(r.Live), Numbers: make([]weighted.Vertex, r.Count())}
	r.Sort(w.Positions)
	for i, p := range w.Positions {
		w.Numbers[p] = weighted.Vertex(i)
	}
	var edges []weighted.Edge
	var into []Edge
	for p := range r.Live {
		into = r.EdgesInto(into[:0], p)
		for _, e := range into {
			if e.Parent >= r.Count() || r.Retired(e.Parent) {
				chunk.Failf("an edge into vertex %d comes from no vertex", p)
			}
			if e.Weight != "" {
				edges = append(edges, weighted.Edge{From: w.Numbers[e.Parent], To: w.Numbers[p], Weight: e.Weight})
			}
		}
	}
	var err error
	if w.Graph, err = weighted.New(len(w.Positions), edges); err != nil {
		chunk.Failf("a stored %v", err)
	}
	return w
}
