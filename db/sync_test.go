package db_test

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/textfmt/jsonl"
)

// modelSource gives the records of a model, with their parents in the order that they have.
func modelSource(t *testing.T, m dbtest.Model) *source.Source {
	t.Helper()
	var text bytes.Buffer
	encoder := jsonl.NewEncoder(&text)
	for _, name := range m.Names() {
		r := m[name]
		dbtest.Must(t, encoder.Encode(&r))
	}
	dbtest.Must(t, encoder.Close())
	return source.Stream("model", &text, &source.Options{Format: source.JSONL})
}

// drifted returns a model after some random batches.
func drifted(rng *rand.Rand, m dbtest.Model, batches int, mayCycle bool) dbtest.Model {
	for range batches {
		if b := dbtest.RandomBatch(rng, m); mayCycle || !b.Cyclic {
			m = b.After
		}
	}
	return m
}

// shuffledParents returns a copy of m in which a few vertices have their parents reversed.
func shuffledParents(rng *rand.Rand, m dbtest.Model) dbtest.Model {
	m = maps.Clone(m)
	for _, name := range m.Names() {
		if r := m[name]; rng.IntN(4) == 0 {
			r.Parents = slices.Clone(r.Parents)
			// Parallel edges keep their order, which means nothing.
			slices.SortStableFunc(r.Parents, func(a, b index.Link) int { return strings.Compare(b.Parent, a.Parent) })
			m[name] = r
		}
	}
	return m
}

// naiveSyncReport compares two models.
func naiveSyncReport(from, to dbtest.Model) (want db.SyncReport) {
	missing := func(these, from []index.Link) int {
		return len(slices.DeleteFunc(slices.Clone(these), func(l index.Link) bool { return slices.Contains(from, l) }))
	}
	for _, name := range from.Names() {
		want.RemovedEdges += missing(from[name].Parents, to[name].Parents)
		if _, stays := to[name]; !stays {
			want.Removed = append(want.Removed, name)
		} else if !(dbtest.Model{name: from[name]}).Equal(dbtest.Model{name: to[name]}) {
			want.Changed++
		}
	}
	for name, r := range to {
		want.AddedEdges += missing(r.Parents, from[name].Parents)
		if _, was := from[name]; !was {
			want.Added++
		}
	}
	return want
}

// storedRecords returns the records of d, with their parents in the stored order.
func storedRecords(t *testing.T, d *db.DB, path string) dbtest.Model {
	t.Helper()
	m := dbtest.Model{}
	dbtest.Inspect(t, d, path, func(r *layout.Reader) {
		for p := range r.Live {
			var rec index.Record
			r.Record(p, &rec)
			m[rec.Name] = rec
		}
	})
	return m
}

func TestSyncEqualsAFreshBuild(t *testing.T) {
	corpus.SkipIfShort(t)
	configs := append(dbtest.Configs(), dbtest.Config{Name: "condensed", Options: build.Options{Condense: true}})
	for seed, c := range configs {
		t.Run(c.Name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(uint64(seed), 13))
			cycles := c.Options.Condense
			sorted := drifted(rng, nil, 20, cycles)
			have := sorted
			path := dbtest.File(t, modelSource(t, have), c.Options)
			d := dbtest.Open(t, path, nil)
			replica := filepath.Join(t.TempDir(), "replica.lcadb")
			var stream bytes.Buffer
			dbtest.Must(t, d.Snapshot(t.Context(), &stream))
			_, err := db.Restore(t.Context(), replica, &stream, nil)
			dbtest.Must(t, err)

			for round := range 6 {
				if round%3 == 2 { // another graph altogether, which shares some names
					sorted = drifted(rng, nil, 15, cycles)
				} else {
					sorted = drifted(rng, sorted, 3*round, cycles)
				}
				want := shuffledParents(rng, sorted)
				since := dbtest.Info(t, d).Generation
				for _, dryRun := range []bool{true, false} {
					report, err := d.SyncTo(t.Context(), &db.SyncOptions{DryRun: dryRun}, modelSource(t, want))
					if expected := naiveSyncReport(have, want); err != nil || !reflect.DeepEqual(report, expected) {
						t.Fatalf("round %d, dry run %v: got %+v, %v; want %+v", round, dryRun, report, err, expected)
					}
				}
				if !storedRecords(t, d, path).Equal(want) {
					t.Fatalf("round %d: the records or the order of their parents differ", round)
				}
				dbtest.Must(t, sorted.Check(t, d))
				have = want

				stream.Reset()
				dbtest.Must(t, d.Delta(t.Context(), &stream, since))
				info, err := db.Restore(t.Context(), replica, &stream, nil)
				if err != nil || info.Digest != dbtest.Info(t, d).Digest {
					t.Fatalf("round %d: the replica has %s, %v", round, info.Digest, err)
				}
			}
		})
	}
}

func edgeSource(text string) *source.Source {
	return source.Stream("new.edges", strings.NewReader(text), nil)
}

func TestSyncWritesOnlyTheDifference(t *testing.T) {
	var chain strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&chain, "v%d v%d\n", i, i+1)
	}
	path := dbtest.File(t, edgeSource(chain.String()+"v5 gone\n"), build.Options{})
	d := dbtest.Open(t, path, nil)
	_, err := d.SyncTo(t.Context(), nil, edgeSource(chain.String()), edgeSource("v7 new\n"))
	dbtest.Must(t, err)
	var delta bytes.Buffer
	dbtest.Must(t, d.Delta(t.Context(), &delta, 1))
	if delta.Len() > 400 {
		t.Errorf("the delta of two vertices has %d bytes", delta.Len())
	}

	before, err := os.ReadFile(path)
	dbtest.Must(t, err)
	for text, want := range map[string]error{
		chain.String() + "v7 new\n": nil,
		"a b\nb a\n":                db.ErrCycle,
		"a b\n" + strings.Repeat("x", index.MaxName+1) + " c\n": db.ErrLimit,
	} {
		_, err := d.SyncTo(t.Context(), nil, edgeSource(text))
		after, readErr := os.ReadFile(path)
		if !errors.Is(err, want) || readErr != nil || !bytes.Equal(before, after) {
			t.Errorf("%.20q: got %v, want %v and an untouched file (%v)", text, err, want, readErr)
		}
	}
	if _, err := d.SyncTo(t.Context(), nil); !errors.Is(err, db.ErrInvalid) {
		t.Errorf("no sources: %v", err)
	}
}

func TestSyncUnderAPrefix(t *testing.T) {
	d := dbtest.Open(t, dbtest.File(t, edgeSource("p/a p/b\np/a p/c\np/b child\np/c child\nout p/a\nout other\n"), build.Options{}), nil)
	report, err := d.SyncTo(t.Context(), &db.SyncOptions{Prefix: "p/"}, edgeSource("a b\nb d\n"))
	want := db.SyncReport{Removed: []string{"p/c"}, Added: 1, Changed: 2, AddedEdges: 1, RemovedEdges: 3}
	if err != nil || !reflect.DeepEqual(report, want) {
		t.Errorf("got %+v, %v", report, err)
	}
	fresh := dbtest.Build(t, edgeSource("p/a p/b\np/b p/d\np/b child\nout other\n"), build.Options{})
	if dbtest.Info(t, d).Digest != dbtest.Info(t, fresh).Digest {
		t.Error("the graph is not the one expected")
	}
}
