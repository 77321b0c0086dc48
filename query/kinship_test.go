package query_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// A breeding is a made-up pedigree, parents first, with -1 for an unknown one.
type breeding struct {
	names   []string
	parents [][2]int
	known   map[[2]int]float64
}

// newBreeding draws parents from the last few born, so that some are selfed.
func newBreeding(seed uint64, n, few int) *breeding {
	rng, g := rand.New(rand.NewPCG(seed, 5)), &breeding{known: map[[2]int]float64{}}
	for i, name := range rng.Perm(n) {
		parent := func() int {
			if rng.IntN(10) == 0 {
				return -1
			}
			return max(-1, i-1-rng.IntN(few))
		}
		g.names = append(g.names, fmt.Sprint("n", name))
		g.parents = append(g.parents, [2]int{parent(), parent()})
	}
	return g
}

// kinship is the recursive definition.
func (g *breeding) kinship(a, b int) float64 {
	a, b = max(a, b), min(a, b)
	if b < 0 {
		return 0
	}
	value, known := g.known[[2]int{a, b}]
	switch p := g.parents[a]; {
	case known:
	case a == b:
		value = (1 + g.kinship(p[0], p[1])) / 2
	default:
		value = (g.kinship(p[0], b) + g.kinship(p[1], b)) / 2
	}
	g.known[[2]int{a, b}] = value
	return value
}

// store puts the records in a database in shuffled order, the last few in a
// second commit.
func (g *breeding) store(t *testing.T, seed uint64, later int) *db.DB {
	t.Helper()
	d := dbtest.Open(t, filepath.Join(t.TempDir(), "bred.lcadb"), nil)
	rng := rand.New(rand.NewPCG(seed, 6))
	for batch := range slices.Chunk(rng.Perm(len(g.names)), len(g.names)-later) {
		if err := d.Update(func(b *db.Batch) (err error) {
			for _, i := range batch {
				p := g.parents[i]
				rec := index.Record{Name: g.names[i], Selfed: p[0] == p[1] && p[0] >= 0}
				for _, side := range rng.Perm(2) {
					if p[side] >= 0 {
						rec.Parents = append(rec.Parents, index.Link{Parent: g.names[p[side]]})
					}
				}
				err = errors.Join(err, b.Put(rec))
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
	}
	return d
}

// coefficients returns the kinship of each pair and the inbreeding of each
// vertex, in canonical order, after holding the ways of asking to each other.
func coefficients(t *testing.T, d *db.DB) (all []float64) {
	t.Helper()
	var pairs []query.Pair[float64]
	var each []query.Coefficient
	inView(t, d, func(v *query.View) { pairs = drained(t, v.PairKinships(t.Context(), nil)) })
	inView(t, d, func(v *query.View) { each = drained(t, v.Inbreedings(t.Context(), nil)) })
	inView(t, d, func(v *query.View) {
		ids := drained(t, v.Vertices())
		if len(each) != len(ids) || len(pairs) != len(ids)*(len(ids)-1)/2 {
			t.Fatalf("%d coefficients and %d pairs of %d", len(each), len(pairs), len(ids))
		}
		for i, id := range slices.Backward(ids) {
			if got, err := v.Inbreeding(id); err != nil || each[i] != (query.Coefficient{Vertex: id, Value: got}) {
				t.Fatalf("alone %v, %v; among all %v", got, err, each[i])
			}
			all = append(all, each[i].Value)
		}
		for _, pair := range pairs {
			if got, err := v.Kinship(pair.B, pair.A); err != nil || got != pair.Answer {
				t.Fatalf("alone %v, %v; among all %v", got, err, pair)
			}
			all = append(all, pair.Answer)
		}
	})
	return all
}

func TestKinshipMatchesTheDefinition(t *testing.T) {
	for seed := range uint64(corpus.Sized(6, 200)) {
		g := newBreeding(seed, corpus.Sized(150, 150), []int{3, 8, 40}[seed%3])
		inView(t, g.store(t, seed, 0), func(v *query.View) {
			ids := idsNamed(t, v, g.names...)
			for a, p := range g.parents {
				for b := range a + 1 {
					got, err := v.Kinship(ids[a], ids[b])
					if want := g.kinship(a, b); err != nil || math.Abs(got-want) > want*1e-14 {
						t.Fatalf("seed %d: kinship of %d and %d is %v, %v; want %v", seed, a, b, got, err, want)
					}
				}
				var want float64
				if min(p[0], p[1]) >= 0 {
					want, _ = v.Kinship(ids[p[0]], ids[p[1]])
				}
				if got, err := v.Inbreeding(ids[a]); err != nil || got != want {
					t.Fatalf("seed %d: inbreeding of %d is %v, %v; want %v", seed, a, got, err, want)
				}
			}
		})
	}
}

func TestKinshipIsTheSameToTheBit(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	bred, mated := newBreeding(1, corpus.Sized(140, 200), 4), gen.RandomMating(2, corpus.Sized(160, 240), 4)
	wantBred, wantMated := coefficients(t, bred.store(t, 0, 0)), coefficients(t, grown(t, mated))
	for i, tier := range dbtest.Tiers() {
		runtime.GOMAXPROCS(2 + i)
		if !reflect.DeepEqual(coefficients(t, bred.store(t, uint64(1+i), 1+i)), wantBred) {
			t.Errorf("input order %d changes a coefficient", i)
		}
		if !reflect.DeepEqual(coefficients(t, tier.Build(t, mated)), wantMated) {
			t.Errorf("%s changes a coefficient", tier.Name)
		}
	}
}

func TestKinshipCases(t *testing.T) {
	const tangled = "A>X B>X C>X X>Y A>S B>S A>T B>T P>Q Q>P Q>R L>L L>M X>Z R>Z"
	for _, c := range []struct {
		graph, a, b string
		want        float64
		refusal     string
	}{
		{graph: "M>A F>A M>B G>B", a: "A", b: "B", want: 0.125},
		{graph: "M>A F>A M>B G>B", a: "F", b: "G"},
		{graph: "M>A M>B", a: "A", b: "B", want: 0.125},
		{graph: "A>E B>E A>F B>F C>G D>G C>H D>H E>X G>X F>Y H>Y", a: "X", b: "Y", want: 0.125},
		{graph: tangled, a: "S", b: "T", want: 0.25},
		{graph: tangled, a: "S", b: "Y", refusal: `"X" has 3 parents`},
		{graph: tangled, a: "R", b: "S", refusal: `"P" is on a cycle`},
		{graph: tangled, a: "M", b: "M", refusal: `"L" is on a cycle`},
		{graph: tangled, a: "R", b: "Z", refusal: `"X" has 3 parents`},
	} {
		inView(t, buildArrows(t, c.graph, build.Options{Condense: true}), func(v *query.View) {
			ids := idsNamed(t, v, c.a, c.b)
			_ = endOf(v.Inbreedings(t.Context(), nil)) // a refusal must leave no trace
			got, err := v.Kinship(ids[0], ids[1])
			for _, err := range []error{err, endOf(v.PairKinships(t.Context(), ids)), endOf(v.Inbreedings(t.Context(), ids))} {
				refused := errors.Is(err, query.ErrNotPedigree) && errors.Is(err, db.ErrInvalid) && strings.Contains(err.Error(), c.refusal)
				if got != c.want || c.refusal == "" && err != nil || c.refusal != "" && !refused {
					t.Errorf("%+v: got %v, %v", c, got, err)
				}
			}
		})
	}
}

func TestInbreedingRefusesSelfedWithTwoParents(t *testing.T) {
	d := (&breeding{names: []string{"a", "b"}, parents: [][2]int{{-1, -1}, {0, 0}}}).store(t, 0, 0)
	if err := d.Update(func(b *db.Batch) error { return b.Add("b", "c") }); err != nil {
		t.Fatal(err)
	}
	inView(t, d, func(v *query.View) {
		if _, err := v.Inbreeding(idsNamed(t, v, "b")[0]); !errors.Is(err, query.ErrNotPedigree) || !strings.Contains(err.Error(), `"b" is selfed`) {
			t.Errorf("got %v", err)
		}
	})
}

// Full siblings mated for generations follow Wright's recurrence.
func TestInbreedingOfCollapsedPedigree(t *testing.T) {
	const levels = 200
	want := make([]float64, levels)
	for i := 2; i < levels; i++ {
		want[i] = (1 + 2*want[i-1] + want[i-2]) / 4
	}
	inView(t, dbtest.Walk.Build(t, gen.Collapsed(1, 2*levels)), func(v *query.View) {
		for i, c := range drained(t, v.Inbreedings(t.Context(), nil)) {
			if level := levels - 1 - i/2; math.Abs(c.Value-want[level]) > 1e-14 || c.Value > 1 {
				t.Errorf("level %d has %v, want %v", level, c.Value, want[level])
			}
		}
	})
}

func TestKinshipStops(t *testing.T) {
	var kept *query.View
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	inView(t, dbtest.Walk.Build(t, gen.Pedigree(1, 100)), func(v *query.View) {
		kept = v
		for _, err := range []error{endOf(v.Inbreedings(ctx, nil)), endOf(v.PairKinships(ctx, nil))} {
			if !errors.Is(err, context.Canceled) {
				t.Errorf("cancelled: %v", err)
			}
		}
		if _, err := v.Inbreeding(query.None); !errors.Is(err, query.ErrInvalidID) {
			t.Errorf("None: %v", err)
		}
		if got := drained(t, v.Inbreedings(t.Context(), []query.ID{})); got != nil {
			t.Errorf("an empty set has %v", got)
		}
	})
	if err := endOf(kept.Inbreedings(t.Context(), nil)); !errors.Is(err, query.ErrClosed) {
		t.Errorf("after the end: %v", err)
	}
}
