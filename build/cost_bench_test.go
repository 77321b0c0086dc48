package build_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// BenchmarkWorstUpdate makes one random edit an iteration, and reports the slowest
// and the mean as multiples of a compaction. Run it with -benchtime 200x or more.
func BenchmarkWorstUpdate(b *testing.B) {
	for _, file := range []string{
		"build/bazel-grpc-server.dot", "build/ninja-abseil.dot", "gedcom/royal92.ged", "ontology/so.obo",
		"ontology/go-2013.obo.gz", "pedigree/genea140.csv", "pedigree/soay-sheep.csv", corpus.Cargo, corpus.WordNet,
	} {
		b.Run(file, func(b *testing.B) {
			worstUpdate(b, source.File(corpus.Path(b, file), nil))
		})
	}
	for _, shape := range gen.Shapes() {
		b.Run(shape.Name, func(b *testing.B) {
			worstUpdate(b, dbtest.Source(shape.Make(1, 1500)))
		})
	}
}

func worstUpdate(b *testing.B, src *source.Source) {
	path := dbtest.File(b, src, build.Options{})
	edited := dbtest.Open(b, path, nil)
	names := allNames(b, edited)
	rng := rand.New(rand.NewPCG(1, 2))
	timed := func(f func() error) float64 {
		start := time.Now()
		dbtest.Must(b, f())
		return time.Since(start).Seconds()
	}
	// Compacting a copy leaves the waste of the edited file to pile up.
	twin := filepath.Join(b.TempDir(), "twin.lcadb")
	timeCompaction := func() float64 {
		content, err := os.ReadFile(path)
		dbtest.Must(b, err)
		dbtest.Must(b, os.WriteFile(twin, content, 0o600))
		return timed(func() error {
			_, err := db.Compact(b.Context(), twin, nil)
			return err
		})
	}
	usual := timeCompaction()
	var ratios []float64
	for i := 0; b.Loop(); i++ {
		edit := randomEdit(rng, names, fmt.Sprint("new", i))
		update := timed(func() error { return edited.Update(edit) })
		if update > usual/2 { // compare with the graph and the load of the moment
			usual = timeCompaction()
		}
		ratios = append(ratios, update/usual)
	}
	var sum float64
	for _, ratio := range ratios {
		sum += ratio
	}
	b.ReportMetric(slices.Max(ratios), "worst-x-compaction")
	b.ReportMetric(sum/float64(len(ratios)), "mean-x-compaction")
	b.ReportMetric(usual*1000, "compaction-ms")
}

// randomEdit gives a vertex a new parent, hangs a new merge on it, or removes it
// and adds it again without edges. None of them can close a cycle.
func randomEdit(rng *rand.Rand, names []string, unused string) func(*db.Batch) error {
	name, other := names[rng.IntN(len(names))], names[rng.IntN(len(names))]
	switch rng.IntN(10) {
	case 0:
		return func(b *db.Batch) error { return errors.Join(b.Remove(name), b.Add(name)) }
	case 1:
		return func(b *db.Batch) error { return b.Add(unused, name, other) }
	}
	return func(b *db.Batch) error { return b.Add(name, unused) }
}

func allNames(tb testing.TB, d *db.DB) (names []string) {
	dbtest.View(tb, d, func(v *query.View) error {
		ids, err := dbtest.Collect(v.Vertices())
		for _, id := range ids {
			name, nameErr := v.Name(id)
			err = errors.Join(err, nameErr)
			names = append(names, name)
		}
		return err
	})
	return names
}
