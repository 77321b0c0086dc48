package db_test

import (
	"errors"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

func TestAppendOptions(t *testing.T) {
	stored := index.Record{Name: "x/c", Label: "C", Aliases: []string{"x/tip", "y/tip"}, Parents: []index.Link{{Parent: "x/a"}}}
	for name, c := range map[string]struct {
		opts             db.AppendOptions
		parents, aliases string
	}{
		"another name": {db.AppendOptions{}, "x/a", "x/tip y/tip"},
		"adding":       {db.AppendOptions{Prefix: "x/"}, "x/a x/b x/d", "x/tip y/tip"},
		"updating":     {db.AppendOptions{Prefix: "x/", Update: true}, "x/b x/d", "x/tip y/tip"},
		"pruning":      {db.AppendOptions{Prefix: "x/", Prune: true}, "x/a x/b x/d", "y/tip"},
	} {
		t.Run(name, func(t *testing.T) {
			want := index.Record{Name: stored.Name, Label: stored.Label, Aliases: strings.Fields(c.aliases)}
			for _, parent := range strings.Fields(c.parents) {
				want.Parents = append(want.Parents, index.Link{Parent: parent})
			}
			got := recordAfterAppend(t, stored, &c.opts, "b c", "d c")
			if !reflect.DeepEqual(got, want) {
				t.Errorf("got %+v, want %+v", got, want)
			}
		})
	}
}

// recordAfterAppend stores a record, appends texts of edges in one batch, and
// returns what the record has become.
func recordAfterAppend(t *testing.T, rec index.Record, opts *db.AppendOptions, texts ...string) index.Record {
	t.Helper()
	d, err := db.Open(filepath.Join(t.TempDir(), "g.lcadb"), nil)
	if err != nil {
		t.Fatal(err)
	}
	err = errors.Join(
		d.Update(func(b *db.Batch) error { return b.Put(rec) }),
		d.Update(func(b *db.Batch) (err error) {
			for _, text := range texts {
				err = errors.Join(err, b.Append(source.Stream("g.edges", strings.NewReader(text), nil), opts))
			}
			return err
		}),
		d.View(func(v *query.View) error {
			id, err := v.Lookup(rec.Name)
			if err == nil {
				rec, err = v.Record(id)
			}
			return err
		}),
		d.Close())
	if err != nil {
		t.Fatal(err)
	}
	return rec
}

func TestFailedAppendFailsTheBatch(t *testing.T) {
	d := newLiveDB(t, build.Options{})
	text := "a b\nb " + strings.Repeat("c", index.MaxName+1)
	err := d.Update(func(b *db.Batch) error {
		wantError(t, b.Append(source.Stream("g.edges", strings.NewReader(text), nil), nil), db.ErrLimit)
		wantError(t, b.Add("later"), db.ErrLimit)
		return nil
	})
	wantError(t, err, db.ErrLimit)
	if info := dbtest.Info(t, d.DB); info.Vertices != 0 {
		t.Errorf("%d vertices were stored", info.Vertices)
	}
}
