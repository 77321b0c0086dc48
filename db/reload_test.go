package db_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

func wantReload(tb testing.TB, d *db.DB, want bool) {
	tb.Helper()
	got, err := d.Reload()
	if got != want || err != nil {
		tb.Fatalf("Reload is %v, %v; want %v", got, err, want)
	}
}

func TestReloadUnderQueries(t *testing.T) {
	corpus.SkipIfShort(t)
	writer, _ := dbtest.Numbered(t, 1)
	path := newReplica(t, writer)
	d := dbtest.Open(t, path, &db.Options{ReadOnly: true})
	wantReload(t, writer, false)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var readers errgroup.Group
	for range 2 {
		readers.Go(func() (err error) {
			for err == nil && ctx.Err() == nil {
				err = d.View(dbtest.CheckNumbered)
			}
			return err
		})
	}
	dbtest.View(t, d, func(first *query.View) error {
		for n := 1; n < 7; n++ {
			dbtest.Must(t, writer.Update(dbtest.Entry(n)))
			dbtest.Must(t, restoreTo(path, deltaOf(t, writer, uint64(n)), false))
			dbtest.Entries(t, d, n, n)
			wantReload(t, d, true)
			wantReload(t, d, false)
			dbtest.Entries(t, d, n+1, n+1)
		}
		return dbtest.CheckNumbered(first)
	})
	stop()
	dbtest.Must(t, errors.Join(readers.Wait(), d.Close()))
	_, err := d.Reload()
	wantRefusal(t, err, db.ErrClosed, "database")
}

func TestReloadKeepsServing(t *testing.T) {
	t.Parallel() // it waits for a lock
	writer, _ := dbtest.Numbered(t, 2)
	path := newReplica(t, writer)
	d := dbtest.Open(t, path, &db.Options{ReadOnly: true})
	keeps := func(class error) {
		t.Helper()
		if reloaded, err := d.Reload(); reloaded || !errors.Is(err, class) {
			t.Fatalf("Reload is %v, %v; want %v", reloaded, err, class)
		}
		dbtest.Entries(t, d, 2, 2)
	}
	aside := path + "-old"
	dbtest.Must(t, os.Rename(path, aside))
	keeps(fs.ErrNotExist)

	dbtest.Must(t, writer.Update(dbtest.Entry(2)))
	next, err := os.ReadFile(newReplica(t, writer))
	dbtest.Must(t, err)
	dbtest.Must(t, os.WriteFile(path, bytes.ReplaceAll(next, []byte("trunk2"), []byte("trunk9")), 0o600))
	keeps(db.ErrCorrupt)

	dbtest.Must(t, os.WriteFile(path, next, 0o600))
	wantReload(t, d, true)
	dbtest.Entries(t, d, 3, 3)
}

// A writer ships a snapshot and then a delta, and a reader follows without
// closing. A server would call Reload on a timer or a signal.
func ExampleDB_Reload() {
	check := func(err error) {
		if err != nil {
			log.Panic(err)
		}
	}
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "example")
	check(err)
	defer func() { check(os.RemoveAll(dir)) }()
	replica := filepath.Join(dir, "replica.lcadb")

	writer, err := db.Open(filepath.Join(dir, "writer.lcadb"), nil)
	check(err)
	defer writer.Close()
	check(writer.Update(func(b *db.Batch) error { return b.Add("main", "root") }))

	var wire bytes.Buffer
	check(writer.Snapshot(ctx, &wire))
	shipped, err := db.Restore(ctx, replica, &wire, nil)
	check(err)
	reader, err := db.Open(replica, &db.Options{ReadOnly: true})
	check(err)
	defer reader.Close()

	check(writer.Update(func(b *db.Batch) error { return b.Add("topic", "root") }))
	check(writer.Delta(ctx, &wire, shipped.Generation))
	_, err = db.Restore(ctx, replica, &wire, nil)
	check(err)

	check(reader.View(func(v *query.View) error {
		reloaded, err := reader.Reload()
		fmt.Println("reloaded:", reloaded)
		fmt.Println("the view in flight has", v.Len(), "vertices")
		return err
	}))
	check(reader.View(func(v *query.View) error {
		fmt.Println("the next view has", v.Len())
		return nil
	}))
	// Output:
	// reloaded: true
	// the view in flight has 2 vertices
	// the next view has 3
}
