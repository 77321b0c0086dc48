package dbtest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/query"
)

// Check returns the first way in which d differs from the model: in a record,
// in where an alias leads, in an answer, or in the digest and counts of a fresh
// build. The oracle knows no cycles, so a model that has one is compared with
// the answers of the fresh build.
func (m Model) Check(tb testing.TB, d *db.DB) error {
	tb.Helper()
	info := Info(tb, d)
	return m.build(tb.Context(), filepath.Join(tb.TempDir(), "fresh.lcadb"), info.Index.Condense, func(fresh *layout.Reader) error {
		return d.View(func(v *query.View) error {
			if err := cmp.Or(m.checkRecords(v), m.checkExtras(v)); err != nil {
				return err
			}
			const summary = "%d vertices, %d edges, depth %d, digest %s"
			got := fmt.Sprintf(summary, info.Vertices, info.Edges, info.Depth, info.Digest)
			if want := fmt.Sprintf(summary, fresh.Vertices, fresh.Edges, fresh.MaxDepth(), fresh.Digest); got != want {
				return fmt.Errorf("%s; a fresh build has %s", got, want)
			}
			if g, err := m.Graph(); err == nil {
				return Compare(v, g)
			}
			return query.Run(tb.Context(), fresh, func() {}, func(want *query.View) error { return sameAnswers(v, want, m.Names()) })
		})
	})
}

// build calls f with a bulk build of the model, which never waits for the disk.
func (m Model) build(ctx context.Context, path string, condense bool, f func(*layout.Reader) error) error {
	d := draft.New(layout.Identity{Settings: layout.Settings{Tables: int64(build.Off), Condense: condense}})
	for _, name := range m.Names() {
		r := m[name]
		if _, err := d.Put(&r, 0); err != nil {
			return err
		}
	}
	out, err := boltfile.Replace(ctx, path, 0)
	if err != nil {
		return err
	}
	defer out.Close()
	if err := build.Rewrite(ctx, d, out); err != nil {
		return err
	}
	return read(out.Begin, f)
}

func read(begin func() (*boltfile.Tx, error), f func(*layout.Reader) error) error {
	tx, err := begin()
	if err != nil {
		return err
	}
	defer tx.End()
	r, err := layout.NewReader(tx)
	if err != nil {
		return err
	}
	return f(r)
}

func (m Model) checkRecords(v *query.View) error {
	if v.Len() != len(m) {
		return fmt.Errorf("%d vertices, want %d", v.Len(), len(m))
	}
	for _, name := range m.Names() {
		id, lookupErr := v.Lookup(name)
		got, err := v.Record(id)
		if err := errors.Join(lookupErr, err); err != nil {
			return err
		}
		slices.SortFunc(got.Parents, compareLinks)
		if !sameRecord(got, m[name]) {
			return fmt.Errorf("record %+v, want %+v", got, m[name])
		}
		for _, alias := range got.Aliases {
			owner, err := v.Resolve(alias)
			var replaced *query.ReplacedError
			if errors.As(err, &replaced) && replaced.Name == name && len(got.Parents) == 0 && len(got.ReplacedBy) > 0 {
				continue
			}
			if !m.has(alias) && owner != id {
				return errors.Join(fmt.Errorf("the alias %q does not lead to %q", alias, name), err)
			}
		}
	}
	return nil
}

// sameAnswers compares two views on a few pairs for each name.
func sameAnswers(got, want *query.View, names []string) error {
	for i, a := range names {
		for step := 1; step <= len(names); step *= 3 {
			b := names[(i+step)%len(names)]
			x, gotErr := answers(got, a, b)
			y, wantErr := answers(want, a, b)
			if err := errors.Join(gotErr, wantErr); err != nil || x != y {
				return errors.Join(err, fmt.Errorf("%s and %s: %s; a fresh build has %s", a, b, x, y))
			}
		}
	}
	return nil
}

func answers(v *query.View, a, b string) (string, error) {
	x, xErr := v.Lookup(a)
	y, yErr := v.Lookup(b)
	depth, depthErr := v.Depth(x)
	above, aboveErr := v.IsAncestor(x, y)
	lca, lcaErr := v.LCA(x, y)
	var name string
	if lca != query.None {
		name, lcaErr = v.Name(lca)
	}
	text := fmt.Sprintf("depth %d, ancestor %t, LCA %q", depth, above, name)
	return text, errors.Join(xErr, yErr, depthErr, aboveErr, lcaErr)
}

// Inspect calls f with the stored form of d, whose file is at path. It reads a
// copy, since a writer excludes other handles.
func Inspect(tb testing.TB, d *db.DB, path string, f func(*layout.Reader)) {
	tb.Helper()
	must := func(err error) {
		tb.Helper()
		if err != nil {
			tb.Fatalf("inspect: %v", err)
		}
	}
	from, err := os.Open(path)
	must(err)
	defer from.Close()
	to, err := os.CreateTemp(tb.TempDir(), "")
	must(err)
	defer func() { must(os.Remove(to.Name())) }()
	_, err = io.Copy(to, io.LimitReader(from, Info(tb, d).Bytes))
	must(errors.Join(err, to.Close()))
	file, err := boltfile.Open(tb.Context(), to.Name(), 0)
	must(err)
	defer file.Close()
	must(read(file.Begin, func(r *layout.Reader) error {
		f(r)
		return nil
	}))
}
