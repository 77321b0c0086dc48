package draft

import (
	"fmt"
	"strings"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/record"
)

var errFull = fmt.Errorf("%w: more than %d vertices or edges", index.ErrLimit, layout.MaxVertices)

// Put merges a record into the vertex of its name, as [index.Record.Merge]
// defines. A record that is refused changes nothing.
func (d *Draft) Put(r *index.Record, line SourceLine) (Node, error) {
	if err := r.Check(); err != nil {
		return NoNode, err
	}
	if max(d.nodes.len, d.edges.len) >= layout.MaxVertices-len(r.Parents)-len(r.Links) {
		return NoNode, errFull
	}
	attributes, err := d.mergedAttributes(r)
	if err != nil {
		return NoNode, err
	}
	n := d.FindOrAdd(r.Name)
	d.Load(n)
	if _, selfed := d.traits(n); selfed && !d.hasParents(n) {
		d.DropParents(n) // clears the flag, which lapsed when the last parent was removed
	}
	for _, l := range r.Parents {
		d.addEdge(d.FindOrAdd(l.Parent), n, l.Weight, line)
	}
	for _, l := range r.Links {
		d.FindOrAdd(l.To)
	}
	d.mergeFields(n, r, attributes)
	return n, nil
}

// AddEdge adds an edge into a loaded vertex. The parent node need not exist yet,
// but it must before the draft is read or a vertex is removed.
func (d *Draft) AddEdge(parent, child Node, weight string) error {
	if weight != "" {
		// Only the weight is in question, so the child's name stands in for the parent's.
		name := d.Name(child)
		edge := index.Record{Name: name, Parents: []index.Link{{Parent: name, Weight: weight}}}
		if err := edge.Check(); err != nil {
			return err
		}
	}
	d.addEdge(parent, child, weight, 0)
	return nil
}

// Annotate merges a record in normal form into a new vertex. Unlike Put it ignores
// the parents, and does not create the targets of links.
func (d *Draft) Annotate(n Node, r *index.Record) error {
	if err := r.Check(); err != nil {
		return err
	}
	d.mergeFields(n, r, r.Attributes)
	return nil
}

// SetLabel sets the label of a vertex.
func (d *Draft) SetLabel(n Node, label string) {
	d.Load(n)
	d.packLabel(n, label)
}

// AliasOwner returns the vertex that has an alias, or NoNode.
func (d *Draft) AliasOwner(alias string) Node {
	if d.base != nil {
		if p := d.base.FindAlias(alias); p != layout.NoPos {
			d.Load(d.At(p))
		}
	}
	if n, ok := d.aliases[alias]; ok {
		return n
	}
	return NoNode
}

// SetAlias moves an alias to a vertex, or drops it if n is NoNode.
func (d *Draft) SetAlias(alias string, n Node) {
	owner := d.AliasOwner(alias)
	if owner == n {
		return
	}
	if owner != NoNode {
		d.detailsOf(owner).edited = true
		delete(d.aliases, alias)
	}
	if n != NoNode {
		d.Load(n)
		alias = strings.Clone(alias)
		t := d.detailsOf(n)
		t.aliases = append(t.aliases, alias)
		t.edited = true
		d.aliases[alias] = n
	}
}

// DropParents removes every edge into a vertex.
func (d *Draft) DropParents(n Node) {
	d.Load(n)
	sex, _ := d.traits(n)
	v := d.node(n)
	v.last = 0
	delete(d.edgeIndexes, n)
	v.traits = record.Traits(sex, false)
}

// Clear removes everything from a vertex except its name and its children.
func (d *Draft) Clear(n Node) {
	d.DropParents(n)
	v := d.node(n)
	if v.hasDetails {
		for _, alias := range d.details[n].aliases {
			if d.owns(n, alias) {
				delete(d.aliases, alias)
			}
		}
		delete(d.details, n)
	}
	d.setPacked(n, packed{})
	v.traits = 0
	v.hasDetails = false
}

// Remove removes a vertex with its edges and links. Its children stay.
func (d *Draft) Remove(n Node) {
	d.removeLinksTo(n)
	d.Clear(n)
	childrenLoaded := d.node(n).cut != 0 // by an earlier removal
	if p := d.Stored(n); p != layout.NoPos && !childrenLoaded {
		for child := range d.base.Children(p) {
			d.Load(d.At(child))
		}
	}
	v := d.node(n)
	v.removed = true
	v.cut = edgeRef(d.edges.len)
	d.hasCuts = true
}

// Apply replays one change from the change log.
func (d *Draft) Apply(c *record.Change) error {
	n := d.Find(c.Name)
	switch {
	case c.Removed && n == NoNode:
		return fmt.Errorf("%w: there is no %q to remove", index.ErrInvalid, c.Name)
	case c.Removed:
		d.Remove(n)
		return nil
	case n != NoNode:
		d.Clear(n)
	}
	_, err := d.Put(&c.Record, 0)
	return err
}
