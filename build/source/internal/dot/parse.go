package dot

import (
	"cmp"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/nameindex"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/textfmt/dotquote"
)

// attributes are those that matter to ancestry. The zero token is one not set.
type attributes struct{ label, shape, weight, color token }

// over returns a, with what it does not set taken from base.
func (a attributes) over(base attributes) attributes {
	return attributes{cmp.Or(a.label, base.label), cmp.Or(a.shape, base.shape), cmp.Or(a.weight, base.weight), cmp.Or(a.color, base.color)}
}

func (a attributes) applyTo(n *Node) {
	if a.label.kind != end {
		n.Label, n.markup = a.label.text, a.label.kind == markup
	}
	if a.shape.kind != end {
		n.Shape = a.shape.text
	}
}

// defaults are what "node [...]" and "edge [...]" have set.
type defaults struct{ node, edge attributes }

// A span is a range of parser.mentions.
type span struct{ from, to int32 }

// A subgraph that has a name may be opened again, and keeps what it had.
type subgraph struct {
	own      *defaults // nil if it sets none
	spans    []span
	children map[string]*subgraph
}

// A scope is one pair of braces.
type scope struct {
	*subgraph
	defaults
	depth int
}

// An operand is one end of an arrow: a subgraph, or else a list of nodes.
type operand struct {
	group *subgraph
	list  span
}

type parser struct {
	scanner
	graph *Graph
	visit func(Edge) error
	ids   nameindex.Index // of graph.Nodes
	spare []Node          // allocated together, and not yet in the graph
	// mentions lists the nodes named since the last point at which no statement
	// or named subgraph needed them. Those before kept are needed for good.
	mentions []NodeID
	kept     int
	// seen marks the nodes that the latest call of members has met.
	seen         []int32
	calls        int32
	gathered     int
	tails, heads []NodeID
	// A strict graph merges repeated edges, so they are held to its end.
	held   []Edge
	heldAt map[[2]NodeID]int // nil unless strict
}

// Parse reads one directed graph into g, which must be empty, and calls visit
// for each edge. The ends of the edge are in g by then, though their attributes
// may still change. An error from visit is returned as it is.
func (g *Graph) Parse(lines *text.Lines, visit func(Edge) error) error {
	p := &parser{scanner: scanner{lines: lines}, graph: g, visit: visit}
	p.advance()
	p.digraph()
	for g.Forest && p.token.is("digraph") {
		p.digraph()
	}
	if p.token.kind != end {
		p.failf(p.token.line, "%v follows the end of the graph; a file may hold only one", p.token)
	}
	for i := 0; i < len(p.held) && p.err == nil; i++ {
		p.stop(visit(p.held[i]))
	}
	return p.err
}

func (p *parser) accept(k kind) bool {
	if p.token.kind != k {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expected(what string) {
	p.failf(p.token.line, "expected %s, but found %v", what, p.token)
}

func (p *parser) expect(k kind) {
	if !p.accept(k) {
		p.expected(string(rune(k)))
	}
}

// id reads an id. Its text shares no memory with the input.
func (p *parser) id() token {
	t := p.token
	switch t.kind {
	case bare:
		t.text = strings.Clone(t.text)
	case quoted, markup:
	case keyword:
		p.failf(t.line, "%v is a keyword; to use it as a name, put it in double quotes", t)
	default:
		p.expected("a name")
	}
	p.advance()
	return t
}

func (p *parser) digraph() {
	s := &scope{subgraph: &subgraph{}}
	if p.token.is("strict") {
		p.heldAt = map[[2]NodeID]int{}
		p.advance()
	}
	if p.token.is("graph") {
		p.failf(p.token.line, "this graph is undirected, so it has no parents or children; only a digraph can be read")
	} else if !p.token.is("digraph") {
		p.expected("digraph")
	}
	p.advance()
	if p.token.isID() {
		name := p.id()
		p.graph.Name = name.text
		if p.graph.Forest {
			p.node(s, name)
		}
	}
	p.body(s)
	p.accept(';')
}

func (p *parser) body(s *scope) {
	line := p.token.line
	for p.expect('{'); !p.accept('}'); {
		if p.token.kind == end {
			p.failf(line, "the { here is never closed; the file may be cut short")
			return
		}
		if !p.accept(';') {
			p.statement(s)
		}
		if s.depth == 0 {
			p.mentions = p.mentions[:p.kept]
		}
	}
}

func (p *parser) statement(s *scope) {
	switch t := p.token; {
	case t.is("graph") || t.is("node") || t.is("edge"):
		p.advance()
		if p.token.kind != '[' {
			p.expected("[ after the keyword " + t.text)
		}
		s.setDefaults(t.text, p.attributes())
	case !t.isID():
		p.compound(s, p.operand(s), t.line)
	default:
		if first := p.id(); p.accept('=') {
			p.id()
		} else {
			p.compound(s, p.nodeList(s, first), t.line)
		}
	}
}

func (s *scope) setDefaults(of string, a attributes) {
	if s.own == nil {
		s.own = &defaults{}
	}
	switch of {
	case "node":
		s.own.node, s.node = a.over(s.own.node), a.over(s.node)
	case "edge":
		s.own.edge, s.edge = a.over(s.own.edge), a.over(s.edge)
	}
}

// compound reads the rest of a statement about nodes or edges.
func (p *parser) compound(s *scope, first operand, line int) {
	chain := append(make([]operand, 0, 2), first)
	for p.accept(arrow) {
		chain = append(chain, p.operand(s))
	}
	a := p.attributes()
	if len(chain) == 1 {
		for _, n := range p.mentions[first.list.from:first.list.to] {
			a.applyTo(p.graph.Nodes[n])
		}
		return
	}
	all := a.over(s.edge)
	edge := Edge{Line: line, Weight: all.weight.text, Color: all.color.text}
	p.heads = p.members(p.heads, first, line)
	for i := 1; i < len(chain) && p.err == nil; i++ {
		p.tails, p.heads = p.heads, p.members(p.tails, chain[i], line)
		p.stop(p.graph.Imply(len(p.tails), len(p.heads), line))
		p.join(edge, a.weight.kind != end)
	}
}

// join makes an edge from each of tails to each of heads.
func (p *parser) join(e Edge, ownWeight bool) {
	for _, e.Tail = range p.tails {
		for _, e.Head = range p.heads {
			if p.err != nil {
				return
			}
			p.graph.Nodes[e.Tail].Linked, p.graph.Nodes[e.Head].Linked = true, true
			ends := [2]NodeID{e.Tail, e.Head}
			switch i, repeated := p.heldAt[ends]; {
			case p.heldAt == nil:
				p.stop(p.visit(e))
			case !repeated:
				p.heldAt[ends], p.held = len(p.held), append(p.held, e)
			case ownWeight:
				p.held[i] = e
			}
		}
	}
}

// members lists the nodes of an operand once each, reusing into.
func (p *parser) members(into []NodeID, o operand, line int) []NodeID {
	spans := []span{o.list}
	if o.group != nil {
		spans = o.group.spans
	}
	p.calls++
	into = into[:0]
	for _, s := range spans {
		p.gathered += int(s.to - s.from)
		for _, n := range p.mentions[s.from:s.to] {
			if p.seen[n] != p.calls {
				p.seen[n], into = p.calls, append(into, n)
			}
		}
	}
	if p.gathered > maxGathered {
		p.failf(line, "large subgraphs are the ends of too many edges: %w", index.ErrLimit)
	}
	return into
}

func (p *parser) operand(s *scope) operand {
	if p.token.kind != '{' && !p.token.is("subgraph") {
		return p.nodeList(s, p.id())
	}
	if s.depth+1 == MaxDepth {
		p.failf(p.token.line, "subgraphs are nested %d deep: %w", MaxDepth, index.ErrLimit)
		return operand{}
	}
	named := p.accept(keyword) && p.token.isID()
	inner := scope{subgraph: &subgraph{}, defaults: s.defaults, depth: s.depth + 1}
	if named {
		inner.subgraph = s.child(p.id().text)
	}
	if own := inner.own; own != nil {
		inner.defaults = defaults{own.node.over(s.node), own.edge.over(s.edge)}
	}
	from := p.mentioned()
	p.body(&inner)
	if to := p.mentioned(); to > from {
		inner.spans = append(inner.spans, span{from, to})
	}
	if named {
		p.kept = len(p.mentions)
	}
	return operand{group: inner.subgraph}
}

func (p *parser) mentioned() int32 {
	return int32(len(p.mentions)) //nolint:gosec // less than MaxSize
}

func (s *subgraph) child(name string) *subgraph {
	if s.children == nil {
		s.children = map[string]*subgraph{}
	}
	if s.children[name] == nil {
		s.children[name] = &subgraph{}
	}
	return s.children[name]
}

// nodeList reads "a:port:compass, b, ...", of which the first id has been read.
func (p *parser) nodeList(s *scope, id token) operand {
	from := p.mentioned()
	for ; p.err == nil; id = p.id() {
		p.mentions = append(p.mentions, p.node(s, id))
		p.graph.implied--
		for ports := 0; ports < 2 && p.accept(':'); ports++ {
			p.id()
		}
		if !p.accept(',') {
			break
		}
	}
	return operand{list: span{from, p.mentioned()}}
}

// node finds a node, or makes it with the defaults now in force.
func (p *parser) node(s *scope, id token) NodeID {
	g := p.graph
	n, found := p.ids.Find(id.text, func(i int) string { return g.Nodes[i].ID })
	if !found {
		if len(p.spare) == 0 {
			p.spare = make([]Node, 256)
		}
		n = len(g.Nodes)
		p.ids.Add(id.text, n)
		g.Nodes = append(g.Nodes, &p.spare[0])
		p.spare = p.spare[1:]
		p.seen = append(p.seen, 0)
		*g.Nodes[n] = Node{ID: id.text, Line: id.line}
		s.node.applyTo(g.Nodes[n])
	}
	return NodeID(n) //nolint:gosec // less than MaxSize
}

// attributes reads any number of lists in square brackets.
func (p *parser) attributes() (a attributes) {
	for p.accept('[') {
		for p.err == nil && !p.accept(']') {
			name := p.id().text
			p.expect('=')
			switch value := p.id(); name {
			case "label":
				a.label = value
			case "shape":
				a.shape = value
			case "weight", dotquote.InertWeight:
				a.weight = value
			case "color":
				a.color = value
			}
			_ = p.accept(',') || p.accept(';')
		}
	}
	return a
}
