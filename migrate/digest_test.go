package migrate_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// forgeDigest changes the digest that a file declares, under sound checksums.
func forgeDigest(t *testing.T, path string) {
	t.Helper()
	file, err := boltfile.Open(path, true)
	dbtest.Must(t, err)
	defer file.Close()
	tx, err := file.Begin()
	dbtest.Must(t, err)
	defer tx.End()
	r, err := layout.NewReader(tx)
	dbtest.Must(t, err)

	w := r.Edit()
	w.Digest[0]++
	head, puts, err := w.Finish()
	dbtest.Must(t, err)
	dbtest.Must(t, file.Commit(head, puts))
}

func TestMigrationComparesDigests(t *testing.T) {
	path := unpack(t, "taxonomy")
	forgeDigest(t, path)
	before := read(t, path)
	_, err := db.Migrate(t.Context(), path, &db.MigrateOptions{Rewrite: true})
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
	forgeDigest(t, path)
	report, err := db.Repair(t.Context(), path)
	if !errors.Is(err, db.ErrCorrupt) || report.Repairable || report.Repaired {
		t.Errorf("got %+v, %v", report, err)
	}
}
