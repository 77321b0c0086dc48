package db_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// BenchmarkDelta takes turns between appending one commit to a writer and
// restoring its delta to a replica. Each opens and closes its file.
func BenchmarkDelta(b *testing.B) {
	sizes := []int{10_000}
	if os.Getenv("LCADB_LONG") != "" {
		sizes = append(sizes, 10_000_000)
	}
	for _, n := range sizes {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			g := gen.History(1, n)
			tip := g.Name(gen.Vertex(n - 1))
			writer := dbtest.File(b, dbtest.Source(g), build.Options{})
			replica := filepath.Join(b.TempDir(), "replica.lcadb")
			withReader(b, writer, func(d *db.DB) { dbtest.Must(b, restoreTo(replica, snapshotOf(b, d), false)) })

			var appended, restored time.Duration
			for i := 0; b.Loop(); i++ {
				parent := tip
				tip = fmt.Sprintf("%040x", i)
				timed(b, &appended, func() error {
					d, err := db.Open(writer, nil)
					if err != nil {
						return err
					}
					err = d.Update(func(batch *db.Batch) error { return batch.Add(tip, parent) })
					return errors.Join(err, d.Close())
				})
				var delta []byte
				withReader(b, writer, func(d *db.DB) { delta = deltaOf(b, d, dbtest.Info(b, d).Generation-1) })
				timed(b, &restored, func() error { return restoreTo(replica, delta, false) })
			}
			b.ReportMetric(float64(appended.Microseconds())/float64(b.N), "append-µs")
			b.ReportMetric(float64(restored)/float64(appended), "restore-x-append")
		})
	}
}
