package weighted

import (
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/internal/algo/heap"
	"github.com/lcadb/lcadb/internal/support/stop"
)

// nowhere is the target of a search that has none.
const nowhere = ^Vertex(0)

// Path returns the level of the best path from one vertex to another over the
// edges of level least or more, and its steps, which are nil if there is none.
// A path has an edge at least, so from a vertex to itself it is a cycle.
//
// For Arrival the path reaches each of its vertices as early as possible. For
// Bottleneck it has the fewest edges.
func (g *Graph) Path(signal *stop.Signal, m Measure, from, to Vertex, least Level) (Level, []Step) {
	s := g.newSearch(m, least)
	defer s.release()
	if !s.run(signal, from, to, 0) {
		return 0, nil
	}
	cost := s.visits[len(s.visits)-1].cost
	if m == Bottleneck {
		// Search again with the best cost as the floor. All the edges that are good
		// enough then cost the same, so the search is breadth first.
		s.run(signal, from, to, cost)
	}
	var path []Step
	for i := uint32(len(s.visits) - 1); i != 0; i = s.visits[i].previous {
		path = append(path, s.visits[i].Step)
	}
	slices.Reverse(path)
	return s.flip(cost), path
}

// From returns each other vertex that a path of edges of level least or more
// leads to, ascending, with the level of the best such path.
func (g *Graph) From(signal *stop.Signal, m Measure, from Vertex, least Level) []Step {
	s := g.newSearch(m, least)
	defer s.release()
	s.run(signal, from, nowhere, 0)
	found := make([]Step, len(s.visits)-1)
	for i, v := range s.visits[1:] {
		found[i] = Step{v.To, s.flip(v.cost)}
	}
	slices.SortFunc(found, func(a, b Step) int {
		signal.Poll()
		return cmp.Compare(a.To, b.To)
	})
	return found
}

// A search merges the sorted edges of the vertices it has reached, best first.
// So it sees no edge out of any other vertex, and costs nothing for them.
type search struct {
	*Graph
	measure Measure
	least   Level
	seen    []bool  // by vertex
	visits  []visit // the source first
	// heap holds the visits that have steps left. A key has the cost of the next
	// step in its high half and the visit's index in its low half, so ties go to
	// the earliest visit.
	heap heap.Min
}

// A visit records how the search reached a vertex.
type visit struct {
	Step            // that led here
	previous uint32 // the visit it left from
	cost     Level  // of the path
	left     []Step // not yet tried
}

func (g *Graph) newSearch(m Measure, least Level) *search {
	s, ok := g.searches.Get().(*search)
	if !ok {
		s = &search{Graph: g, seen: make([]bool, g.Len())}
	}
	s.measure = m
	s.least = least
	return s
}

func (s *search) release() { s.searches.Put(s) }

// flip turns a level into a cost, of which less is better, and back.
func (s *search) flip(l Level) Level {
	if s.measure == Bottleneck {
		return ^l
	}
	return l
}

// run searches, and reports whether it reached the target, which is then the
// last visit. No path counts as costing less than floor.
func (s *search) run(signal *stop.Signal, from, to Vertex, floor Level) bool {
	for _, v := range s.visits {
		s.seen[v.To] = false
	}
	s.visits = append(s.visits[:0], visit{Step: Step{To: from}, cost: floor, left: s.out(from, s.least)})
	s.heap.Reset()
	s.seen[from] = from != to
	s.offer(0)
	for s.heap.Len() > 0 {
		signal.Poll()
		key := s.heap.Pop()
		at, cost := uint32(key), Level(key>>32)
		step := *s.next(&s.visits[at]) // it was offered, so there is one
		s.advance(&s.visits[at])
		if !s.seen[step.To] {
			s.enter(visit{Step: step, previous: at, cost: cost})
			if step.To == to {
				return true
			}
		}
		s.offer(at)
	}
	return false
}

// enter records the visit of a new vertex, and queues its steps.
func (s *search) enter(v visit) {
	least := s.least
	if s.measure == Arrival {
		least = v.Level
	}
	v.left = s.out(v.To, least)
	s.seen[v.To] = true
	s.visits = append(s.visits, v)
	s.offer(uint32(len(s.visits) - 1))
}

// next returns the best step that v has left, or nil.
func (s *search) next(v *visit) *Step {
	switch {
	case len(v.left) == 0:
		return nil
	case s.measure == Bottleneck:
		return &v.left[len(v.left)-1]
	}
	return &v.left[0]
}

// advance discards the step that next returned.
func (s *search) advance(v *visit) {
	if s.measure == Bottleneck {
		v.left = v.left[:len(v.left)-1]
	} else {
		v.left = v.left[1:]
	}
}

// offer puts a visit on the heap, if it has a step left to somewhere new.
func (s *search) offer(at uint32) {
	v := &s.visits[at]
	for step := s.next(v); step != nil; step = s.next(v) {
		if !s.seen[step.To] {
			s.heap.Push(uint64(max(v.cost, s.flip(step.Level)))<<32 | uint64(at))
			return
		}
		s.advance(v)
	}
}
