// Package depgraph collects the packages of a dependency graph, in any order and
// under the ids that their format gives them, and then names and emits them.
//
// The dependency is the parent. A package is named name@version and labelled with
// its name. Packages that would share a name each become name@version#id, with the
// id as an alias.
package depgraph

import (
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/nameindex"
	"github.com/lcadb/lcadb/build/source/internal/reader"
)

// A Package is what a format says of one vertex.
type Package struct {
	// ID is how the format refers to it. It must not be empty.
	ID string
	// Name may be empty, and the vertex is then named by its ID.
	Name    string
	Version string
	// Path is its file or folder as [Relative] gives it, or empty.
	Path string
	Line int
}

// A Graph holds what has been read so far. It copies the strings that it keeps.
type Graph struct {
	// NamedByID names every vertex by its id. A package's name is still its label.
	NamedByID bool
	// KeepUnknown makes a vertex, with a warning, of an id that is referred to and
	// never added. Otherwise each such id is a fault.
	KeepUnknown bool
	// UnknownAdvice, if set, ends that warning.
	UnknownAdvice string

	reading *reader.Reading
	nodes   []node // in the order of first mention
	byID    nameindex.Index
}

// A node is a package, or so far only an id with the line that first mentions it.
type node struct {
	Package
	added bool
	needs []int32 // places in Graph.nodes
}

// New returns an empty graph that reports to r.
func New(r *reader.Reading) *Graph { return &Graph{reading: r} }

// Len returns the number of ids that have been added or referred to.
func (g *Graph) Len() int { return len(g.nodes) }

// Has reports whether a package has been added under an id.
func (g *Graph) Has(id string) bool {
	place, found := g.byID.Find(id, g.idAt)
	return found && g.nodes[place].added
}

// Add enters a package. It may be repeated, but another package under the same id
// is a fault. The error is that of [reader.Reading.Faultf].
func (g *Graph) Add(p Package) error {
	if p.ID == "" {
		return g.reading.Faultf(p.Line, "a package has no id")
	}
	n := &g.nodes[g.place(p.ID, p.Line)]
	if !n.added {
		n.added = true
		n.Name = strings.Clone(p.Name)
		n.Version = strings.Clone(p.Version)
		n.Path = strings.Clone(p.Path)
		n.Line = p.Line
		return nil
	}
	if n.Name != p.Name || n.Version != p.Version {
		return g.reading.Faultf(p.Line, "the id %.200q is given to %.100q here, and to %.100q on line %d",
			p.ID, p.versioned(), n.versioned(), n.Line)
	}
	return nil
}

// Needs records that one package depends on another. Either may be added later.
func (g *Graph) Needs(id, dependency string, line int) {
	child := g.place(id, line)
	parent := g.place(dependency, line)
	g.nodes[child].needs = append(g.nodes[child].needs, int32(parent))
}

// place returns where an id is in g.nodes, and enters it if it is new.
func (g *Graph) place(id string, line int) int {
	place, found := g.byID.Find(id, g.idAt)
	if !found {
		place = len(g.nodes)
		g.nodes = append(g.nodes, node{Package: Package{ID: strings.Clone(id), Line: line}})
		g.byID.Add(id, place)
	}
	return place
}

func (g *Graph) idAt(place int) string { return g.nodes[place].ID }

// versioned returns name@version, or as much of it as the package has.
func (p *Package) versioned() string {
	switch {
	case p.Name == "":
		return p.ID
	case p.Version == "":
		return p.Name
	}
	return p.Name + "@" + p.Version
}
