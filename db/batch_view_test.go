package db_test

import (
	"context"
	"errors"
	"strconv"
	"sync"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

// Each update names its vertex by the number that it read, so two that read the
// same state would add one vertex between them.
func TestBatchReadsAndWritesInOneStep(t *testing.T) {
	d, _ := dbtest.Numbered(t, 2)
	before := dbtest.Info(t, d).Vertices
	const writers = 8
	var running sync.WaitGroup
	for range writers {
		running.Go(func() {
			err := d.Update(func(b *db.Batch) error {
				return b.View(func(v *query.View) error { return b.Add(strconv.Itoa(v.Len())) })
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
	running.Wait()
	if added := dbtest.Info(t, d).Vertices - before; added != writers {
		t.Errorf("%d updates added %d vertices", writers, added)
	}
}

func TestBatchViewShowsNoChangeOfTheBatch(t *testing.T) {
	d, _ := dbtest.Numbered(t, 2)
	var batch *db.Batch
	var view *query.View
	wantError(t, d.Update(func(b *db.Batch) error {
		batch = b
		wantError(t, errors.Join(b.Add("new"), b.Remove("leaf1")), nil)
		return b.View(func(v *query.View) error {
			view = v
			_, err := v.Lookup("new")
			wantError(t, err, db.ErrUnknownVertex)
			wantError(t, d.Update(dbtest.Entry(2)), db.ErrNested)
			_, err = v.Lookup("leaf1")
			return err
		})
	}), nil)
	_, err := view.Lookup("leaf1")
	wantError(t, err, db.ErrClosed)
	wantError(t, batch.View(dbtest.CheckNumbered), db.ErrClosed)
}

func TestBatchViewStopsWithTheUpdate(t *testing.T) {
	d, _ := dbtest.Numbered(t, 2)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := d.UpdateContext(ctx, func(b *db.Batch) error {
		return b.View(func(v *query.View) error {
			cancel()
			_, err := v.Lookup("leaf1")
			wantError(t, err, context.Canceled)
			return nil
		})
	})
	wantError(t, err, context.Canceled)
}
