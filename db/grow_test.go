package db_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// grow appends the vertices of g that lie between two counts, in one batch.
func (d *liveDB) grow(g *gen.Graph, from, to int) {
	d.t.Helper()
	d.must(d.Update(func(b *db.Batch) error {
		for v := gen.Vertex(from); int(v) < to; v++ {
			if err := b.Add(g.Name(v), g.Names(g.Parents(v))...); err != nil {
				return err
			}
		}
		return nil
	}))
}

func (d *liveDB) compare(g *gen.Graph) {
	d.t.Helper()
	d.must(d.View(func(v *query.View) error { return dbtest.Compare(v, g) }))
}

func TestAppendPromotesAnOldVertexIntoTheCore(t *testing.T) {
	var g gen.Graph
	x, s := g.Add("X", g.Add("R")), g.Add("S")
	g.Add("M", g.Add("P", x), s)
	d := newLiveDB(t, build.Options{})
	d.grow(&g, 0, g.Len())
	before := d.storedState()
	g.Add("N", x, s)
	d.grow(&g, g.Len()-1, g.Len())
	if after := d.storedState(); !pathsTaken(before, after)["promotion"] || after.covered != after.count {
		t.Fatalf("the core went from %v to %v, and covers %d of %d", before.core, after.core, after.covered, after.count)
	}
	d.compare(&g) // every pair, so also that the LCA of X and M is X
}

func TestGrownFromEmptyGetsItsTable(t *testing.T) {
	const batch = 10
	size := corpus.Sized(120, 300)
	for _, shape := range sampleOf(gen.Shapes(), 3) {
		t.Run(shape.Name, func(t *testing.T) {
			g, d := shape.Make(1, size), newLiveDB(t, build.Options{})
			for from := 0; from < size; from += batch {
				d.grow(g, from, from+batch)
			}
			if f := d.storedState(); !f.HasTable || f.covered < f.count/4*3 {
				t.Errorf("table %t, covering %d of %d", f.HasTable, f.covered, f.count)
			}
			d.compare(g)
		})
	}
}

func TestEditedForLongStaysSmall(t *testing.T) {
	corpus.SkipIfShort(t)
	const size = 400
	edits := uint64(corpus.Sized(120, 200))
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		g, d := gen.Pedigree(1, size), newLiveDB(t, c.Options)
		d.grow(g, 0, size)
		first, rng := dbtest.Info(t, d.DB), rand.New(rand.NewPCG(1, 1))
		var peak int64
		for range edits / 2 {
			child := g.Name(gen.Vertex(rng.IntN(size)))
			d.must(d.Update(func(b *db.Batch) error { return b.Add(child, "stranger") }))
			d.must(d.Update(func(b *db.Batch) error { return b.Remove("stranger") }))
			peak = max(peak, dbtest.Info(t, d.DB).Bytes)
		}
		last := dbtest.Info(t, d.DB)
		if last.Digest != first.Digest || last.Generation != first.Generation+edits {
			t.Errorf("digest %s at generation %d, want %s at %d", last.Digest, last.Generation, first.Digest, first.Generation+edits)
		}
		if count := d.storedState().count; count > 8*size {
			t.Errorf("%d vertices take %d positions", size, count)
		}
		if limit := 2*first.Bytes + 4<<20; peak > limit {
			t.Errorf("the file grew from %d bytes to %d, past %d", first.Bytes, peak, limit)
		}
		c.Serves(t, d.DB)
		d.compare(g)
	})
}

// labelAll gives n vertices long labels that are new with each generation.
func (d *liveDB) labelAll(n int) {
	d.t.Helper()
	label := fmt.Sprint(dbtest.Info(d.t, d.DB).Generation, strings.Repeat("x", 4000))
	d.must(d.Update(func(b *db.Batch) error {
		for i := range n {
			if err := b.Put(index.Record{Name: fmt.Sprint(i), Label: label}); err != nil {
				return err
			}
		}
		return nil
	}))
}

// wantLog checks that the log is an unbroken run of at least the given number
// of entries, up to the present.
func (d *liveDB) wantLog(least int) {
	d.t.Helper()
	f := d.storedState()
	if len(f.log) < least {
		d.t.Fatalf("%d log entries at generation %d, want %d or more", len(f.log), f.Generation, least)
	}
	for i, e := range f.log {
		if want := f.Generation + 1 - uint64(len(f.log)-i); e.Generation != want {
			d.t.Fatalf("entry %d is of generation %d, want %d", i, e.Generation, want)
		}
	}
}

func TestLogStaysBoundedAndUnbroken(t *testing.T) {
	corpus.SkipIfShort(t)
	const labels, kept = 25, 10 // 100 kB a commit, of a budget of 1 MiB
	commits := max(corpus.Sized(22, 40), kept+2)
	d := newLiveDB(t, build.Options{})
	for i := range commits {
		d.labelAll(labels)
		d.wantLog(min(i+1, kept))
		dbtest.Inspect(t, d.DB, d.path, func(r *layout.Reader) {
			if size := r.Bytes(layout.Log); size > 2*r.LogBudget() {
				t.Fatalf("the log takes %d bytes, of a budget of %d", size, r.LogBudget())
			}
		})
	}
	d.must(d.Compact(t.Context(), nil))
	d.wantLog(kept)

	d.labelAll(300) // more than the log can hold
	d.wantLog(0)
	d.labelAll(1)
	d.wantLog(1)

	d.must(d.Compact(t.Context(), &db.CompactOptions{Forget: true}))
	if f := d.storedState(); len(f.log) != 0 || f.Generation != uint64(commits+2) {
		t.Errorf("%d log entries at generation %d, want none at %d", len(f.log), f.Generation, commits+2)
	}
}

func TestWeightsOfTwoKindsAreRefusedTogether(t *testing.T) {
	weighted := func(name, weight string) index.Record {
		return index.Record{Name: name, Parents: []index.Link{{Parent: "root", Weight: weight}}}
	}
	d, model := newLiveDB(t, build.Options{}), dbtest.Model{}
	number, date := weighted("a", "3"), weighted("b", "2020-02-29")
	d.must(d.Update(func(b *db.Batch) error { return b.Put(number) }))
	model.Put(number)
	wantError(t, d.Update(func(b *db.Batch) error { return b.Put(date) }), db.ErrInvalid)
	d.must(model.Check(t, d.DB))

	d.must(d.Update(func(b *db.Batch) error { return errors.Join(b.Put(date), b.Remove("a")) }))
	model.Put(date)
	d.must(errors.Join(model.Remove("a"), model.Check(t, d.DB)))
}

// New vertices leave no waste, so no compaction trims the log in the commit's place.
func TestCommitTrimsTheLog(t *testing.T) {
	corpus.SkipIfShort(t)
	// At 100 kB each, the commits pass the 1.5 MiB at which the log is trimmed,
	// and fit the map of a 32-bit build.
	const commits, vertices = 18, 25
	d := newLiveDB(t, build.Options{})
	first := d.storedState()
	for commit := range commits {
		d.must(d.Update(func(b *db.Batch) (err error) {
			for i := range vertices {
				r := index.Record{Name: fmt.Sprint(commit, ".", i), Label: strings.Repeat("x", 4000)}
				err = errors.Join(err, b.Put(r))
			}
			return err
		}))
		if !os.SameFile(first.file, d.storedState().file) {
			t.Fatalf("commit %d rewrote the file", commit)
		}
	}
	if entries := len(d.storedState().log); entries == commits {
		t.Errorf("the log still has all %d entries", entries)
	}
	d.wantLog(4)
}
