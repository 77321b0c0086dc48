// Package draft holds a graph's records in memory while they are being changed.
//
// A draft starts empty or from a stored graph, of which it loads only the
// vertices it needs. Reading the stored graph panics on damage, so callers
// defer chunk.Catch.
package draft

import (
	"cmp"
	"hash/maphash"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/record"
)

// A node is the state of one name. The edges into it form a linked list, newest
// first. Removing a vertex does not search for the edges out of it: it sets cut,
// and readers skip the edges that are no newer than that.
type node struct {
	name   textRef
	last   edgeRef    // the newest edge into it
	cut    edgeRef    // the draft's newest edge when the vertex was last removed
	stored layout.Pos // or NoPos
	traits byte
	// loaded says that the draft has the vertex's record. Otherwise it is only
	// named here, as a parent, and stays as stored.
	loaded, removed bool
	hasDetails      bool
}

// An edgeRef is an index into the edges, plus one.
type edgeRef uint32

type edge struct {
	parent   Node
	previous edgeRef // into the same child
	weight   uint32  // an index into the weights
	line     SourceLine
}

// A Draft is a graph being changed.
type Draft struct {
	// Identity is what the result starts from: that of the stored graph, if any.
	layout.Identity
	// Forget says that the result drops the change log.
	Forget bool
	// Restored says that the changes are those of a delta. Identity is then that of
	// the result, and Log leads there from the stored graph.
	Restored bool
	Log      []layout.LogEntry
	// BudgetCap, unless 0, is the most bytes for the tables and for the closure of
	// the result, whatever its settings allow.
	BudgetCap int64

	base    *layout.Reader
	texts   texts
	table   nameTable
	nodes   paged[node]
	edges   paged[edge]
	weights []textRef
	details map[Node]*details
	aliases map[string]Node // of loaded vertices
	lines   sourceLines
	diff    *Diff
	hasCuts bool // some vertex was removed

	packed  paged[packed]      // by node, as far as any has a label or an attribute
	recent  map[string]textRef // packed attributes
	scratch []byte

	linksAdded int
	linkCuts   map[linkCut]int

	edgeIndexes map[Node]edgeIndex // of the children given to Unlink
}

// New starts a graph from nothing.
func New(id layout.Identity) *Draft {
	return &Draft{
		Identity: id,
		table:    nameTable{maphash.MakeSeed(), make([]uint64, 16)},
		weights:  []textRef{0},
		details:  map[Node]*details{},
		aliases:  map[string]Node{},

		edgeIndexes: map[Node]edgeIndex{},
	}
}

// Over starts changes to a stored graph.
func Over(base *layout.Reader) *Draft {
	d := New(base.Identity)
	d.base = base
	return d
}

// Base returns the stored graph, or nil.
func (d *Draft) Base() *layout.Reader { return d.base }

// Len returns the number of nodes.
func (d *Draft) Len() Node { return Node(d.nodes.len) }

func (d *Draft) node(n Node) *node { return d.nodes.at(int(n)) }

func (d *Draft) edge(ref edgeRef) *edge { return d.edges.at(int(ref - 1)) }

// Name returns the name of a node.
func (d *Draft) Name(n Node) string { return d.texts.get(d.node(n).name) }

// Stored returns the position of a node in the stored graph, or NoPos.
func (d *Draft) Stored(n Node) layout.Pos { return d.node(n).stored }

// Loaded reports whether the draft has the record of a node.
func (d *Draft) Loaded(n Node) bool { return d.node(n).loaded }

// Removed reports whether the node is no longer a vertex.
func (d *Draft) Removed(n Node) bool { return d.node(n).removed }

// Find returns the vertex with a name, or NoNode.
func (d *Draft) Find(name string) Node {
	n, _, _ := d.find(name)
	switch {
	case n == NoNode && d.base != nil && d.base.Find(name) != layout.NoPos:
		return d.intern(name, layout.NoPos)
	case n != NoNode && d.Removed(n):
		return NoNode
	}
	return n
}

// FindOrAdd returns the vertex with a name, which it creates if there is none.
func (d *Draft) FindOrAdd(name string) Node {
	n := d.intern(name, layout.NoPos)
	d.node(n).removed = false
	return n
}

// intern returns the node of a name, creating it if necessary. If stored is
// NoPos, it looks the name up in the stored graph.
func (d *Draft) intern(name string, stored layout.Pos) Node {
	n, slot, tag := d.find(name)
	if n != NoNode {
		return n
	}
	if stored == layout.NoPos && d.base != nil {
		stored = d.base.Find(name)
	}
	n = d.Len()
	d.nodes.push(node{name: d.texts.add(name), stored: stored, loaded: stored == layout.NoPos})
	d.table.slots[slot] = tag | uint64(n+1)
	if d.nodes.len > len(d.table.slots)/4*3 {
		d.table.grow()
	}
	return n
}

// At returns the node of a stored vertex.
func (d *Draft) At(p layout.Pos) Node { return d.intern(string(d.base.Name(p)), p) }

// Load brings in the stored record of a node, unless the draft has it.
func (d *Draft) Load(n Node) { d.load(n, d.At) }

func (d *Draft) load(n Node, nodeAt func(layout.Pos) Node) {
	if d.Loaded(n) {
		return
	}
	p := d.Stored(n)
	var rec index.Record
	d.base.Texts(p, &rec)
	d.base.Extras(p, &rec)
	traits := record.Traits(d.base.Traits(p))
	d.node(n).last = 0 // damage may have ended an earlier attempt halfway
	var few [4]layout.Edge
	for _, e := range d.base.EdgesInto(few[:0], p) {
		d.addEdge(nodeAt(e.Parent), n, e.Weight, 0)
	}
	d.loadDetails(n, &rec)
	v := d.node(n)
	v.traits = traits
	v.loaded = true
}

// LoadAll brings in the whole stored graph, from its records alone. It gives
// up when step returns an error.
func (d *Draft) LoadAll(step func(done, total int) error) error {
	if d.base == nil {
		return nil
	}
	nodes := make([]Node, d.base.Count()) // by position: the node plus one, or 0
	nodeAt := func(p layout.Pos) Node {
		if nodes[p] == 0 {
			nodes[p] = d.At(p) + 1
		}
		return nodes[p] - 1
	}
	for p := range d.base.Live {
		if err := step(int(p), len(nodes)); err != nil {
			return err
		}
		d.load(nodeAt(p), nodeAt)
	}
	return nil
}

// Seal frees the tables of names and aliases. Afterwards the draft can be read
// by node, from several goroutines, but not searched or changed.
func (d *Draft) Seal() {
	for n, t := range d.details {
		d.normalize(n, t)
	}
	d.table.slots = nil
	d.aliases = nil
	d.edgeIndexes = nil
	d.linkCuts = nil
}

func (d *Draft) addEdge(parent, child Node, weight string, line SourceLine) {
	v := d.node(child)
	e := edge{parent: parent, previous: v.last, line: line}
	if weight != "" {
		e.weight = uint32(len(d.weights))
		d.weights = append(d.weights, d.texts.add(weight))
	}
	d.edges.push(e)
	v.last = edgeRef(d.edges.len)
}

// An Edge is an edge, seen from its child.
type Edge struct {
	Parent Node
	Line   SourceLine
	Weight string
}

// Edges returns the distinct edges into a loaded vertex, in the order given,
// in the storage of dst.
func (d *Draft) Edges(dst []Edge, n Node) []Edge {
	dst = dst[:0]
	for ref := d.node(n).last; ref != 0; {
		e := d.edge(ref)
		if d.inUse(ref) {
			dst = append(dst, Edge{e.parent, e.line, d.texts.get(d.weights[e.weight])})
		}
		ref = e.previous
	}
	slices.Reverse(dst)
	return Distinct(dst, func(e Edge) Edge { return Edge{Parent: e.Parent, Weight: e.Weight} })
}

// Distinct keeps, in place, the first of the items that have each key.
func Distinct[T any, K comparable](items []T, key func(T) K) []T {
	const few = 16
	var seen map[K]bool
	if len(items) > few {
		seen = make(map[K]bool, len(items))
	}
	kept := items[:0]
	for _, item := range items {
		k := key(item)
		if seen != nil {
			if !seen[k] {
				seen[k] = true
				kept = append(kept, item)
			}
		} else if !slices.ContainsFunc(kept, func(other T) bool { return key(other) == k }) {
			kept = append(kept, item)
		}
	}
	return kept
}

// A Vertex is a reusable view of one loaded vertex. Its slices must not be
// changed.
type Vertex struct {
	index.Record
	Edges []Edge // parallel to Parents
}

// Read fills v with a loaded vertex.
func (d *Draft) Read(v *Vertex, n Node) {
	from := d.node(n)
	v.Edges = d.Edges(v.Edges, n)
	v.Record = index.Record{Name: d.texts.get(from.name), Parents: v.Parents[:0], Attributes: v.Attributes, Links: v.Links}
	for _, e := range v.Edges {
		v.Parents = append(v.Parents, index.Link{Parent: d.Name(e.Parent), Weight: e.Weight})
	}
	d.readFields(&v.Record, n)
}

// Weighted reports whether any edge into the vertex has a weight.
func (v *Vertex) Weighted() bool {
	return slices.ContainsFunc(v.Edges, func(e Edge) bool { return e.Weight != "" })
}

// CompareNames orders two nodes by name, bytewise.
func (d *Draft) CompareNames(a, b Node) int { return cmp.Compare(d.Name(a), d.Name(b)) }

// EdgeBound returns a number no less than that of the loaded edges.
func (d *Draft) EdgeBound() int { return d.edges.len }

// Plain reports whether a loaded vertex is known to have only a name and
// parents. It returns false for every vertex once any edge has a weight.
func (d *Draft) Plain(n Node) bool {
	v := d.node(n)
	return v.traits == 0 && !v.hasDetails && d.packedOf(n) == packed{} && len(d.weights) == 1
}
