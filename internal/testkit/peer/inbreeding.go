package peer

import (
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// A Studbook is a pedigree on arrays, numbered from 1 by generation, with full
// siblings side by side: the order that suits Meuwissen and Luo best.
type Studbook struct {
	// Numbers holds the number of each vertex.
	Numbers []int32
	parents [][2]int32 // the higher first; 0 is unknown
}

// NewStudbook numbers g, in which none has more than two parents or is selfed.
func NewStudbook(g *gen.Graph) *Studbook {
	s := &Studbook{Numbers: make([]int32, g.Len()), parents: make([][2]int32, 1, g.Len()+1)}
	parentsOf := func(v gen.Vertex) [2]int32 {
		var both [2]int32
		for i, parent := range g.Parents(v) {
			both[i] = s.Numbers[parent]
		}
		return [2]int32{max(both[0], both[1]), min(both[0], both[1])}
	}
	depths := g.Depths()
	generations := make([][]gen.Vertex, g.Len())
	for v := range g.Vertices() {
		generations[depths[v]] = append(generations[depths[v]], v)
	}
	for _, generation := range generations {
		slices.SortFunc(generation, func(a, b gen.Vertex) int {
			x, y := parentsOf(a), parentsOf(b)
			return cmp.Or(cmp.Compare(x[0], y[0]), cmp.Compare(x[1], y[1]))
		})
		for _, v := range generation {
			s.Numbers[v] = int32(len(s.parents))
			s.parents = append(s.parents, parentsOf(v))
		}
	}
	return s
}

// Inbreeding returns the coefficient of each number, by the method of Meuwissen
// and Luo (1992): an animal's ancestors are visited from the youngest, through a
// linked list. One with an unknown parent, or that follows a full sibling, needs
// no visit.
func (s *Studbook) Inbreeding() []float64 {
	n := len(s.parents)
	f := make([]float64, n)
	variance := make([]float64, n)
	share := make([]float64, n)
	next := make([]int32, n)
	f[0] = -1
	for i := 1; i < n; i++ {
		parents := s.parents[i]
		variance[i] = 0.5 - 0.25*(f[parents[0]]+f[parents[1]])
		switch {
		case parents[1] == 0:
		case parents == s.parents[i-1]:
			f[i] = f[i-1]
		default:
			f[i] = s.trace(int32(i), variance, share, next) - 1
		}
	}
	return f
}

// trace returns an animal's relationship with itself. It leaves share and next
// zero, as it found them.
func (s *Studbook) trace(animal int32, variance, share []float64, next []int32) (sum float64) {
	share[animal] = 1
	for j := animal; j != 0; {
		k, half := j, 0.5*share[j]
		for _, parent := range s.parents[j] {
			if parent == 0 {
				break
			}
			if share[parent] == 0 { // perhaps not listed yet
				for next[k] > parent {
					k = next[k]
				}
				if next[k] != parent {
					next[parent], next[k] = next[k], parent
				}
			}
			share[parent] += half
			k = parent
		}
		sum += share[j] * share[j] * variance[j]
		following := next[j]
		share[j], next[j] = 0, 0
		j = following
	}
	return sum
}
