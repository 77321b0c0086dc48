// Package graphml reads a directed graph in GraphML.
package graphml

import (
	"cmp"
	"encoding/xml"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/nodeset"
	"github.com/lcadb/lcadb/build/source/internal/reader"
)

// Detect reports whether a text is XML whose first element is graphml.
func Detect(head string) bool {
	if !strings.HasPrefix(strings.TrimSpace(head), "<") {
		return false
	}
	d := xml.NewDecoder(strings.NewReader(head))
	d.CharsetReader = alreadyDecoded
	for {
		t, err := d.RawToken()
		if err != nil {
			return false
		}
		if start, ok := t.(xml.StartElement); ok {
			return start.Name.Local == "graphml"
		}
	}
}

type parser struct {
	*document
	graph *nodeset.Graph

	keys          map[string]string // the name of each key, in lower case, by its id
	defaultWeight string
	graphLine     int // of the outermost graph
}

// Read reads the one graph of a file, with those nested in it.
func Read(r *reader.Reading) error {
	p := &parser{document: newDocument(r), graph: nodeset.New(r), keys: map[string]string{}}
	for root := range p.children(nil) {
		if root.Name.Local != "graphml" {
			p.failf(root.line, "the element is <%.40s>, where GraphML has <graphml>", root.Name.Local)
		}
		p.readRoot()
	}
	if p.err != nil {
		return p.err
	}
	return p.graph.Finish()
}

func (p *parser) readRoot() {
	for e := range p.children(nil) {
		switch e.Name.Local {
		case "key":
			p.readKey(e)
		case "graph":
			if p.graphLine > 0 {
				p.failf(e.line, "a second graph follows that of line %d; give each a file of its own", p.graphLine)
			}
			p.graphLine = e.line
			p.readGraph(e, "")
		default:
			p.refuseStray(e)
		}
	}
}

// refuseStray fails at an element that would be lost by skipping it.
func (p *parser) refuseStray(e element) {
	switch e.Name.Local {
	case "node", "edge", "graph":
		p.failf(e.line, "GraphML allows no <%s> here", e.Name.Local)
	case "hyperedge":
		p.failf(e.line, "a hyperedge has no one parent and child; write it as edges")
	case "locator":
		p.failf(e.line, "a <locator> puts part of the graph in another file, which is not followed")
	}
}

func (p *parser) readKey(e element) {
	id := e.attribute("id")
	name := strings.ToLower(cmp.Or(e.attribute("attr.name"), id))
	p.keys[id] = name
	domain := cmp.Or(e.attribute("for"), "all")
	weighsEdges := name == "weight" && (domain == "edge" || domain == "all")
	if weighsEdges && p.graphLine > 0 {
		p.failf(e.line, "the key of the weights must come before the graph")
	}
	for child := range p.children(nil) {
		if weighsEdges && child.Name.Local == "default" {
			p.defaultWeight = p.content(nil)
		}
	}
}

// nameOf returns the name of the key of a data element. Some tools declare no keys,
// and use names as ids.
func (p *parser) nameOf(data element) string {
	id := data.attribute("key")
	return cmp.Or(p.keys[id], strings.ToLower(id))
}

// readGraph reads a graph. edgeDefault is that of the graph around it, or "".
func (p *parser) readGraph(graph element, edgeDefault string) {
	edgeDefault = cmp.Or(graph.attribute("edgedefault"), edgeDefault)
	for e := range p.children(nil) {
		switch e.Name.Local {
		case "node":
			p.readNode(e, edgeDefault)
		case "edge":
			p.readEdge(e, edgeDefault)
		default:
			p.refuseStray(e)
		}
	}
}

// readData reads the inside of a node or an edge, and calls visit for each data
// element with the name of its key.
func (p *parser) readData(edgeDefault string, visit func(name string)) {
	for e := range p.children(nil) {
		switch e.Name.Local {
		case "data":
			visit(p.nameOf(e))
		case "graph":
			p.readGraph(e, edgeDefault)
		default:
			p.refuseStray(e)
		}
	}
}

func (p *parser) readNode(node element, edgeDefault string) {
	var label, drawn, name string
	var findDrawn func(element)
	findDrawn = func(e element) { // yEd keeps a label deep among a node's graphics
		content := p.content(findDrawn)
		if e.Name.Local == "NodeLabel" || e.Name.Local == "Label.Text" {
			drawn = cmp.Or(drawn, content)
		}
	}
	p.readData(edgeDefault, func(key string) {
		content := p.content(findDrawn)
		switch key {
		case "label":
			label = content
		case "name":
			name = content
		}
	})
	if p.err == nil {
		p.fail(p.graph.Node(node.attribute("id"), cmp.Or(label, drawn, name), node.line))
	}
}

func (p *parser) readEdge(edge element, edgeDefault string) {
	switch direction := cmp.Or(edge.attribute("directed"), edgeDefault); direction {
	case "true", "1", "directed":
	case "false", "0", "undirected":
		p.failf(edge.line, "the edge is undirected, so it has no parent or child; write the graph as a directed one")
	case "":
		p.fail(nodeset.Unstated(p.reading, "graphml", edge.line))
	default:
		p.failf(edge.line, "%.40q does not say whether the edge is directed", direction)
	}
	weight := p.defaultWeight
	p.readData(edgeDefault, func(key string) {
		if key == "weight" {
			weight = p.content(nil)
		}
	})
	if p.err == nil {
		p.fail(p.graph.Edge(edge.attribute("source"), edge.attribute("target"), weight, edge.line))
	}
}
