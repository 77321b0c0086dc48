package db_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

// inGoroutine runs f in a goroutine that may panic or exit, and reports if f succeeded.
func inGoroutine(f func() error) (succeeded bool) {
	var wg sync.WaitGroup
	wg.Go(func() {
		defer func() { _ = recover() }()
		succeeded = f() == nil
	})
	wg.Wait()
	return succeeded
}

func TestAbandonedUpdateStoresNothing(t *testing.T) {
	ways := map[string]func(cancel func()) error{
		"error":  func(func()) error { return errors.New("no") },
		"panic":  func(func()) error { panic("no") },
		"Goexit": func(func()) error { runtime.Goexit(); return nil },
		"cancel": func(cancel func()) error { cancel(); return nil },
	}
	d, path := dbtest.Numbered(t, dbtest.SmallEntry)
	for _, n := range []int{dbtest.SmallEntry, dbtest.LargeEntry} {
		before := bytesOf(t, path)
		for name, abandon := range ways {
			ctx, cancel := context.WithCancel(t.Context())
			if inGoroutine(func() error {
				return d.UpdateContext(ctx, func(b *db.Batch) error { return errors.Join(dbtest.Entry(n)(b), abandon(cancel)) })
			}) {
				t.Fatalf("%s: the update succeeded", name)
			}
			cancel()
			dbtest.Entries(t, d, n, n)
			wantOnlyFile(t, path, before)
		}
		wantError(t, d.Update(dbtest.Entry(n)), nil)
	}
	before := bytesOf(t, path)
	for _, name := range []string{"panic", "Goexit", "cancel"} {
		ctx, cancel := context.WithCancel(t.Context())
		ctx = db.WithProgress(ctx, func(string, int64, int64) { _ = ways[name](cancel) })
		if inGoroutine(func() error { return d.Compact(ctx, nil) }) {
			t.Fatalf("%s: the compaction succeeded", name)
		}
		wantOnlyFile(t, path, before)
	}
	wantError(t, d.Compact(t.Context(), nil), nil)
}

func TestConcurrentViewsBesideAWriter(t *testing.T) {
	corpus.SkipIfShort(t)
	const entries = 24
	d, _ := dbtest.Numbered(t, 1)
	var acknowledged atomic.Uint64
	group, ctx := errgroup.WithContext(t.Context())
	shared := func(v *query.View) error {
		var sharers errgroup.Group
		for range 2 {
			sharers.Go(func() error { return dbtest.CheckNumbered(v) })
		}
		return sharers.Wait()
	}
	for range 4 {
		group.Go(func() (err error) {
			for least := uint64(0); err == nil && ctx.Err() == nil && least < entries; {
				least = acknowledged.Load()
				err = d.View(func(v *query.View) error {
					if v.Generation() < least {
						return fmt.Errorf("a view of generation %d after commit %d", v.Generation(), least)
					}
					return shared(v)
				})
			}
			return err
		})
	}
	group.Go(func() (err error) {
		for n := 1; err == nil && n < entries; n++ {
			err = d.Update(dbtest.Entry(n))
			if err == nil && n%6 == 0 {
				err = d.Compact(ctx, nil)
			}
			acknowledged.Store(uint64(n + 1))
		}
		return err
	})
	wantError(t, d.View(func(first *query.View) error {
		return errors.Join(group.Wait(), dbtest.CheckNumbered(first))
	}), nil)
	dbtest.Entries(t, d, entries, entries)
}

func TestNestedCallsFail(t *testing.T) {
	d, _ := dbtest.Numbered(t, 1)
	other, _ := dbtest.Numbered(t, 0)
	nested := func(n int) error {
		wantError(t, d.Update(dbtest.Entry(1)), db.ErrNested)
		wantError(t, d.Compact(t.Context(), nil), db.ErrNested)
		wantError(t, d.Close(), db.ErrNested)
		dbtest.Entries(t, d, 1, 1)
		return other.Update(dbtest.Entry(n))
	}
	wantError(t, d.View(func(*query.View) error { return nested(0) }), nil)
	wantError(t, d.Update(func(*db.Batch) error { return nested(1) }), nil)
	dbtest.Entries(t, other, 2, 2)
}

func TestUsePastTheEnd(t *testing.T) {
	d, _ := dbtest.Numbered(t, 2)
	var view *query.View
	var batch *db.Batch
	var id query.ID
	wantError(t, d.View(func(v *query.View) (err error) {
		view = v
		id, err = v.Lookup("leaf1")
		return err
	}), nil)
	wantError(t, d.Update(func(b *db.Batch) error { batch = b; return dbtest.Entry(2)(b) }), nil)
	wantError(t, batch.Add("late"), db.ErrClosed)
	for range 2 {
		if d.View(func(v *query.View) error { _, err := v.Name(id); return err }) == nil {
			t.Error("a retired id still has a name")
		}
		wantError(t, d.Compact(t.Context(), nil), nil)
	}
	wantError(t, errors.Join(d.Close(), d.Close()), nil)
	_, viewErr := view.Name(id)
	_, infoErr := d.Info()
	for _, err := range []error{viewErr, infoErr, d.View(dbtest.CheckNumbered), d.Update(dbtest.Entry(3)), d.Compact(t.Context(), nil)} {
		wantError(t, err, db.ErrClosed)
	}
}

func TestOneReplacementAtATime(t *testing.T) {
	corpus.SkipIfShort(t)
	t.Parallel() // it waits for a lock
	d, path := dbtest.Numbered(t, 2)
	wantError(t, d.Close(), nil)
	var once sync.Once
	var second, writer error
	_, err := db.Compact(db.WithProgress(t.Context(), func(string, int64, int64) {
		once.Do(func() {
			_, second = db.Compact(t.Context(), path, nil)
			_, writer = db.Open(path, nil)
		})
	}), path, nil)
	wantError(t, err, nil)
	wantError(t, second, db.ErrLocked)
	wantError(t, writer, db.ErrLocked)
}

// A writer on a replaced file would lose its entry, or fail to commit it.
func TestConcurrentOpenAndReplacement(t *testing.T) {
	const entries = dbtest.LargeEntry
	d, path := dbtest.Numbered(t, 1)
	wantError(t, d.Close(), nil)
	for n := 1; n < entries; n++ {
		var group errgroup.Group
		for range 2 {
			group.Go(func() error {
				if _, err := db.Compact(t.Context(), path, nil); !errors.Is(err, db.ErrLocked) {
					return err
				}
				return nil
			})
		}
		runtime.Gosched()
		d, err := db.Open(path, nil)
		for errors.Is(err, db.ErrLocked) {
			d, err = db.Open(path, nil)
		}
		wantError(t, err, nil)
		wantError(t, errors.Join(d.Update(dbtest.Entry(n)), d.Close(), group.Wait()), nil)
	}
	dbtest.Entries(t, dbtest.Open(t, path, nil), entries, entries)
}
