package weighted

import (
	"cmp"
	"iter"
	"slices"

	"github.com/lcadb/lcadb/internal/support/stop"
)

// LatestPath returns the steps of the path from one vertex to another whose levels
// never decrease and stay below end, and whose first level is the greatest. Of
// several it has the fewest edges. It returns nil if there is none. A path has an
// edge at least, so from a vertex to itself it is a cycle.
func (g *Graph) LatestPath(signal *stop.Signal, from, to Vertex, end Level) (path []Step) {
	s := g.newDepartureSearch(end)
	for last := range s.run(signal, from) {
		if s.taken[last].To != to {
			continue
		}
		for i := last; i != noStep; i = s.taken[i].previous {
			path = append(path, s.taken[i].Step)
		}
		break
	}
	slices.Reverse(path)
	return path
}

// LatestFrom returns each other vertex that has a LatestPath, ascending, with the
// first level of that path.
func (g *Graph) LatestFrom(signal *stop.Signal, from Vertex, end Level) (found []Step) {
	s := g.newDepartureSearch(end)
	seen := map[Vertex]bool{from: true}
	for i := range s.run(signal, from) {
		if to := s.taken[i].To; !seen[to] {
			seen[to] = true
			found = append(found, Step{to, s.departure})
		}
	}
	slices.SortFunc(found, func(a, b Step) int {
		signal.Poll()
		return cmp.Compare(a.To, b.To)
	})
	return found
}

// A departureSearch tries the levels at which a path can leave the source, the
// highest first, and searches breadth first from each. It takes no edge twice:
// whatever lies beyond one was reached by a departure at least as late.
type departureSearch struct {
	*Graph
	end       Level
	departure Level             // being tried
	left      map[Vertex][]Step // not yet taken, of the vertices reached
	taken     []takenStep       // in order, so also the queue
}

type takenStep struct {
	Step
	previous int // in taken, or noStep for the first of a path
}

const noStep = -1

func (g *Graph) newDepartureSearch(end Level) *departureSearch {
	return &departureSearch{Graph: g, end: end, left: map[Vertex][]Step{}}
}

// run yields the index in taken of each step that a path from the source can take.
func (s *departureSearch) run(signal *stop.Signal, from Vertex) iter.Seq[int] {
	return func(yield func(int) bool) {
		next := 0
		for first := s.stepsLeft(from); len(first) > 0; first = s.stepsLeft(from) {
			s.departure = first[len(first)-1].Level
			s.take(from, s.departure, noStep)
			for ; next < len(s.taken); next++ {
				signal.Poll()
				if !yield(next) {
					return
				}
				s.take(s.taken[next].To, s.taken[next].Level, next)
			}
		}
	}
}

// stepsLeft returns the steps from v that are below the end and not taken, ascending.
func (s *departureSearch) stepsLeft(v Vertex) []Step {
	if left, reached := s.left[v]; reached {
		return left
	}
	all := s.out(v, 0)
	return all[:len(all)-len(s.out(v, s.end))]
}

// take queues the steps left from v whose level is least or more.
func (s *departureSearch) take(v Vertex, least Level, previous int) {
	left := s.stepsLeft(v)
	kept := len(left)
	for kept > 0 && left[kept-1].Level >= least {
		kept--
	}
	for _, step := range left[kept:] {
		s.taken = append(s.taken, takenStep{step, previous})
	}
	s.left[v] = left[:kept]
}
