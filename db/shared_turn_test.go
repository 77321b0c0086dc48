//go:build unix

package db_test

import (
	"os"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// A Shared handle may still have the write lock of a file that another program has
// renamed something over. Its next update belongs in the new file all the same.
func TestSharedWriterFollowsARenameDuringItsTurn(t *testing.T) {
	skipUnlessShared(t)
	other, otherPath := dbtest.Numbered(t, 4)
	dbtest.Must(t, other.Close())
	first, path := dbtest.Numbered(t, 1)
	dbtest.Must(t, first.Close())

	dbtest.Open(t, path, &db.Options{ReadOnly: true}) // its pin prolongs the turn
	d := dbtest.Open(t, path, &db.Options{Shared: true})
	dbtest.Must(t, d.Update(dbtest.Entry(1)))
	dbtest.Must(t, os.Rename(otherPath, path))
	dbtest.Must(t, d.Update(dbtest.Entry(4)))
	dbtest.Entries(t, d, 5, 5)
}
