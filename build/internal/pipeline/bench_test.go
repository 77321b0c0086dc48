package pipeline

import (
	"compress/gzip"
	"context"
	"os"
	"runtime"
	"testing"
	"time"

	"github.com/lcadb/lcadb/internal/algo/kernel"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

func readGraph(tb testing.TB, path string) *gen.Graph {
	tb.Helper()
	file, err := os.Open(corpus.Path(tb, path))
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		tb.Fatal(err)
	}
	g, err := gen.Read(text)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

func BenchmarkFillCargo(b *testing.B) {
	compareMethods(b, readGraph(b, "history/cargo.parents.gz").Shallowest(12000))
}

// BenchmarkFillWordNet is a wide, shallow graph of the size of WordNet's core.
func BenchmarkFillWordNet(b *testing.B) {
	compareMethods(b, readGraph(b, "ontology/wordnet-nouns.parents.gz").Shallowest(4515))
}

func BenchmarkFillShapes(b *testing.B) {
	const n = 6000
	for _, shape := range gen.Shapes() {
		b.Run(shape.Name, func(b *testing.B) { compareMethods(b, shape.Make(1, n).Shallowest(n)) })
	}
}

// writeTable is the floor under every method: it makes a table of c rows and
// writes each cell, but computes none.
func writeTable(ctx context.Context, c int) error {
	t, cells := newTriangle(c), make([]uint16, c)
	return inParallel(ctx, stage, (c+rowsPerTask-1)/rowsPerTask, func() func(int) {
		return func(task int) {
			end := c - task*rowsPerTask
			for u := max(0, end-rowsPerTask); u < end; u++ {
				kernel.Stream(t.row(u), cells)
			}
		}
	})
}

// compareMethods runs the three methods in turn, on all of g as the core, and
// reports the best time of each and the pipeline's ratio to the other two. It
// also reports the floor, and the ratio to no chains that the floor would have.
func compareMethods(b *testing.B, g *gen.Graph) {
	b.Helper()
	parents := parentRows(g)
	fill := func(opts Options) func() error {
		return func() error {
			_, err := Fill(b.Context(), parents, opts)
			return err
		}
	}
	methods := []func() error{
		fill(Options{}), fill(Options{Chains: -1}), fill(Options{Sweep: true}),
		func() error { return writeTable(b.Context(), len(parents)) },
	}
	best := make([]float64, len(methods))
	for b.Loop() {
		for i, method := range methods {
			runtime.GC()
			start := time.Now()
			if err := method(); err != nil {
				b.Fatal(err)
			}
			if ms := time.Since(start).Seconds() * 1000; best[i] == 0 || ms < best[i] {
				best[i] = ms
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(best[0], "pipeline-ms")
	b.ReportMetric(best[1], "no-chains-ms")
	b.ReportMetric(best[2], "sweep-ms")
	b.ReportMetric(best[3], "floor-ms")
	b.ReportMetric(best[1]/best[3], "x-at-the-floor")
	b.ReportMetric(best[1]/best[0], "x-faster-than-no-chains")
	b.ReportMetric(best[0]/best[2], "x-slower-than-sweep")
}
