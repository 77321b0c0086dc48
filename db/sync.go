package db

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/record"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// SyncOptions say how to make a database equal to its sources. Nil means the defaults.
type SyncOptions struct {
	// Prefix goes before every name and alias of the sources, and only the vertices
	// whose names begin with it are made equal to them. The others lose only their
	// edges and links to what is removed, and any alias that the sources give.
	Prefix string
	// DryRun reports what would change. It takes no write lock and writes nothing,
	// so a read-only handle will do.
	DryRun bool
	// Seen, if set, is called with each entry as its source gives it. It must not
	// keep the entry.
	Seen func(*source.Source, *source.Entry)
}

// A SyncReport is what [DB.SyncTo] changed, or would change.
type SyncReport struct {
	// Removed has the names of the vertices that go, sorted.
	Removed []string
	// Added counts the new vertices, and Changed those that stay with another record.
	Added, Changed int
	// An edge that gets another weight counts as removed and as added.
	AddedEdges, RemovedEdges int
}

// SyncTo makes the graph equal to what [Build] would make of the sources, in one
// batch. Whatever they no longer give is removed: vertices, edges, labels, aliases,
// attributes and links. The database keeps its settings.
//
// It reads the sources in full and holds their graph in memory, before it waits for
// its turn to write. Only the vertices that differ are stored and logged, so the
// next delta is small, and equal graphs make no commit. After an error nothing has
// changed. In all else it is like [DB.UpdateContext].
func (d *DB) SyncTo(ctx context.Context, opts *SyncOptions, sources ...*source.Source) (SyncReport, error) {
	if opts == nil {
		opts = new(SyncOptions)
	}
	wanted, err := d.readWanted(ctx, opts, sources)
	if err != nil {
		return SyncReport{}, err
	}
	var report SyncReport
	prepare := func(changes *draft.Draft) error {
		if err := makeEqual(ctx, changes, wanted, opts.Prefix); err != nil {
			return err
		}
		report = reportOn(changes)
		return nil
	}
	if opts.DryRun {
		err = d.read(func(r *layout.Reader) error { return prepare(draft.Over(r)) })
	} else {
		err = d.UpdateContext(ctx, func(b *Batch) error { return b.change(prepare) })
	}
	if err != nil {
		return SyncReport{}, err
	}
	return report, nil
}

// readWanted reads the sources as a build does, and refuses the cycles that one would.
func (d *DB) readWanted(ctx context.Context, opts *SyncOptions, sources []*source.Source) (*draft.Draft, error) {
	if len(sources) == 0 {
		return nil, fmt.Errorf("%w: there is no source to be made equal to", ErrInvalid)
	}
	info, err := d.Info()
	if err != nil {
		return nil, err
	}
	wanted := draft.New(layout.Identity{Settings: settingsOf(info.Index)})
	for _, src := range sources {
		l := loader{draft: wanted, src: src}
		l.Prefix = opts.Prefix
		if opts.Seen != nil {
			l.Seen = func(e *source.Entry) { opts.Seen(src, e) }
		}
		if err := l.load(ctx); err != nil {
			return nil, err
		}
	}
	// Only this draft knows the lines of the edges.
	return wanted, build.Cycles(ctx, wanted)
}

// makeEqual changes a new draft so that its vertices under prefix are those of wanted.
// It loads only the ones that differ, and the neighbours that those affect.
func makeEqual(ctx context.Context, changes, wanted *draft.Draft, prefix string) error {
	stored := changes.Base()
	isStored := make([]bool, wanted.Len()) // just as it is wanted
	var have index.Record
	var want draft.Vertex
	for p := range stored.Live {
		if err := progress.Step(ctx, "comparing", int(p), int(stored.Count())); err != nil {
			return err
		}
		name := string(stored.Name(p))
		if !strings.HasPrefix(name, prefix) {
			continue
		}
		n := wanted.Find(name)
		if n == draft.NoNode {
			changes.Remove(changes.At(p))
			continue
		}
		stored.Record(p, &have)
		wanted.Read(&want, n)
		isStored[n] = sameRecord(have, want.Record)
	}

	// A record that is as wanted names nothing that was removed, and has no alias that
	// another is about to take, so none of this disturbs it.
	for n := range wanted.Len() {
		if err := progress.Step(ctx, "changing", int(n), len(isStored)); err != nil {
			return err
		}
		if isStored[n] {
			continue
		}
		wanted.Read(&want, n)
		if err := changes.Apply(&record.Change{Record: want.Record}); err != nil {
			return err
		}
	}
	return nil
}

// sameRecord reports whether two records are equal, even in the order of their parents.
func sameRecord(a, b index.Record) bool {
	if !slices.Equal(a.Parents, b.Parents) {
		return false
	}
	a.Parents = nil
	b.Parents = nil
	return a.Digest() == b.Digest() // which covers every other field
}

// reportOn describes a draft, which must not be changed afterwards.
func reportOn(changes *draft.Draft) SyncReport {
	diff := changes.Diff()
	report := SyncReport{Added: len(diff.Added), Changed: len(diff.Relinked) + len(diff.Amended)}
	for _, n := range diff.Removed {
		report.Removed = append(report.Removed, strings.Clone(changes.Name(n)))
	}
	slices.Sort(report.Removed)

	var before index.Record
	var after draft.Vertex
	for n := range diff.Changed {
		before.Parents = before.Parents[:0]
		if p := changes.Stored(n); p != layout.NoPos {
			changes.Base().Record(p, &before)
		}
		changes.Read(&after, n)
		inEither := draft.Distinct(slices.Concat(before.Parents, after.Parents), func(l index.Link) index.Link { return l })
		report.AddedEdges += len(inEither) - len(before.Parents)
		report.RemovedEdges += len(inEither) - len(after.Parents)
	}
	return report
}
