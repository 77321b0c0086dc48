package db

import (
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A placeholderMerge fits the placeholder parents of a family file to a graph that
// has people already. A placeholder gives way to a parent by birth, whichever came
// first, and nobody gets two couples. So those of the source wait until its end.
type placeholderMerge struct {
	draft *draft.Draft

	given    []index.Record          // the source's placeholders
	children map[string][]draft.Node // of each of those, by its name

	older   map[draft.Node]bool // the people of the source who were found in the draft
	marked  map[draft.Node]bool // whether each parent met is a placeholder
	vertex  draft.Vertex
	changed []draft.Node // those of older who had a placeholder
}

func newPlaceholderMerge(d *draft.Draft) *placeholderMerge {
	return &placeholderMerge{draft: d, children: map[string][]draft.Node{}, older: map[draft.Node]bool{}, marked: map[draft.Node]bool{}}
}

// holdBack reports whether it has taken a record over: one that defines a
// placeholder, or gives an edge from one. It must see each record before that is put.
// Only GEDCOM has placeholders, in couples, each defined before its children.
func (m *placeholderMerge) holdBack(r *index.Record, isGEDCOM bool) bool {
	if isGEDCOM && r.Attribute(index.KeyPlaceholder) != "" {
		m.given = append(m.given, index.Record{Name: r.Name, Sex: r.Sex, Attributes: slices.Clone(r.Attributes)})
		m.children[r.Name] = nil
		return true
	}
	n := m.draft.Find(r.Name)
	if n == draft.NoNode {
		return false
	}
	if !m.older[n] {
		m.older[n] = true
		if placeholders, _ := m.parentsOf(n); placeholders != nil {
			m.changed = append(m.changed, n)
		}
	}
	if len(r.Parents) != 1 {
		return false
	}
	children, isPlaceholder := m.children[r.Parents[0].Parent]
	if isPlaceholder {
		m.children[r.Parents[0].Parent] = append(children, n)
	}
	return isPlaceholder
}

func (m *placeholderMerge) isPlaceholder(n draft.Node) bool {
	is, known := m.marked[n]
	if !known {
		var v draft.Vertex
		m.draft.Load(n)
		m.draft.Read(&v, n)
		is = v.Attribute(index.KeyPlaceholder) != ""
		m.marked[n] = is
	}
	return is
}

// parentsOf returns the placeholders among the parents of a vertex, and reports
// whether any other is one by birth.
func (m *placeholderMerge) parentsOf(n draft.Node) (placeholders []draft.Node, hasBirthParent bool) {
	d := m.draft
	d.Load(n)
	d.Read(&m.vertex, n)
	linked := map[string]bool{}
	for _, l := range m.vertex.Links {
		linked[l.To] = true
	}
	for _, e := range m.vertex.Edges {
		if m.isPlaceholder(e.Parent) {
			placeholders = append(placeholders, e.Parent)
		} else if !linked[d.Name(e.Parent)] {
			hasBirthParent = true
		}
	}
	return placeholders, hasBirthParent
}

// finish puts the placeholders that are needed, and removes those that no longer are.
func (m *placeholderMerge) finish() error {
	for _, n := range m.changed {
		placeholders, hasBirthParent := m.parentsOf(n)
		for _, p := range placeholders {
			if hasBirthParent {
				m.draft.Unlink(p, n)
			}
		}
	}
	for couple := range slices.Chunk(m.given, 2) {
		if err := m.putCouple(couple); err != nil {
			return err
		}
	}
	if m.changed != nil {
		m.removeChildless()
	}
	return nil
}

// putCouple makes siblings of those children of a couple who have no parents by birth.
// If one of them has placeholders already, the others join it.
func (m *placeholderMerge) putCouple(couple []index.Record) error {
	var parents, orphans []draft.Node
	for _, child := range m.children[couple[0].Name] {
		placeholders, hasBirthParent := m.parentsOf(child)
		if placeholders != nil {
			parents = placeholders
			slices.SortFunc(parents, m.draft.CompareNames)
		} else if !hasBirthParent {
			orphans = append(orphans, child)
		}
	}
	if parents == nil && len(orphans) > 1 {
		for i := range couple {
			n, err := m.draft.Put(&couple[i], 0)
			if err != nil {
				return err
			}
			m.marked[n] = true
			parents = append(parents, n)
		}
	}
	for _, child := range orphans {
		for _, parent := range parents {
			if err := m.draft.AddEdge(parent, child, ""); err != nil {
				return err
			}
		}
	}
	return nil
}

// removeChildless removes the placeholders that were met and have no children left.
func (m *placeholderMerge) removeChildless() {
	d := m.draft
	childless := map[draft.Node]bool{}
	for n, isPlaceholder := range m.marked {
		if !isPlaceholder {
			continue
		}
		childless[n] = true
		if p := d.Stored(n); p != layout.NoPos {
			for child := range d.Base().Children(p) {
				d.Load(d.At(child))
			}
		}
	}
	var edges []draft.Edge
	for n := range d.Len() {
		edges = d.Edges(edges, n)
		for _, e := range edges {
			delete(childless, e.Parent)
		}
	}
	for n := range childless {
		d.Remove(n)
	}
}
