package draft

import (
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A Diff classifies the vertices in which a draft differs from the stored graph.
type Diff struct {
	Added, Removed []Node
	// Relinked vertices have other parents than before, or another order of them.
	// Amended ones have the same parents, and differ in something that ancestry does not depend on.
	Relinked, Amended []Node
}

// Empty reports whether nothing differs.
func (f *Diff) Empty() bool {
	return len(f.Added)+len(f.Removed)+len(f.Relinked)+len(f.Amended) == 0
}

// Changed yields every vertex that differs.
func (f *Diff) Changed(yield func(Node) bool) {
	for _, list := range [...][]Node{f.Removed, f.Added, f.Relinked, f.Amended} {
		for _, n := range list {
			if !yield(n) {
				return
			}
		}
	}
}

// Diff compares the draft with the stored graph. The result is cached, so the
// draft must not be changed afterwards.
func (d *Draft) Diff() *Diff {
	if d.diff != nil {
		return d.diff
	}
	f := new(Diff)
	c := comparer{draft: d}
	for n := range d.Len() {
		switch v := d.node(n); {
		case !v.loaded, v.removed && v.stored == layout.NoPos:
		case v.removed:
			f.Removed = append(f.Removed, n)
		case v.stored == layout.NoPos:
			f.Added = append(f.Added, n)
		case !c.sameParents(n):
			f.Relinked = append(f.Relinked, n)
		case !c.sameRecord(n):
			f.Amended = append(f.Amended, n)
		}
	}
	d.diff = f
	return f
}

// A comparer compares loaded vertices with their stored selves, reusing its memory.
type comparer struct {
	draft                     *Draft
	now                       Vertex
	before                    index.Record
	parentsNow, parentsBefore []layout.Pos
}

func (c *comparer) sameParents(n Node) bool {
	d := c.draft
	c.now.Edges = d.Edges(c.now.Edges, n)
	c.parentsNow = c.parentsNow[:0]
	for _, e := range c.now.Edges {
		c.parentsNow = append(c.parentsNow, d.Stored(e.Parent))
	}
	c.parentsBefore = slices.AppendSeq(c.parentsBefore[:0], d.base.Parents(d.Stored(n)).All)
	return slices.Equal(Distinct(c.parentsNow, func(p layout.Pos) layout.Pos { return p }), c.parentsBefore)
}

func (c *comparer) sameRecord(n Node) bool {
	d := c.draft
	d.Read(&c.now, n)
	d.base.Record(d.Stored(n), &c.before)
	now, before := c.now.Record, c.before
	if slices.Equal(now.Parents, before.Parents) { // a digest would sort them
		now.Parents, before.Parents = nil, nil
	}
	return now.Digest() == before.Digest()
}
