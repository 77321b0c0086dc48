package db_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// timed adds the time that f takes to *total.
func timed(b *testing.B, total *time.Duration, f func() error) {
	start := time.Now()
	if err := f(); err != nil {
		b.Fatal(err)
	}
	*total += time.Since(start)
}

// commitOneKey makes the least commit that bbolt can, and syncs it.
func commitOneKey(peer *bolt.DB, value int) error {
	return peer.Update(func(tx *bolt.Tx) error {
		bucket, err := tx.CreateBucketIfNotExists([]byte("peer"))
		if err != nil {
			return err
		}
		return bucket.Put([]byte("key"), fmt.Append(nil, value))
	})
}

// BenchmarkUpdate takes turns between a synced one-key bbolt commit, the append
// of one vertex, and a new parent for a vertex with three descendants.
func BenchmarkUpdate(b *testing.B) {
	for _, n := range []int{100_000, 10_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			g := gen.History(1, n)
			d := dbtest.Open(b, dbtest.File(b, dbtest.Source(g), build.Options{}), nil)
			peer, err := bolt.Open(filepath.Join(b.TempDir(), "peer"), 0o600, nil)
			if err != nil {
				b.Fatal(err)
			}
			defer peer.Close()
			names := []string{g.Name(gen.Vertex(n - 2)), g.Name(gen.Vertex(n - 1))}
			var commit, appended, edited time.Duration
			for i := 0; b.Loop(); i++ {
				timed(b, &commit, func() error { return commitOneKey(peer, i) })
				names = append(names, fmt.Sprintf("%040x", i))
				timed(b, &appended, func() error {
					return d.Update(func(batch *db.Batch) error { return batch.Add(names[i+2], names[i+1]) })
				})
				timed(b, &edited, func() error {
					return d.Update(func(batch *db.Batch) error { return batch.Add(names[max(i-1, 1)], fmt.Sprint("found", i)) })
				})
			}
			b.ReportMetric(float64(commit.Microseconds())/float64(b.N), "bbolt-µs")
			b.ReportMetric(float64(appended)/float64(commit), "append-x-bbolt")
			b.ReportMetric(float64(edited)/float64(appended), "edit-x-append")
		})
	}
}

// BenchmarkGrown compares Git's history, appended in 1,000 uneven batches level
// by level, with its bulk build.
func BenchmarkGrown(b *testing.B) {
	g := corpus.Graph(b, corpus.Git)
	paths := [2]string{dbtest.File(b, dbtest.Source(g), build.Options{}), filepath.Join(b.TempDir(), "grown.lcadb")}
	grown := dbtest.Open(b, paths[1], nil)
	order := g.Canonical()
	rng := rand.New(rand.NewPCG(1, 2))
	for batches := 1000; batches > 0; batches-- {
		rest := 0
		if batches > 1 {
			rest = len(order) - 1 - rng.IntN(2*len(order)/batches-1)
		}
		err := grown.Update(func(batch *db.Batch) (err error) {
			for ; len(order) > rest && err == nil; order = order[:len(order)-1] {
				v := order[len(order)-1]
				err = batch.Add(g.Name(v), g.Names(g.Parents(v))...)
			}
			return err
		})
		if err != nil {
			b.Fatal(err)
		}
	}
	pairs, files := g.Pairs(1, 1<<18), [2]*db.DB{dbtest.Open(b, paths[0], &db.Options{ReadOnly: true}), grown}
	var spent [2]time.Duration
	for b.Loop() {
		for i, d := range files {
			dbtest.View(b, d, func(v *query.View) error {
				ids, err := dbtest.IDs(v, g)
				pass := func() error {
					for j := 0; j < len(pairs) && err == nil; j++ {
						_, err = v.LCA(ids[pairs[j][0]], ids[pairs[j][1]])
					}
					return err
				}
				timed(b, new(time.Duration), pass)
				timed(b, &spent[i], pass)
				return nil
			})
		}
	}
	var sizes [2]float64
	for i, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			b.Fatal(err)
		}
		sizes[i] = float64(info.Size())
	}
	b.ReportMetric(float64(spent[1])/float64(spent[0]), "x-slower")
	b.ReportMetric(sizes[1]/sizes[0], "x-larger")
}
