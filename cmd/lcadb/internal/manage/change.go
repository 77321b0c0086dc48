package manage

import (
	"errors"
	"slices"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/query"
)

// change stores one batch in an existing database, and reports what changed. It
// holds the write lock throughout, so the report has no other process's change
// in it.
func change(a *frame.App, path string, fill func(*db.Batch) error) error {
	return changeWith(a, path, func(d *db.DB, _ *db.Info) error { return d.UpdateContext(a.Ctx, fill) })
}

// changeWith is change for a function that makes its own batch, and is told what the
// database was like before.
func changeWith(a *frame.App, path string, update func(d *db.DB, before *db.Info) error) error {
	return a.WithWriter(path, func(d *db.DB) error {
		before, err := d.Info()
		if err != nil {
			return err
		}
		if err := update(d, &before); err != nil {
			return suggestName(d, err)
		}
		after, err := d.Info()
		if err != nil {
			return err
		}
		noteUpgrade(a, path, before.Format, after.Format)
		if after.Generation == before.Generation {
			a.Log.Printf("%s is unchanged: %s", path, counts(&after))
		} else {
			a.Log.Printf("changed %s: %s (%+d, %+d), generation %d", path, counts(&after),
				after.Vertices-before.Vertices, after.Edges-before.Edges, after.Generation)
		}
		if a.Out.JSON {
			printInfo(a.Out, &after)
		}
		return nil
	})
}

// exactNames reads GEDCOM's @I3@ as I3, if only that is the name of a vertex.
func exactNames(b *db.Batch, typed []string) ([]string, error) {
	names := slices.Clone(typed)
	err := b.View(func(v *query.View) error {
		for i, name := range names {
			if len(name) < len("@x@") || name[0] != '@' || name[len(name)-1] != '@' {
				continue
			}
			bare := name[1 : len(name)-1]
			_, wholeErr := v.Lookup(name)
			_, bareErr := v.Lookup(bare)
			if frame.IsUnknown(wholeErr) && bareErr == nil {
				names[i] = bare
			}
		}
		return nil
	})
	return names, err
}

// suggestName improves an error about an unknown name. An edit takes only exact
// names, so it suggests the vertex that a query would have found by alias, label
// or prefix, or else the names that are spelled alike.
func suggestName(d *db.DB, failure error) error {
	var unknown *query.UnknownError
	if !errors.As(failure, &unknown) {
		return failure
	}
	err := d.View(func(v *query.View) error {
		id, err := v.Resolve(unknown.Name)
		if err != nil {
			return err
		}
		name, err := v.Name(id)
		if err != nil {
			return err
		}
		return &query.UnknownError{Name: unknown.Name, Near: []string{name}}
	})
	if !errors.Is(err, db.ErrUnknownVertex) {
		err = failure
	}
	return frame.Usagef("%w (an edit takes exact names; nothing was changed)", err)
}
