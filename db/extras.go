package db

import (
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/draft"
)

// SetAttribute gives a vertex a value for a key. An empty value removes the key.
func (b *Batch) SetAttribute(name, key, value string) error {
	if err := index.CheckText("attribute key", key); err != nil {
		return err
	}
	return b.edit(name, func(d *draft.Draft, n draft.Node) error {
		if value == "" {
			d.RemoveAttribute(n, key)
			return nil
		}
		_, err := d.Put(&index.Record{Name: name, Attributes: []index.Attribute{{Key: key, Value: value}}}, 0)
		return err
	})
}

// AddLink adds a link of a kind from one vertex to another, and creates whichever is
// missing, as [Batch.Add] does. A link is no edge, and changes no ancestry.
func (b *Batch) AddLink(from, kind, to string) error {
	return b.Put(index.Record{Name: from, Links: []index.NamedLink{{Kind: kind, To: to}}})
}

// RemoveLink removes a link from a vertex, if it has it.
func (b *Batch) RemoveLink(from, kind, to string) error {
	return b.edit(from, func(d *draft.Draft, n draft.Node) error {
		d.RemoveLink(n, index.NamedLink{Kind: kind, To: to})
		return nil
	})
}
