package query_test

import (
	"math/rand/v2"
	"path"
	"slices"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

// BenchmarkDefaultTables compares a file built with the defaults to one without
// tables. "x-closure" is how many times faster it gives the LCA of random pairs by id,
// "x-size" how many times larger it is, and "x-build" how many times as long it takes
// to build. "core" is 0 if it has no table.
func BenchmarkDefaultTables(b *testing.B) {
	for _, file := range []string{
		"gedcom/royal92.ged", "gedcom/queen.ged", corpus.WordNet, "build/bazel-grpc-server.dot", "pedigree/minnbreast.csv",
		"pedigree/soay-sheep.csv", "pedigree/genea140.csv", corpus.Cargo, "ontology/go-2013.obo.gz", corpus.Git,
	} {
		b.Run(path.Base(file), func(b *testing.B) {
			var files [2]*db.DB
			var built [2]time.Duration
			for i, opts := range []build.Options{{}, {Tables: build.Off}} {
				start := time.Now()
				files[i] = dbtest.Build(b, source.File(corpus.Path(b, file), nil), opts)
				built[i] = time.Since(start)
			}
			var times [2][]time.Duration
			for b.Loop() {
				for i, d := range files {
					times[i] = append(times[i], timeRandomLCAs(b, d)...)
				}
			}
			with, without := dbtest.Info(b, files[0]), dbtest.Info(b, files[1])
			b.ReportMetric(float64(median(times[0]))/sliceLen, "ns/lca")
			b.ReportMetric(float64(median(times[1]))/float64(median(times[0])), "x-closure")
			b.ReportMetric(float64(with.Bytes)/float64(without.Bytes), "x-size")
			b.ReportMetric(float64(built[0])/float64(built[1]), "x-build")
			b.ReportMetric(float64(with.Core), "core")
		})
	}
}

// sliceLen is few enough queries that most slices run without being interrupted.
const sliceLen = 1024

// timeRandomLCAs returns the time of each of many slices of queries.
func timeRandomLCAs(b *testing.B, d *db.DB) (times []time.Duration) {
	dbtest.View(b, d, func(v *query.View) error {
		ids, err := dbtest.Collect(v.Vertices())
		rng := rand.New(rand.NewPCG(1, 1))
		var pairs [sliceLen][2]query.ID
		for len(times) < benchPairs/sliceLen && err == nil {
			for i := range pairs {
				pairs[i] = [2]query.ID{ids[rng.IntN(len(ids))], ids[rng.IntN(len(ids))]}
			}
			start := time.Now()
			for i := 0; i < sliceLen && err == nil; i++ {
				_, err = v.LCA(pairs[i][0], pairs[i][1])
			}
			times = append(times, time.Since(start))
		}
		return err
	})
	return times
}

func median(times []time.Duration) time.Duration {
	return slices.Sorted(slices.Values(times))[len(times)/2]
}
