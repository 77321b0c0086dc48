package query_test

import (
	"cmp"
	"iter"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// unlessShort returns usual, or short under -short. It is for the sizes that
// corpus.Sized would not cut enough.
func unlessShort(usual, short int) int {
	if testing.Short() {
		return short
	}
	return usual
}

func inView(tb testing.TB, d *db.DB, f func(*query.View)) {
	tb.Helper()
	dbtest.View(tb, d, func(v *query.View) error { f(v); return nil })
}

func idsNamed(tb testing.TB, v *query.View, names ...string) (ids []query.ID) {
	tb.Helper()
	for _, name := range names {
		id, err := v.Lookup(name)
		if err != nil {
			tb.Fatal(err)
		}
		ids = append(ids, id)
	}
	return ids
}

// drained returns the items of a stream, which must not fail.
func drained[T any](tb testing.TB, items iter.Seq2[T, error]) []T {
	tb.Helper()
	all, err := dbtest.Collect(items)
	dbtest.Must(tb, err)
	return all
}

// endOf returns the error that ends a stream.
func endOf[T any](items iter.Seq2[T, error]) (err error) {
	for _, err = range items { //nolint:revive // only the last is wanted
	}
	return err
}

// wantNoAllocations asks about pairs of g, which d holds, and fails if that
// allocates.
func wantNoAllocations(t *testing.T, d *db.DB, g *gen.Graph, pairs [][2]gen.Vertex, ask func(v *query.View, a, b query.ID) error) {
	t.Helper()
	inView(t, d, func(v *query.View) {
		ids, err := dbtest.IDs(v, g)
		dbtest.Must(t, err)
		// A run is all the pairs, since the average is rounded down.
		allocs := testing.AllocsPerRun(5, func() {
			for _, p := range pairs {
				err = cmp.Or(err, ask(v, ids[p[0]], ids[p[1]]))
			}
		})
		dbtest.Must(t, err)
		if allocs > 0 {
			t.Errorf("%v allocations in %d queries", allocs, len(pairs))
		}
	})
}
