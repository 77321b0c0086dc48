package db

import (
	"fmt"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/record"
	"github.com/lcadb/lcadb/query"
)

// edit runs one call on a vertex that must exist.
func (b *Batch) edit(name string, f func(*draft.Draft, draft.Node) error) error {
	return b.change(func(d *draft.Draft) error {
		n, err := find(d, name)
		if err != nil {
			return err
		}
		return f(d, n)
	})
}

func find(d *draft.Draft, name string) (draft.Node, error) {
	n := d.Find(name)
	if n == draft.NoNode {
		return n, &query.UnknownError{Name: name}
	}
	return n, nil
}

// Set replaces the record of a vertex: unlike with [Batch.Put], the parents,
// aliases and other fields that r leaves out are removed. Its children stay.
// Missing vertices are created.
func (b *Batch) Set(r index.Record) error {
	return b.change(func(d *draft.Draft) error {
		if err := r.Check(); err != nil {
			return err
		}
		return d.Apply(&record.Change{Record: r})
	})
}

// Unlink removes the edge from parent to child, with any parallel ones. It returns
// [ErrInvalid] if there is none.
func (b *Batch) Unlink(parent, child string) error {
	return b.edit(parent, func(d *draft.Draft, p draft.Node) error {
		c, err := find(d, child)
		if err != nil {
			return err
		}
		found := d.Unlink(p, c)
		if !found {
			return fmt.Errorf("%w: %q is not a parent of %q", ErrInvalid, parent, child)
		}
		return nil
	})
}

// Remove removes a vertex. Its children stay, and lose that parent.
func (b *Batch) Remove(name string) error {
	return b.edit(name, func(d *draft.Draft, n draft.Node) error {
		d.Remove(n)
		return nil
	})
}

// SetLabel changes the label of a vertex. An empty label removes it.
func (b *Batch) SetLabel(name, label string) error {
	if err := index.CheckText("label", label); err != nil && label != "" {
		return err
	}
	return b.edit(name, func(d *draft.Draft, n draft.Node) error {
		d.SetLabel(n, label)
		return nil
	})
}

// AddAlias gives a vertex another name, taking it from any vertex that had it.
func (b *Batch) AddAlias(name, alias string) error {
	if err := index.CheckText("alias", alias); err != nil {
		return err
	}
	return b.edit(name, func(d *draft.Draft, n draft.Node) error {
		d.SetAlias(alias, n)
		return nil
	})
}

// RemoveAlias removes an alias. It returns [ErrUnknownVertex] if no vertex has it.
func (b *Batch) RemoveAlias(alias string) error {
	return b.change(func(d *draft.Draft) error {
		if d.AliasOwner(alias) == draft.NoNode {
			return &query.UnknownError{Name: alias}
		}
		d.SetAlias(alias, draft.NoNode)
		return nil
	})
}
