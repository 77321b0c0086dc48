//go:build unix

package boltfile_test

import (
	"syscall"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

func TestUpdateStandsWhenItsChosenRewriteFails(t *testing.T) {
	before := gen.Chain(1, 1000)
	d := dbtest.Open(t, dbtest.File(t, dbtest.Source(before), build.Options{}), nil)
	attempts := 0
	boltfile.BeforeSwap(t, func(step string) error {
		if step == "sync folder" { // as the first commit in place may do
			return nil
		}
		attempts++
		return syscall.EROFS
	})
	var warning error
	ctx := db.WithWarnings(t.Context(), func(err error) { warning = err })

	// A new root retires every vertex.
	var after gen.Graph
	last := after.Add("root")
	for v := range before.Vertices() {
		last = after.Add(before.Name(v), last)
	}
	expect(t, d.UpdateContext(ctx, func(b *db.Batch) error { return b.Add(before.Name(0), "root") }), nil)
	expect(t, warning, syscall.EROFS)

	after.Add("tip", last)
	expect(t, d.Update(func(b *db.Batch) error { return b.Add("tip", after.Name(last)) }), nil)
	if attempts != 1 {
		t.Errorf("%d attempts to replace the file, want 1", attempts)
	}
	dbtest.View(t, d, func(v *query.View) error { return dbtest.Compare(v, &after) })
}
