package build_test

import (
	"bytes"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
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

// BenchmarkDroppedClosure takes turns between building random mating, whose closure
// is over budget, and building it with the closure turned off.
func BenchmarkDroppedClosure(b *testing.B) {
	g := gen.RandomMating(1, 100_000, 100_000/30)
	var seconds, allocated [2]float64
	for b.Loop() {
		for i, opts := range []build.Options{{Closure: build.Off}, {}} {
			var before, after runtime.MemStats
			debug.FreeOSMemory()
			runtime.ReadMemStats(&before)
			start := time.Now()
			d := dbtest.Build(b, dbtest.Source(g), opts)
			seconds[i] += time.Since(start).Seconds()
			runtime.ReadMemStats(&after)
			allocated[i] += float64(after.TotalAlloc - before.TotalAlloc)
			if dbtest.Info(b, d).Closure {
				b.Fatal("the closure was kept")
			}
		}
	}
	b.ReportMetric(seconds[1]/seconds[0], "x-time")
	b.ReportMetric(allocated[1]/allocated[0], "x-memory")
}

// BenchmarkHerd takes turns between LCAs in a herd whose closure is thinned, and in
// one that stores every set. It has 300,000 animals, or a million under LCADB_LONG.
func BenchmarkHerd(b *testing.B) {
	n := 300_000
	if corpus.Long() {
		n = 1_000_000
	}
	g := gen.Herd(1, n, n/15+1, 2+n/2001)
	var files [2]*db.DB
	files[1] = dbtest.Build(b, dbtest.Source(g), build.Options{})
	build.Thin(b, false)
	files[0] = dbtest.Build(b, dbtest.Source(g), build.Options{})

	pairs := g.Pairs(1, 50_000)
	var ids [2][]query.ID
	pass := func(i int) (spent time.Duration) {
		dbtest.View(b, files[i], func(v *query.View) (err error) {
			if ids[i] == nil {
				ids[i], err = dbtest.IDs(v, g)
			}
			start := time.Now()
			for j := 0; j < len(pairs) && err == nil; j++ {
				_, err = v.LCA(ids[i][pairs[j][0]], ids[i][pairs[j][1]])
			}
			spent = time.Since(start)
			return err
		})
		return spent
	}
	pass(0)
	pass(1)
	var whole, thinned time.Duration
	for b.Loop() {
		whole += pass(0)
		thinned += pass(1)
	}
	size := float64(dbtest.Info(b, files[1]).Bytes)
	b.ReportMetric(size/(1<<20), "MiB")
	b.ReportMetric(size/float64(dbtest.Info(b, files[0]).Bytes), "x-size")
	b.ReportMetric(float64(thinned)/float64(whole), "x-time")
}

// shuffledRows returns g as rows of parents, with the rows and the parents in random order.
func shuffledRows(g *gen.Graph, seed uint64) *source.Source {
	random := rand.New(rand.NewPCG(seed, 0))
	var rows bytes.Buffer
	for _, v := range random.Perm(g.Len()) {
		parents := slices.Clone(g.Parents(gen.Vertex(v)))
		random.Shuffle(len(parents), func(i, j int) { parents[i], parents[j] = parents[j], parents[i] })
		rows.WriteString(g.Name(gen.Vertex(v)))
		for _, parent := range parents {
			rows.WriteString(" " + g.Name(parent))
		}
		rows.WriteByte('\n')
	}
	return source.Stream("shuffled", &rows, &source.Options{Format: source.Parents})
}

// BenchmarkInputOrder compares the size of Git's history, built from its own export
// and from shuffled rows, with that in the order of git.
func BenchmarkInputOrder(b *testing.B) {
	g := corpus.Graph(b, corpus.Git)
	size := func(d *db.DB) float64 { return float64(dbtest.Info(b, d).Bytes) }
	for b.Loop() {
		usual := dbtest.Build(b, dbtest.Source(g), build.Options{})
		var export bytes.Buffer
		dbtest.Must(b, usual.Export(b.Context(), &export, source.Parents))
		b.ReportMetric(size(usual)/(1<<20), "MiB")
		b.ReportMetric(size(dbtest.Build(b, source.Stream("export", &export, nil), build.Options{}))/size(usual), "export-x-usual")
		b.ReportMetric(size(dbtest.Build(b, shuffledRows(g, 1), build.Options{}))/size(usual), "shuffled-x-usual")
	}
}
