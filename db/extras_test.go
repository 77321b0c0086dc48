package db_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

func TestAttributesPastTheirLimitChangeNothing(t *testing.T) {
	d := dbtest.Open(t, filepath.Join(t.TempDir(), "x.lcadb"), nil)
	value := strings.Repeat("x", index.MaxName)
	accepted := 0
	wantError(t, d.Update(func(b *db.Batch) error {
		for {
			attribute := index.Attribute{Key: fmt.Sprint("key", accepted), Value: value}
			parent := index.Link{Parent: fmt.Sprint("parent", accepted)}
			err := b.Put(index.Record{Name: "a", Attributes: []index.Attribute{attribute}, Parents: []index.Link{parent}})
			if err != nil {
				wantError(t, err, db.ErrLimit)
				return nil
			}
			accepted++
		}
	}), nil)
	if want := index.MaxAttributes/index.MaxName - 1; accepted != want || dbtest.Info(t, d).Edges != want {
		t.Errorf("%d attributes and %d edges were stored, want %d", accepted, dbtest.Info(t, d).Edges, want)
	}
	_, err := d.Check(t.Context())
	wantError(t, err, nil)
}

func TestManyLinksToOneVertex(t *testing.T) {
	corpus.SkipIfShort(t)
	const members, batches = 300, 10
	d := dbtest.Open(t, filepath.Join(t.TempDir(), "x.lcadb"), nil)
	wantLinks := func(want int) {
		t.Helper()
		dbtest.View(t, d, func(v *query.View) error {
			club, lookupErr := v.Lookup("club")
			links, err := v.LinksTo(club)
			if len(links) != want {
				t.Errorf("%d links lead to the club, want %d", len(links), want)
			}
			return errors.Join(lookupErr, err)
		})
		_, err := d.Check(t.Context())
		wantError(t, err, nil)
	}
	for batch := range batches { // the table grows several times
		wantError(t, d.Update(func(b *db.Batch) (err error) {
			for i := range members {
				err = errors.Join(err, b.AddLink(fmt.Sprint(batch, "-", i), "member", "club"))
			}
			return err
		}), nil)
		wantLinks((batch + 1) * members)
	}
	wantError(t, d.Update(func(b *db.Batch) error {
		return errors.Join(b.Remove("club"), b.AddLink("0-0", "founder", "club"))
	}), nil)
	wantLinks(1)
}
