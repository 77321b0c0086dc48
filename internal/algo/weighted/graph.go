// Package weighted finds the best paths of a weighted digraph held in plain
// arrays. Cycles, loops and parallel edges are allowed.
//
// Only the order of weights matters, so each is replaced by its rank. Every
// choice follows from the ranks and the numbers of the vertices, and none from
// the order in which the edges were given.
//
// The functions that take a stop signal poll it, and so panic once it is raised.
package weighted

import (
	"cmp"
	"slices"
	"sync"

	"github.com/lcadb/lcadb/internal/support/stop"
	"github.com/lcadb/lcadb/internal/textfmt/weight"
)

type (
	// A Vertex is a number from 0. It is an alias so that lists need no copying.
	Vertex = uint32
	// A Level is the rank of a weight among the distinct values of its graph.
	Level uint32
)

// A Measure says what makes a path the best.
type Measure uint8

const (
	// Arrival is the least last weight of a path whose weights never decrease.
	Arrival Measure = iota
	// Bottleneck is the greatest least weight of a path.
	Bottleneck
)

// An Edge is an edge as given.
type Edge struct {
	From, To Vertex
	Weight   string
}

// A Step is an edge seen from its tail, the vertex that it leaves.
type Step struct {
	To    Vertex
	Level Level
}

// An arc is an edge whose weight is replaced by its level.
type arc struct {
	from Vertex
	Step
}

// A Graph never changes, and goroutines may share it.
type Graph struct {
	// Texts holds the weight of each level as text. Of equal weights, such as 1
	// and 1.0, it has the one that sorts first.
	Texts []string

	values  []weight.Value // by level
	arcs    []arc          // by level, then by tail, then by head
	chained []bool         // by arc: whether another of the same level leaves its head
	steps   []Step         // by tail, then by level, then by head
	starts  []int          // by vertex, and one more: where its steps begin

	searches, sweeps sync.Pool
}

// New sorts the edges of a graph of n vertices, in O(n + m log m). It fails
// only if a weight cannot be read.
func New(signal *stop.Signal, n int, edges []Edge) (*Graph, error) {
	g := &Graph{starts: make([]int, n+1)}
	if err := g.rank(signal, edges); err != nil {
		return nil, err
	}
	g.index(signal)
	return g, nil
}

// rank fills the levels and the arcs.
func (g *Graph) rank(signal *stop.Signal, edges []Edge) error {
	type valued struct {
		value weight.Value
		edge  *Edge
	}
	sorted := make([]valued, len(edges))
	for i := range edges {
		signal.Poll()
		value, err := weight.Parse(edges[i].Weight)
		if err != nil {
			return err
		}
		sorted[i] = valued{value, &edges[i]}
	}
	slices.SortFunc(sorted, func(a, b valued) int {
		signal.Poll()
		if order := weight.Compare(a.value, b.value); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.edge.From, b.edge.From), cmp.Compare(a.edge.To, b.edge.To))
	})
	g.arcs = make([]arc, len(sorted))
	for i, e := range sorted {
		signal.Poll()
		if i == 0 || weight.Compare(e.value, sorted[i-1].value) != 0 {
			g.values = append(g.values, e.value)
			g.Texts = append(g.Texts, e.edge.Weight)
		}
		level := len(g.Texts) - 1
		g.Texts[level] = min(g.Texts[level], e.edge.Weight)
		g.arcs[i] = arc{e.edge.From, Step{e.edge.To, Level(level)}}
	}
	g.arcs = slices.Compact(g.arcs)
	return nil
}

// index groups the arcs by their tails.
func (g *Graph) index(signal *stop.Signal) {
	for _, a := range g.arcs {
		signal.Poll()
		g.starts[a.from+1]++
	}
	for v := range g.Len() {
		g.starts[v+1] += g.starts[v]
	}
	g.steps = make([]Step, len(g.arcs))
	next := slices.Clone(g.starts)
	for _, a := range g.arcs {
		signal.Poll()
		g.steps[next[a.from]] = a.Step
		next[a.from]++
	}
	g.chained = make([]bool, len(g.arcs))
	for i, a := range g.arcs {
		signal.Poll()
		onward := g.out(a.To, a.Level)
		g.chained[i] = len(onward) > 0 && onward[0].Level == a.Level
	}
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return len(g.starts) - 1 }

// AtLeast returns the lowest level whose weight is not below value. If there is
// none, it returns one more than the highest.
func (g *Graph) AtLeast(value weight.Value) Level {
	level, _ := slices.BinarySearchFunc(g.values, value, weight.Compare)
	return Level(level)
}

// Above returns the lowest level whose weight is above value. If there is none, it
// returns one more than the highest.
func (g *Graph) Above(value weight.Value) Level {
	level, found := slices.BinarySearchFunc(g.values, value, weight.Compare)
	if found {
		level++
	}
	return Level(level)
}

// out returns the steps from v whose level is least or more, ascending.
func (g *Graph) out(v Vertex, least Level) []Step {
	steps := g.steps[g.starts[v]:g.starts[v+1]]
	first, _ := slices.BinarySearchFunc(steps, least, func(s Step, l Level) int { return cmp.Compare(s.Level, l) })
	return steps[first:]
}
