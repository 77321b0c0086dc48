package db_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

func (d *liveDB) wantSound() {
	d.t.Helper()
	if report, err := d.Check(d.t.Context()); err != nil {
		d.t.Fatalf("%v: %v", err, report.Damage)
	}
}

func TestCheckPassesEveryStateOfAnEditedFile(t *testing.T) {
	batches := corpus.Sized(16, 400)
	for seed, opts := range []build.Options{{}, {Condense: true}, {Tables: 600, Condense: true}, dbtest.Closure.Options, dbtest.Walk.Options} {
		d := newLiveDB(t, opts)
		model := dbtest.Model{}
		rng := rand.New(rand.NewPCG(uint64(seed), 6))
		for range batches {
			d.wantSound()
			b := dbtest.RandomBatch(rng, model)
			if opts.Condense || !b.Cyclic {
				d.must(d.Update(b.Apply))
				model = b.After
			}
		}
	}
}

func TestCheckPassesEveryShapeAsItGrows(t *testing.T) {
	for _, shape := range sampleOf(gen.Shapes(), 1) {
		t.Run(shape.Name, func(t *testing.T) {
			g := shape.Make(1, 420)
			d := newLiveDB(t, build.Options{})
			from := 0
			for _, to := range []int{300, 310, 400, 420} {
				d.grow(g, from, to)
				d.wantSound()
				from = to
			}
		})
	}
}

func TestCheckBesideAWriter(t *testing.T) {
	d, _ := dbtest.Numbered(t, 1)
	done := make(chan error, 1)
	go func() {
		var err error
		for n := 1; n < 30 && err == nil; n++ {
			err = d.Update(func(b *db.Batch) error { return b.Add(fmt.Sprint("beside", n), "beside") })
		}
		done <- err
	}()
	for len(done) == 0 {
		if report, err := d.Check(t.Context()); err != nil {
			t.Errorf("%v: %v", err, report.Damage)
		}
	}
	if err := <-done; err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := d.Check(ctx)
	wantError(t, err, context.Canceled)
}

func TestRepairOfAFreshFileSurvivesEitherMetaPage(t *testing.T) {
	corpus.SkipIfShort(t)
	t.Parallel() // it mostly waits
	g := gen.History(1, 200)
	for page := range 2 {
		path := dbtest.File(t, dbtest.Source(g), build.Options{})
		b, err := os.ReadFile(path)
		clear(b[page*4096:][:4096])
		err = errors.Join(err, os.WriteFile(path, b, 0o600))
		if err != nil {
			t.Fatal(err)
		}
		report, err := db.Repair(t.Context(), path)
		if err != nil || !report.CommitInDoubt || report.Original != path+".damaged" {
			t.Fatalf("page %d: %+v, %v", page, report, err)
		}
		(&liveDB{dbtest.Open(t, path, nil), t, path}).compare(g)
	}
}

// BenchmarkCheck takes turns between a build and a check of its result.
func BenchmarkCheck(b *testing.B) {
	for name, g := range map[string]*gen.Graph{"history": gen.History(1, 300_000), "pedigree": gen.Pedigree(1, 4000)} {
		b.Run(name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "checked.lcadb")
			var built, checked time.Duration
			for b.Loop() {
				timed(b, &built, func() error {
					_, err := db.Build(b.Context(), path, &db.BuildOptions{Force: true}, dbtest.Source(g))
					return err
				})
				timed(b, &checked, func() error {
					_, err := db.Check(b.Context(), path)
					return err
				})
			}
			b.ReportMetric(float64(checked)/float64(built), "x-build")
		})
	}
}
