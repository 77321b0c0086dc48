package db_test

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"testing"
	"time"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

func TestDeltaByReplacement(t *testing.T) {
	writer, _ := dbtest.Numbered(t, 1)
	path := newReplica(t, writer)
	dbtest.Must(t, writer.Update(dbtest.Entry(1)))
	for _, since := range []uint64{1, 2} { // the second delta is empty
		info, err := db.ReplaceWithDelta(t.Context(), path, bytes.NewReader(deltaOf(t, writer, since)))
		if err != nil || info.Generation != 2 {
			t.Fatalf("since %d: got %+v, %v", since, info, err)
		}
		wantSoundReplica(t, writer, path)
	}
	withReader(t, path, func(d *db.DB) { deltaOf(t, d, 1) })
	for _, file := range []string{path, path + "-missing"} {
		_, err := db.ReplaceWithDelta(t.Context(), file, bytes.NewReader(deltaOf(t, writer, 1)))
		wantRefusal(t, err, db.ErrWrongBase, "it needs generation 1")
	}
}

func TestSlowStreamHoldsNobodyUp(t *testing.T) {
	writer, _ := dbtest.Numbered(t, dbtest.LargeEntry)
	path := newReplica(t, writer)
	dbtest.Must(t, writer.Update(dbtest.Entry(dbtest.LargeEntry)))
	for _, stream := range [][]byte{deltaOf(t, writer, dbtest.LargeEntry), snapshotOf(t, writer)} {
		compacted := false
		// The stream stalls before its end, until another writer has had its turn.
		stall := readerFunc(func([]byte) (int, error) {
			_, err := db.Compact(t.Context(), path, nil)
			dbtest.Must(t, err)
			compacted = true
			return 0, io.EOF
		})
		_, err := db.Restore(t.Context(), path, io.MultiReader(bytes.NewReader(stream), stall), nil)
		if err != nil || !compacted {
			t.Fatalf("got %v; compacted: %t", err, compacted)
		}
		wantSoundReplica(t, writer, path)
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestDeltaBesideOtherHandles(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("readers cannot work beside a writer here")
	}
	writer, _ := dbtest.Numbered(t, 1)
	path := newReplica(t, writer)
	fixed := dbtest.Open(t, path, &db.Options{ReadOnly: true})
	shared := dbtest.Open(t, path, &db.Options{Shared: true})
	for n := 1; n < 5; n++ {
		dbtest.Must(t, writer.Update(dbtest.Entry(n)))
		if inPlace := restoresInPlace(t, path, deltaOf(t, writer, uint64(n))); n == 1 && !inPlace {
			t.Error("the readers kept a delta from going in place")
		}
		dbtest.Entries(t, shared, n+1, n+1)
		dbtest.Entries(t, fixed, 1, 1)
	}

	dbtest.Must(t, writer.Update(dbtest.Entry(5)))
	delta := deltaOf(t, writer, 5)
	holder := dbtest.Open(t, path, nil)
	_, err := db.Restore(t.Context(), path, bytes.NewReader(delta), &db.RestoreOptions{Wait: -1})
	if !errors.Is(err, db.ErrLocked) {
		t.Fatalf("beside a writer: %v", err)
	}
	ctx := db.WithProgress(t.Context(), func(stage string, _, _ int64) {
		if stage == db.WaitingStage {
			dbtest.Must(t, holder.Close())
		}
	})
	_, err = db.Restore(ctx, path, bytes.NewReader(delta), &db.RestoreOptions{Wait: time.Minute})
	dbtest.Must(t, err)
	dbtest.Entries(t, shared, 6, 6)
}
