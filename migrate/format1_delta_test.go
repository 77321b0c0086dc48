package migrate_test

import (
	"bytes"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/migrate"
)

func TestDeltaUpgradesFormat1AndContinuesItsLog(t *testing.T) {
	writer := dbtest.Open(t, unpack(t, "family"), nil)
	since := dbtest.Info(t, writer).Generation
	dbtest.Must(t, writer.Update(func(b *db.Batch) error { return b.Add("new") }))
	var delta bytes.Buffer
	dbtest.Must(t, writer.Delta(t.Context(), &delta, since))

	path := unpack(t, "family")
	info, err := db.Restore(t.Context(), path, &delta, &db.RestoreOptions{Force: true})
	if err != nil || info.Format != migrate.Current || info.Digest != dbtest.Info(t, writer).Digest {
		t.Fatalf("got %+v, %v", info, err)
	}
	var want, got bytes.Buffer
	dbtest.Must(t, writer.Delta(t.Context(), &want, 1))
	dbtest.Must(t, dbtest.Open(t, path, nil).Delta(t.Context(), &got, 1))
	if !bytes.Equal(got.Bytes(), want.Bytes()) {
		t.Error("the replica's log differs from the writer's")
	}
}
