// Package nodeset emits a graph that lists its nodes and its edges apart, in any
// order, and checks that the two lists agree. A node's id is its name, and the
// source of an edge is the parent.
package nodeset

import (
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/nameindex"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// A Graph keeps the ids that it has seen, and passes everything else on at once.
// It keeps the strings that it is given.
type Graph struct {
	reading *reader.Reading
	nodes   []node // in the order of first mention
	byID    nameindex.Index
	weights table.WeightColumn
	entry   reader.Entry
	edge    [1]index.Link
}

type node struct {
	id     string
	line   int  // where it is listed, or else first mentioned
	listed bool // as a node
	linked bool // it is the end of an edge
}

// New returns an empty graph that reports to r.
func New(r *reader.Reading) *Graph { return &Graph{reading: r} }

// Node emits a node. The label may be empty. The error means that reading must stop.
func (g *Graph) Node(id, label string, line int) error {
	if err := index.CheckText("id of a node", id); err != nil {
		return g.reading.Fault(&text.LineError{Line: line, Err: err})
	}
	n := g.mention(id, line)
	if n.listed {
		return g.reading.Faultf(line, "this node and one on line %d both have the id %.80q", n.line, id)
	}
	n.listed = true
	n.line = line

	label = strings.Join(strings.Fields(label), " ")
	if label == id {
		label = ""
	}
	if len(label) > index.MaxName {
		g.reading.Warnf(line, "labels longer than %d bytes are left out, such as that of %.40q", index.MaxName, id)
		label = ""
	}
	return g.emit(index.Record{Name: id, Label: label}, line)
}

// Edge emits an edge. The weight may be empty. The error means that reading must stop.
func (g *Graph) Edge(source, target, weight string, line int) (err error) {
	if source == "" || target == "" {
		return g.reading.Faultf(line, "an edge lacks its source or its target")
	}
	for _, id := range [...]string{source, target} {
		if err := index.CheckText("id of a node", id); err != nil {
			return &text.LineError{Line: line, Err: err}
		}
		g.mention(id, line).linked = true
	}
	if strings.EqualFold(weight, "NaN") { // how pandas and igraph write a missing number
		g.reading.Warnf(line, "a weight of NaN is read as no weight")
		weight = ""
	}
	if weight != "" {
		weight, err = g.weights.Parse(weight, line)
		if err != nil {
			return g.reading.Fault(err)
		}
	}
	g.edge[0] = index.Link{Parent: source, Weight: weight}
	return g.emit(index.Record{Name: target, Parents: g.edge[:]}, line)
}

func (g *Graph) emit(r index.Record, line int) error {
	g.entry = reader.Entry{Record: r, Line: line, Defines: true}
	return g.reading.Emit(&g.entry)
}

// mention returns the node of an id, and enters it if it is new.
func (g *Graph) mention(id string, line int) *node {
	place, found := g.byID.Find(id, func(place int) string { return g.nodes[place].id })
	if !found {
		place = len(g.nodes)
		g.nodes = append(g.nodes, node{id: id, line: line})
		g.byID.Add(id, place)
	}
	return &g.nodes[place]
}

// Unlisted yields each id that only edges mention, with the line of the first.
func (g *Graph) Unlisted(yield func(id string, line int) bool) {
	for _, n := range g.nodes {
		if !n.listed && !yield(n.id, n.line) {
			return
		}
	}
}

// Finish warns of the ends of edges that are not listed as nodes. If there are nodes
// and no edge meets one, the lists must name them differently, which is an error.
func (g *Graph) Finish() error {
	if len(g.nodes) == 0 && len(g.reading.Faults) == 0 {
		return reader.ErrEmpty
	}
	var first node
	unlisted := 0
	agree := false
	for _, n := range g.nodes {
		agree = agree || n.listed && n.linked
		if !n.listed {
			if unlisted == 0 {
				first = n
			}
			unlisted++
		}
	}
	switch {
	case unlisted == 0:
	case !agree && unlisted < len(g.nodes):
		return text.Errorf(first.line, "no edge refers to a node by its id: this one has %.80q", first.id)
	default:
		const format = "edges refer to ids that no node has (%d, the first %.80q); each is a vertex under its id"
		g.reading.Warnf(first.line, format, unlisted, first.id)
	}
	return nil
}

// Unstated returns the error for a file that does not say whether it is directed, or
// nil if the user vouched for it by naming its format.
func Unstated(r *reader.Reading, format string, line int) error {
	if r.GuessedBy == 0 {
		return nil
	}
	err := text.Errorf(line, "the graph does not say that it is directed, and an undirected one has no ancestors")
	return err.Try("Format", format, "if each edge leads from a parent to its child")
}
