package main

import (
	"io"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// BenchmarkSetsOfSix takes turns between "lca --stdin" on pairs and on as many sets of
// six, in a random tree of a million.
func BenchmarkSetsOfSix(b *testing.B) {
	const vertices, lines = 1_000_000, 300_000
	random := rand.New(rand.NewPCG(1, 2))
	g := new(gen.Graph)
	g.Add("0")
	for i := 1; i < vertices; i++ {
		g.Add(strconv.Itoa(i), gen.Vertex(random.IntN(i)))
	}
	path := dbtest.File(b, dbtest.Source(g), build.Options{})
	var batches [2]strings.Builder
	for i, size := range []int{2, 6} {
		for range lines {
			for range size {
				batches[i].WriteString(g.Name(gen.Vertex(random.IntN(vertices))) + "\t")
			}
			batches[i].WriteByte('\n')
		}
	}

	var spent [2]time.Duration
	for b.Loop() {
		for i := range batches {
			start := time.Now()
			if code := run([]string{"lca", "--stdin", path}, strings.NewReader(batches[i].String()), io.Discard, io.Discard); code != frame.ExitDone {
				b.Fatalf("exit %d", code)
			}
			spent[i] += time.Since(start)
		}
	}
	b.ReportMetric(float64(spent[0])/float64(b.N)/lines, "ns/pair")
	b.ReportMetric(float64(spent[1])/float64(spent[0]), "x-pairs")
}
