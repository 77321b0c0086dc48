package migrate_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

func TestMigrationComparesDigests(t *testing.T) {
	path := unpack(t, "taxonomy")
	_, err := db.Migrate(t.Context(), path, nil)
	dbtest.Must(t, err)
	dbtest.Forge(t, path, func(w *layout.Writer) { w.Digest[0]++ })
	before := read(t, path)
	_, err = db.Migrate(t.Context(), path, &db.MigrateOptions{Rewrite: true})
	if !errors.Is(err, db.ErrCorrupt) {
		t.Errorf("got %v, want ErrCorrupt", err)
	}
	if !bytes.Equal(read(t, path), before) {
		t.Error("the file was changed")
	}
}

// Repair also writes a file afresh, and must not give a graph a new digest.
func TestRepairRefusesAWrongDigest(t *testing.T) {
	path := unpack(t, "taxonomy")
	_, err := db.Migrate(t.Context(), path, nil)
	dbtest.Must(t, err)
	dbtest.Forge(t, path, func(w *layout.Writer) { w.Digest[0]++ })
	report, err := db.Repair(t.Context(), path)
	if !errors.Is(err, db.ErrCorrupt) || report.Repairable || report.Repaired {
		t.Errorf("got %+v, %v", report, err)
	}
}
