package dbtest

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// A Model is a naive graph of record: each record, with its lists sorted, under
// its name. Its edits are those of [db.Batch], given well-formed text, and
// return the class of error that the batch must. They replace records and never
// change one, so maps.Clone copies a model.
type Model map[string]index.Record

// Names returns the names of the vertices, sorted.
func (m Model) Names() []string { return slices.Sorted(maps.Keys(m)) }

// Graph returns the bare graph, or an error if it has a cycle.
func (m Model) Graph() (*gen.Graph, error) {
	var text strings.Builder
	for _, name := range m.Names() {
		text.WriteString(name)
		for _, l := range m[name].Parents {
			text.WriteString(" " + l.Parent)
		}
		text.WriteString("\n")
	}
	return gen.Read(strings.NewReader(text.String()))
}

// Ancestors returns the sorted ancestors of a vertex, itself included.
func (m Model) Ancestors(name string) []string {
	seen := map[string]bool{name: true}
	for queue := []string{name}; len(queue) > 0; queue = queue[1:] {
		for _, l := range m[queue[0]].Parents {
			if !seen[l.Parent] {
				seen[l.Parent] = true
				queue = append(queue, l.Parent)
			}
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

// Equal reports whether two models hold the same graph of record.
func (m Model) Equal(other Model) bool { return maps.EqualFunc(m, other, sameRecord) }

func sameRecord(a, b index.Record) bool {
	return a.Name == b.Name && a.Label == b.Label && a.Sex == b.Sex && a.Selfed == b.Selfed &&
		slices.Equal(a.Parents, b.Parents) && slices.Equal(a.Aliases, b.Aliases) && slices.Equal(a.ReplacedBy, b.ReplacedBy) &&
		slices.Equal(a.Attributes, b.Attributes) && slices.Equal(a.Links, b.Links)
}

func compareLinks(a, b index.Link) int {
	return cmp.Or(cmp.Compare(a.Parent, b.Parent), cmp.Compare(a.Weight, b.Weight))
}

func (m Model) store(r index.Record) {
	r.Parents = slices.Compact(slices.SortedFunc(slices.Values(r.Parents), compareLinks))
	r.Aliases = slices.Compact(slices.Sorted(slices.Values(r.Aliases)))
	r.ReplacedBy = slices.Compact(slices.Sorted(slices.Values(r.ReplacedBy)))
	r.Links = slices.Compact(slices.SortedFunc(slices.Values(r.Links), index.NamedLink.Compare))
	values := map[string]string{} // the last of a key wins, and an empty one removes it
	for _, a := range r.Attributes {
		values[a.Key] = a.Value
	}
	r.Attributes = nil
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if values[key] != "" {
			r.Attributes = append(r.Attributes, index.Attribute{Key: key, Value: values[key]})
		}
	}
	r.Selfed = r.Selfed && len(r.Parents) > 0
	m[r.Name] = r
}

func (m Model) has(name string) bool { return m[name].Name != "" }

// Put merges a record into its vertex.
func (m Model) Put(r index.Record) {
	for _, alias := range r.Aliases {
		_ = m.RemoveAlias(alias) // it need not have an owner
	}
	for _, l := range r.Parents {
		if !m.has(l.Parent) {
			m.store(index.Record{Name: l.Parent})
		}
	}
	for _, l := range r.Links {
		if !m.has(l.To) {
			m.store(index.Record{Name: l.To})
		}
	}
	old := m[r.Name]
	m.store(index.Record{
		Name: r.Name, Parents: slices.Concat(old.Parents, r.Parents),
		Label: cmp.Or(r.Label, old.Label), Sex: cmp.Or(r.Sex, old.Sex), Selfed: r.Selfed || old.Selfed,
		Aliases: slices.Concat(old.Aliases, r.Aliases), ReplacedBy: slices.Concat(old.ReplacedBy, r.ReplacedBy),
		Attributes: slices.Concat(old.Attributes, r.Attributes), Links: slices.Concat(old.Links, r.Links),
	})
}

// Set leaves a vertex with exactly this record.
func (m Model) Set(r index.Record) {
	delete(m, r.Name)
	m.Put(r)
}

// Unlink removes every edge from parent to child.
func (m Model) Unlink(parent, child string) error {
	if !m.has(parent) || !m.has(child) {
		return db.ErrUnknownVertex
	}
	r := m[child]
	fromParent := func(l index.Link) bool { return l.Parent == parent }
	if !slices.ContainsFunc(r.Parents, fromParent) {
		return db.ErrInvalid
	}
	r.Parents = slices.DeleteFunc(slices.Clone(r.Parents), fromParent)
	m.store(r)
	return nil
}

// Remove removes a vertex with its edges and links.
func (m Model) Remove(name string) error {
	if !m.has(name) {
		return db.ErrUnknownVertex
	}
	for other := range m {
		_ = m.Unlink(name, other) // most are not its children
		m.dropLinks(other, func(l index.NamedLink) bool { return l.To == name })
	}
	delete(m, name)
	return nil
}

// SetLabel changes a label.
func (m Model) SetLabel(name, label string) error {
	r, ok := m[name]
	if !ok {
		return db.ErrUnknownVertex
	}
	r.Label = label
	m.store(r)
	return nil
}

// AddAlias moves an alias to a vertex.
func (m Model) AddAlias(name, alias string) error {
	if !m.has(name) {
		return db.ErrUnknownVertex
	}
	m.Put(index.Record{Name: name, Aliases: []string{alias}})
	return nil
}

// RemoveAlias takes an alias from its owner.
func (m Model) RemoveAlias(alias string) error {
	for _, r := range m {
		if i := slices.Index(r.Aliases, alias); i >= 0 {
			r.Aliases = slices.Concat(r.Aliases[:i], r.Aliases[i+1:])
			m.store(r)
			return nil
		}
	}
	return db.ErrUnknownVertex
}

// SetAttribute sets an attribute, or removes it if the value is empty.
func (m Model) SetAttribute(name, key, value string) error {
	if !m.has(name) {
		return db.ErrUnknownVertex
	}
	m.Put(index.Record{Name: name, Attributes: []index.Attribute{{Key: key, Value: value}}})
	return nil
}

// RemoveLink removes a link, if the vertex has it.
func (m Model) RemoveLink(from string, link index.NamedLink) error {
	if !m.has(from) {
		return db.ErrUnknownVertex
	}
	m.dropLinks(from, func(l index.NamedLink) bool { return l == link })
	return nil
}

func (m Model) dropLinks(from string, drop func(index.NamedLink) bool) {
	r := m[from]
	r.Links = slices.DeleteFunc(slices.Clone(r.Links), drop)
	m[from] = r
}
