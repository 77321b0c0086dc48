// Package nodelink reads the JSON that NetworkX's node_link_data gives.
package nodelink

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/jsonstream"
	"github.com/lcadb/lcadb/build/source/internal/nodeset"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// Detect reports whether a text opens as node-link JSON. Any key may come first,
// and fill the whole head.
func Detect(head string) bool {
	d := jsonstream.FromString(head)
	for key := range d.Object() {
		switch key {
		case "multigraph":
			return true
		case "nodes":
			if slices.Contains(d.FirstKeys(), "id") {
				return true
			}
		case "links", "edges":
			if keys := d.FirstKeys(); slices.Contains(keys, "source") && slices.Contains(keys, "target") {
				return true
			}
		}
	}
	return false
}

type parser struct {
	*jsonstream.Decoder
	graph *nodeset.Graph

	nodes    int // how many are listed
	stated   bool
	hasEdges bool // there is a list of them, which may be empty
}

// Read reads one directed graph.
func Read(r *reader.Reading) error {
	p := &parser{Decoder: jsonstream.New(r), graph: nodeset.New(r)}
	if !p.More() {
		return cmp.Or(p.Err(), reader.ErrEmpty)
	}
	line := p.Line()
	for key := range p.Object() {
		switch key {
		case "directed":
			p.stated = true
			if !p.Bool() {
				p.Failf("the graph is undirected, so it has no parents or children; write it from a DiGraph")
			}
		case "nodes":
			for range p.Array() {
				p.readNode()
			}
		case "links", "edges": // NetworkX has used both
			p.hasEdges = true
			for range p.Array() {
				p.readEdge()
			}
		}
	}
	if err := p.End(); err != nil {
		return err
	}
	if !p.hasEdges {
		return errors.New(`the JSON has no list of "edges" or "links"; of NetworkX's forms, only that of node_link_data is read`)
	}
	if !p.stated {
		if err := nodeset.Unstated(r, "node-link", line); err != nil {
			return err
		}
	}
	if err := p.refusePositions(); err != nil {
		return err
	}
	return p.graph.Finish()
}

func (p *parser) readNode() {
	line := p.Line()
	id := strconv.Itoa(p.nodes) // as in NetworkX, for a node that has none
	p.nodes++
	var label, name string
	for key := range p.Object() {
		switch key {
		case "id":
			id = p.readID()
		case "label":
			label = p.readText()
		case "name":
			name = p.readText()
		}
	}
	if p.Err() == nil {
		p.Fail(p.graph.Node(id, cmp.Or(label, name), line))
	}
}

func (p *parser) readEdge() {
	line := p.Line()
	var source, target, weight string
	for key := range p.Object() {
		switch key {
		case "source":
			source = p.readID()
		case "target":
			target = p.readID()
		case "weight":
			weight = p.Scalar()
		}
	}
	if p.Err() == nil {
		p.Fail(p.graph.Edge(source, target, weight, line))
	}
}

// readID reads an id. A list, which was a tuple in Python, becomes "(a, b)".
func (p *parser) readID() string {
	if p.Kind() != jsonstream.Array {
		return p.Scalar()
	}
	var parts []string
	for range p.Array() {
		parts = append(parts, p.readID())
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// readText reads an attribute if it can serve as a label. It may have any type.
func (p *parser) readText() string {
	if kind := p.Kind(); kind != jsonstream.String && kind != jsonstream.Number {
		return ""
	}
	return p.Scalar()
}

// refusePositions looks for an edge that gives a node's position in place of its id.
func (p *parser) refusePositions() error {
	for id, line := range p.graph.Unlisted {
		if n, err := strconv.Atoi(id); err == nil && 0 <= n && n < p.nodes {
			return text.Errorf(line, "no node has the id %s; edges that give the positions of nodes, as NetworkX 1 wrote them, are not read", id)
		}
	}
	return nil
}
