package db_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

func nth(prefix string, i int) string { return fmt.Sprintf("%s%07d", prefix, i) }

// downFrom calls f for each number below n, highest first: the worst order for a
// sorted list.
func downFrom(n int, f func(i int) error) error {
	for i := n - 1; i >= 0; i-- {
		if err := f(i); err != nil {
			return err
		}
	}
	return nil
}

// wideDB returns a database in which "named" has n aliases, "merge" n parents
// and "root" n children.
func wideDB(tb testing.TB, n int) *db.DB {
	tb.Helper()
	d := dbtest.Open(tb, filepath.Join(tb.TempDir(), "wide.lcadb"), &db.Options{Index: build.Options{Tables: build.Off}})
	dbtest.Must(tb, d.Update(func(b *db.Batch) error {
		return downFrom(n, func(i int) error {
			return errors.Join(
				b.Put(index.Record{Name: "named", Aliases: []string{nth("alias", i)}}),
				b.Add("merge", nth("parent", i)),
				b.Add(nth("child", i), "root"),
			)
		})
	}))
	return d
}

// A wideJob works on a wideDB of size n, and should take time linear in n.
type wideJob func(d *db.DB, n int) error

// inOneBatch returns the job of making n calls in one update.
func inOneBatch(call func(b *db.Batch, i int) error) wideJob {
	return func(d *db.DB, n int) error {
		return d.Update(func(b *db.Batch) error {
			return downFrom(n, func(i int) error { return call(b, i) })
		})
	}
}

func appendText(d *db.DB, name, text string, opts *db.AppendOptions) error {
	return d.Update(func(b *db.Batch) error { return b.Append(source.Stream(name, strings.NewReader(text), nil), opts) })
}

var wideJobs = []struct {
	name string
	run  wideJob
}{
	{"AddAlias", inOneBatch(func(b *db.Batch, i int) error { return b.AddAlias("named", nth("added", i)) })},
	{"MoveAlias", inOneBatch(func(b *db.Batch, i int) error { return b.AddAlias("root", nth("alias", i)) })},
	{"RemoveAlias", inOneBatch(func(b *db.Batch, i int) error { return b.RemoveAlias(nth("alias", i)) })},
	{"Prune", func(d *db.DB, _ int) error {
		return appendText(d, "new.edges", "x y\n", &db.AppendOptions{Prune: true})
	}},
	{"Replacements", inOneBatch(func(b *db.Batch, i int) error {
		return b.Put(index.Record{Name: "named", ReplacedBy: []string{nth("child", i)}})
	})},
	{"Unlink", inOneBatch(func(b *db.Batch, i int) error { return b.Unlink(nth("parent", i), "merge") })},
	{"PutSelfed", inOneBatch(func(b *db.Batch, _ int) error { return b.Put(index.Record{Name: "merge", Selfed: true}) })},
	{"Set", inOneBatch(func(b *db.Batch, i int) error {
		return b.Set(index.Record{Name: nth("child", i), Aliases: []string{nth("alias", i)}})
	})},
	{"RemoveParents", inOneBatch(func(b *db.Batch, i int) error { return b.Remove(nth("parent", i)) })},
	{"RemoveAgain", inOneBatch(func(b *db.Batch, _ int) error { return errors.Join(b.Remove("root"), b.Add("root")) })},
	{"AppendParents", func(d *db.DB, n int) error {
		var text strings.Builder
		for i := range n {
			fmt.Fprintf(&text, "{\"name\":\"named\",\"parents\":[%q]}\n", nth("parent", i))
		}
		return appendText(d, "new.jsonl", text.String(), nil)
	}},
	{"ClashCheck", func(d *db.DB, _ int) error {
		err := appendText(d, "new.csv", "id,sire,dam\nmerge,x,y\nx,,\ny,,\n", nil)
		if !errors.Is(err, db.ErrInvalid) {
			return errors.Join(errors.New("the ids do not clash"), err)
		}
		return nil
	}},
	{"Resolve", func(d *db.DB, n int) error {
		return d.View(func(v *query.View) error {
			return downFrom(n, func(i int) error {
				id, err := v.Resolve(nth("alias", i))
				if err == nil {
					_, err = v.Label(id)
				}
				return err
			})
		})
	}},
	{"Check", func(d *db.DB, _ int) error {
		_, err := d.Check(context.Background())
		return err
	}},
}

// BenchmarkWide runs each job at two sizes. A linear one takes about the same time
// for each item at both.
func BenchmarkWide(b *testing.B) {
	for _, job := range wideJobs {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(job.name, "/", n), func(b *testing.B) {
				for b.Loop() {
					b.StopTimer()
					d := wideDB(b, n)
					b.StartTimer()
					dbtest.Must(b, job.run(d, n))
					b.StopTimer()
					dbtest.Must(b, d.Close())
					b.StartTimer()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/item")
			})
		}
	}
}

// Reading a long list again for each of its items shows in the bytes allocated,
// which unlike time do not depend on the machine.
func TestWideJobsAllocateLinearly(t *testing.T) {
	corpus.SkipIfShort(t)
	const n, mostPerItem = 1500, 16 << 10
	for _, job := range wideJobs {
		t.Run(job.name, func(t *testing.T) {
			d := wideDB(t, n)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			dbtest.Must(t, job.run(d, n))
			runtime.ReadMemStats(&after)
			if perItem := (after.TotalAlloc - before.TotalAlloc) / n; perItem > mostPerItem {
				t.Errorf("%d bytes allocated for each of %d items", perItem, n)
			}
		})
	}
}

// Few vertices and many calls make aliases and edges leave and return within a batch.
func TestWideEditsMatchTheModel(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	d, model := newLiveDB(t, build.Options{}), dbtest.Model{}
	call := func(b *db.Batch) (got, want error) {
		hub, parent, alias := nth("hub", rng.IntN(2)), nth("parent", rng.IntN(30)), nth("alias", rng.IntN(600))
		r := index.Record{Name: hub, Parents: []index.Link{{Parent: parent}}, Aliases: []string{alias}}
		switch move := rng.IntN(1000); {
		case move < 1:
			model.Set(r)
			return b.Set(r), nil
		case move < 2:
			return b.Remove(hub), model.Remove(hub)
		case move < 50:
			return b.Remove(parent), model.Remove(parent)
		case move < 200:
			return b.RemoveAlias(alias), model.RemoveAlias(alias)
		case move < 500:
			return b.Unlink(parent, hub), model.Unlink(parent, hub)
		case move < 600:
			r.ReplacedBy = slices.Clone(r.Aliases)
			r.Parents[0].Weight = "1"
		}
		model.Put(r)
		return b.Put(r), nil
	}
	for range corpus.Sized(6, 12) {
		d.must(d.Update(func(b *db.Batch) error {
			return downFrom(500, func(int) error {
				if got, want := call(b); !errors.Is(got, want) {
					t.Errorf("got %v, want %v", got, want)
				}
				return nil
			})
		}))
		d.must(model.Check(t, d.DB))
	}
}
