package query_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// oneByOne answers for the pairs of an ordered set by a query each.
func oneByOne[T comparable](tb testing.TB, set []query.ID, ask func(a, b query.ID) (T, error), found func(T) bool) (all []query.Pair[T]) {
	tb.Helper()
	for i, a := range set {
		for _, b := range set[i+1:] {
			answer, err := ask(a, b)
			if err != nil {
				tb.Fatal(err)
			}
			if found(answer) {
				all = append(all, query.Pair[T]{A: a, B: b, Answer: answer})
			}
		}
	}
	return all
}

func hasLCA(id query.ID) bool           { return id != query.None }
func hasJunction(j query.Junction) bool { return j.Vertex != query.None }

// wantStreams holds the streams to single queries, which the oracle checks.
func wantStreams(t *testing.T, v *query.View) {
	t.Helper()
	all := drained(t, v.Vertices())
	if !slices.Equal(drained(t, v.PairLCAs(t.Context(), nil)), oneByOne(t, all, v.LCA, hasLCA)) {
		t.Error("PairLCAs differs from LCA")
	}
	if !slices.Equal(drained(t, v.PairJunctions(t.Context(), nil)), oneByOne(t, all, v.NearestJunction, hasJunction)) {
		t.Error("PairJunctions differs from NearestJunction")
	}
	var few []query.ID
	for i := 0; i < len(all); i += 1 + len(all)/9 {
		few = append(few, all[i])
	}
	for k := range len(few) + 2 {
		if got, want := drained(t, v.SubsetLCAs(t.Context(), few, k)), subsetsOf(t, v, nil, few, k); !reflect.DeepEqual(got, want) {
			t.Errorf("subsets of %d = %v, want %v", k, got, want)
		}
	}
}

func subsetsOf(t *testing.T, v *query.View, prefix, rest []query.ID, k int) (all []query.Subset) {
	t.Helper()
	if len(prefix) < k {
		for i, id := range rest {
			all = append(all, subsetsOf(t, v, append(slices.Clip(prefix), id), rest[i+1:], k)...)
		}
		return all
	}
	lca, err := v.LCAOf(prefix...)
	if err != nil {
		t.Fatal(err)
	}
	if lca == query.None {
		return nil
	}
	return []query.Subset{{Members: prefix, LCA: lca}}
}

func TestPairsOfShapes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	n := corpus.Sized(150, 150)
	for _, g := range []*gen.Graph{gen.History(1, n), gen.Pedigree(2, n), gen.ManyRoots(3, n), gen.Forest(4, n), gen.Chain(5, 1)} {
		for _, tier := range dbtest.Tiers() {
			inView(t, tier.Build(t, g), func(v *query.View) { wantStreams(t, v) })
		}
	}
}

func TestPairsAfterEditsWithCycles(t *testing.T) {
	const n = 60
	for seed, opts := range []build.Options{{}, {Tables: build.Off}, {Tables: build.Off, Closure: build.Off}} {
		opts.Condense = true
		g := gen.Pedigree(1, n)
		d := dbtest.Open(t, dbtest.File(t, dbtest.Source(g), opts), nil)
		names := g.Names(slices.Collect(g.Vertices()))
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		for round := range unlessShort(5, 2) {
			err := d.Update(func(b *db.Batch) error {
				x, y := names[rng.IntN(n)], names[rng.IntN(n)]
				return errors.Join(b.Add(x, y), b.Add(y, x), b.Add(fmt.Sprint("new", round), x, names[rng.IntN(n)]))
			})
			if err != nil {
				t.Fatal(err)
			}
			inView(t, d, func(v *query.View) { wantStreams(t, v) })
		}
	}
}

func TestSubsetsAcrossWorkers(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	for _, tier := range dbtest.Tiers() {
		inView(t, tier.Build(t, gen.Pedigree(5, unlessShort(50, 36))), func(v *query.View) {
			want := subsetsOf(t, v, nil, drained(t, v.Vertices()), 3)
			if got := drained(t, v.SubsetLCAs(t.Context(), nil, 3)); len(want) == 0 || !reflect.DeepEqual(got, want) {
				t.Errorf("the %d triples differ from the %d of LCAOf", len(got), len(want))
			}
		})
	}
}

func TestSubsetsSkipUnrelatedPrefixes(t *testing.T) {
	var g gen.Graph
	for i := range 200 {
		g.Add(fmt.Sprint(i))
	}
	inView(t, dbtest.Walk.Build(t, &g), func(v *query.View) {
		if got := drained(t, v.SubsetLCAs(t.Context(), nil, 100)); got != nil {
			t.Errorf("got %d subsets of roots", len(got))
		}
	})
}

func TestPairsOfLongRows(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	for _, tier := range dbtest.Tiers() {
		inView(t, tier.Build(t, gen.Chain(1, unlessShort(10_000, 4200))), func(v *query.View) {
			all := drained(t, v.Vertices())
			a, b := 0, 0
			for got, err := range v.PairLCAs(t.Context(), nil) {
				b++
				if b == len(all) {
					a++
					b = a + 1
				}
				if want := (query.Pair[query.ID]{A: all[a], B: all[b], Answer: all[b]}); err != nil || got != want {
					t.Fatalf("got %v, %v, want %v", got, err, want)
				}
				if a == 5 {
					return
				}
			}
			t.Error("the pairs ended early")
		})
	}
}

func wantNoWorkers(t *testing.T) {
	t.Helper()
	stacks := make([]byte, 1<<20)
	if running := string(stacks[:runtime.Stack(stacks, true)]); strings.Contains(running, "parallel.(*Worker[") {
		t.Errorf("a worker is still running:\n%s", running)
	}
}

func TestPairsStop(t *testing.T) {
	var ended *query.View
	inView(t, dbtest.Table.Build(t, gen.Chain(1, 3000)), func(v *query.View) {
		ended = v
		for _, err := range v.PairLCAs(t.Context(), nil) {
			if err != nil {
				t.Error(err)
			}
			break
		}
		wantNoWorkers(t)

		func() {
			defer func() { _ = recover() }()
			for _, err := range v.SubsetLCAs(t.Context(), nil, 5) {
				if err != nil {
					t.Error(err)
				}
				panic("in the loop")
			}
		}()
		wantNoWorkers(t)

		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		var last error
		for _, last = range v.PairJunctions(ctx, nil) {
			cancel()
		}
		if !errors.Is(last, context.Canceled) {
			t.Errorf("after cancelling: %v", last)
		}
		wantNoWorkers(t)

		if err := endOf(v.PairLCAs(t.Context(), []query.ID{query.None})); !errors.Is(err, query.ErrInvalidID) {
			t.Errorf("with None: %v", err)
		}
		if got := drained(t, v.PairLCAs(t.Context(), []query.ID{})); got != nil {
			t.Errorf("the empty set has %d pairs", len(got))
		}
	})
	if err := endOf(ended.PairLCAs(t.Context(), nil)); !errors.Is(err, query.ErrClosed) {
		t.Errorf("after the view: %v", err)
	}
}

// BenchmarkPairs compares the stream with a loop of single queries.
func BenchmarkPairs(b *testing.B) {
	for _, tier := range dbtest.Tiers() {
		b.Run(tier.Name, func(b *testing.B) {
			inView(b, tier.Build(b, gen.History(1, 600)), func(v *query.View) {
				all := drained(b, v.Vertices())
				start := time.Now()
				oneByOne(b, all, v.LCA, func(query.ID) bool { return false })
				peer := time.Since(start)
				for b.Loop() {
					if err := endOf(v.PairLCAs(b.Context(), nil)); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(peer)*float64(b.N)/float64(b.Elapsed()), "x-loop")
			})
		})
	}
}
