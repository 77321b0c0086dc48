package build

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/internal/store/draft"
)

// ErrCycle is the class of every [CycleError].
var ErrCycle = errors.New("cycle")

// A CycleError refuses a graph in which a vertex would be its own proper
// ancestor.
type CycleError struct {
	// Cycles has every self-loop, and shortest cycles that between them pass
	// through every other vertex that lies on one, up to 100 for each strongly
	// connected component.
	Cycles []Cycle
}

// A Cycle is a path that ends where it began.
type Cycle struct {
	// Names has the least name first and last. Each is a parent of the next.
	Names []string
	// Places gives the source of each edge as "file:line", or "" if it has none.
	Places []string
}

const (
	cyclesPerComponent = 100
	cyclesShown        = 100
	namesShown         = 100
)

// Error lists the cycles, a line each if there are several.
func (e *CycleError) Error() string {
	if len(e.Cycles) == 1 {
		return "cycle: " + e.Cycles[0].String()
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%d cycles:", len(e.Cycles))
	for _, c := range e.Cycles[:min(len(e.Cycles), cyclesShown)] {
		b.WriteString("\n  " + c.String())
	}
	if more := len(e.Cycles) - cyclesShown; more > 0 {
		fmt.Fprintf(&b, "\n  and %d more", more)
	}
	return b.String()
}

// Unwrap returns [ErrCycle].
func (e *CycleError) Unwrap() error { return ErrCycle }

// String returns the cycle as "A -> B -> A (file:1, file:2)", shortened if it
// is very long.
func (c Cycle) String() string {
	names, lines := c.Names, c.Places
	if more := len(names) - namesShown - 1; more > 0 {
		names = append(names[:namesShown:namesShown], fmt.Sprintf("(%d more)", more), names[len(names)-1])
		lines = lines[:min(len(lines), namesShown)]
	}
	s := strings.Join(names, " -> ")
	lines = slices.DeleteFunc(slices.Clone(lines), func(p string) bool { return p == "" })
	if len(lines) > 0 {
		s += " (" + strings.Join(lines, ", ") + ")"
	}
	return s
}

// Cycles returns a [CycleError] for the cycles among the vertices that a draft
// has loaded, or nil. It serves to report them beside another fault.
func Cycles(ctx context.Context, d *draft.Draft) error {
	var loaded []node
	for n := range d.Len() {
		if d.Loaded(n) && !d.Removed(n) {
			loaded = append(loaded, n)
		}
	}
	_, err := newPlan(ctx, d, loaded, 0)
	return err
}

// cycleError describes the components that hold cycles.
func (p *plan) cycleError(components [][]node) *CycleError {
	e := new(CycleError)
	for _, members := range components {
		slices.SortFunc(members, p.draft.CompareNames)
		covered := make(map[node]bool, len(members)) // has every member
		for _, n := range members {
			covered[n] = len(members) == 1
		}
		found := 0
		for _, n := range members {
			if slices.Contains(p.parentsOf(n), n) {
				e.Cycles = append(e.Cycles, p.describe([]node{n}))
			}
			if !covered[n] && found < cyclesPerComponent {
				cycle := p.shortestCycle(n, covered)
				for _, member := range cycle {
					covered[member] = true
				}
				e.Cycles = append(e.Cycles, p.describe(cycle))
				found++
			}
		}
	}
	slices.SortFunc(e.Cycles, func(a, b Cycle) int { return slices.Compare(a.Names, b.Names) })
	return e
}

// shortestCycle returns a cycle from start through other members, top down.
func (p *plan) shortestCycle(start node, members map[node]bool) []node {
	child := map[node]node{} // by which each vertex was reached
	for queue := []node{start}; ; queue = queue[1:] {
		n := queue[0]
		for _, parent := range p.parentsOf(n) {
			if parent == start && n != start {
				cycle := []node{start}
				for ; n != start; n = child[n] {
					cycle = append(cycle, n)
				}
				return cycle
			}
			_, member := members[parent]
			if _, reached := child[parent]; member && !reached && parent != start {
				child[parent] = n
				queue = append(queue, parent)
			}
		}
	}
}

// describe returns the names and source lines of a cycle, from its least name.
func (p *plan) describe(cycle []node) (c Cycle) {
	d := p.draft
	least := slices.Index(cycle, slices.MinFunc(cycle, d.CompareNames))
	cycle = slices.Concat(cycle[least:], cycle[:least+1])
	c.Names = []string{d.Name(cycle[0])}
	var edges []draft.Edge
	for i, n := range cycle[1:] {
		edges = d.Edges(edges, n)
		e := edges[slices.IndexFunc(edges, func(e draft.Edge) bool { return e.Parent == cycle[i] })]
		c.Names = append(c.Names, d.Name(n))
		c.Places = append(c.Places, d.Describe(e.Line))
	}
	return c
}
