package db_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// BenchmarkShip takes turns between building Git's history from its gzipped
// source and restoring it. It also sizes the snapshot, and a delta of 100
// commits that were each an update.
func BenchmarkShip(b *testing.B) {
	gzipped := corpus.Path(b, corpus.Git)
	d := dbtest.Open(b, dbtest.File(b, source.File(gzipped, nil), build.Options{}), nil)
	full, dir := snapshotOf(b, d), b.TempDir()
	var built, restored time.Duration
	for b.Loop() {
		timed(b, &built, func() error {
			_, err := db.Build(b.Context(), filepath.Join(dir, "built.lcadb"), &db.BuildOptions{Force: true}, source.File(gzipped, nil))
			return err
		})
		timed(b, &restored, func() error { return restoreTo(filepath.Join(dir, "restored.lcadb"), full, false) })
	}
	g := corpus.Graph(b, corpus.Git)
	tip, since := g.Name(g.Canonical()[0]), dbtest.Info(b, d).Generation
	for range 100 {
		parent := tip
		tip = fmt.Sprintf("%.20x", sha256.Sum256([]byte(parent)))
		dbtest.Must(b, d.Update(func(batch *db.Batch) error { return batch.Add(tip, parent) }))
	}
	peer, err := os.Stat(gzipped)
	dbtest.Must(b, err)
	b.ReportMetric(float64(len(full))/float64(peer.Size()), "snapshot-x-gzip")
	b.ReportMetric(float64(len(deltaOf(b, d, since)))/1024, "delta-KiB")
	b.ReportMetric(float64(restored)/float64(built), "restore-x-build")
}
