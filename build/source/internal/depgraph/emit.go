package depgraph

import (
	"slices"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/index"
)

// pathKey is the attribute that holds [Package.Path].
const pathKey = "path"

// Emit emits an entry for each package, in the order of first mention. It returns
// [reader.ErrEmpty] if there is none.
func (g *Graph) Emit() error {
	if len(g.nodes) == 0 && len(g.reading.Faults) == 0 {
		return reader.ErrEmpty
	}
	names, taken := g.names()
	if err := g.dropUnusable(names); err != nil {
		return err
	}
	var e reader.Entry
	for place := range g.nodes {
		if names[place] == "" {
			continue
		}
		n := &g.nodes[place]
		n.fill(&e, names[place], names)
		if taken[n.versioned()] > 1 && taken[n.ID] == 0 {
			e.Aliases = append(e.Aliases, n.ID)
		}
		if err := g.reading.Emit(&e); err != nil {
			return err
		}
	}
	return nil
}

// names returns the name of each node. It also counts the nodes that have each
// name, or would have had it but for a collision.
func (g *Graph) names() (names []string, taken map[string]int) {
	names = make([]string, len(g.nodes))
	if g.NamedByID {
		for place := range names {
			names[place] = g.nodes[place].ID
		}
		return names, nil
	}

	taken = make(map[string]int, len(names))
	for place := range names {
		names[place] = g.nodes[place].versioned()
		taken[names[place]]++
	}
	for place, name := range names {
		if taken[name] == 1 {
			continue
		}
		name += "#" + g.nodes[place].ID
		for taken[name] > 0 { // some package is really called that
			name += "#"
		}
		names[place] = name
		taken[name] = 1
	}
	return names, taken
}

// dropUnusable reports the ids that no package has, and clears the names of the
// nodes that are at fault.
func (g *Graph) dropUnusable(names []string) error {
	var unknown []*node
	for place := range g.nodes {
		n := &g.nodes[place]
		var err error
		switch {
		case n.added:
			continue
		case n.ID == "":
			err = g.reading.Faultf(n.Line, "a dependency refers to an empty id")
		case g.KeepUnknown:
			unknown = append(unknown, n)
			continue
		default:
			err = g.reading.Faultf(n.Line, "a dependency refers to %.200q, which is not in the file", n.ID)
		}
		names[place] = ""
		if err != nil {
			return err
		}
	}
	if len(unknown) > 0 {
		format := "the dependencies refer to ids that are not described (%d, the first %.200q); each is a vertex under its id"
		if g.UnknownAdvice != "" {
			format += "; " + g.UnknownAdvice
		}
		g.reading.Warnf(unknown[0].Line, format, len(unknown), unknown[0].ID)
	}
	return nil
}

// fill makes e the entry of n, and reuses its slices.
func (n *node) fill(e *reader.Entry, name string, names []string) {
	e.Name = name
	e.Label = n.Name
	e.Line = n.Line
	e.Defines = n.added || len(n.needs) > 0
	e.Aliases = e.Aliases[:0]
	e.Attributes = e.Attributes[:0]
	if n.Path != "" {
		e.Attributes = append(e.Attributes, index.Attribute{Key: pathKey, Value: n.Path})
	}
	e.Parents = e.Parents[:0]
	slices.Sort(n.needs)
	for _, parent := range slices.Compact(n.needs) {
		if names[parent] != "" {
			e.Parents = append(e.Parents, index.Link{Parent: names[parent]})
		}
	}
}
