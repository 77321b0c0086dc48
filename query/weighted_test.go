package query_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/oracle"
	"github.com/lcadb/lcadb/query"
)

// A spelling writes a weight in one of two ways, of which 0 is the lesser text.
type spelling func(weight, way int) string

func asNumber(weight, way int) string { return strconv.Itoa(weight-3) + []string{"", ".0"}[way] }

func asDate(weight, way int) string {
	return time.Date(2024, 2, 25+weight, 0, 0, 0, 0, time.UTC).Format([]string{time.DateOnly, time.RFC3339}[way])
}

func weightedSource(rows ...string) *source.Source {
	text := "parent,child,weight\n" + strings.Join(rows, "\n") + "\n"
	return source.Stream("weights", strings.NewReader(text), &source.Options{Format: source.Edges})
}

// spelledRows writes the edges, and some of them again in the other way.
func spelledRows(rng *rand.Rand, edges []oracle.WeightedEdge, spell spelling) (rows []string) {
	for _, e := range edges {
		for way := range 1 + rng.IntN(2) {
			rows = append(rows, e.From+","+e.To+","+spell(e.Weight, way))
		}
	}
	rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	return rows
}

// A weightedCase is a view beside the weighted edges that it should hold.
type weightedCase struct {
	view  *query.View
	edges []oracle.WeightedEdge
	spell spelling
	names map[query.ID]string
	order []query.ID
	log   strings.Builder // every path that was returned
}

// compareWeighted holds every weighted query to the oracle, and returns the paths.
func compareWeighted(t *testing.T, d *db.DB, edges []oracle.WeightedEdge, spell spelling) string {
	t.Helper()
	c := &weightedCase{edges: edges, spell: spell, names: map[query.ID]string{}}
	dbtest.View(t, d, func(v *query.View) error {
		c.view = v
		for id, err := range v.Vertices() {
			name, nameErr := v.Name(id)
			if err := errors.Join(err, nameErr); err != nil {
				return err
			}
			c.order = append(c.order, id)
			c.names[id] = name
		}
		return errors.Join(c.compare(t.Context(), false, -1), c.compare(t.Context(), false, 2), c.compare(t.Context(), true, -1),
			c.compareDepartures(t.Context(), noDeadline), c.compareDepartures(t.Context(), 2))
	})
	return c.log.String()
}

// compare asks for bottlenecks, or for arrivals after a weight unless it is -1.
func (c *weightedCase) compare(ctx context.Context, widest bool, after int) error {
	v, text := c.view, ""
	if after >= 0 {
		text = c.spell(after, 1)
	}
	var all []query.Pair[string]
	for _, a := range c.order {
		want, from := oracle.Arrivals(c.edges, c.names[a], after), v.Arrivals(a, text)
		route := func(b query.ID) (query.Route, error) { return v.Arrival(a, b, text) }
		if widest {
			want, from = oracle.Bottlenecks(c.edges, c.names[a]), v.Bottlenecks(a)
			route = func(b query.ID) (query.Route, error) { return v.Bottleneck(a, b) }
		}
		start := len(all)
		for _, b := range c.order {
			weight, found := want[c.names[b]]
			got, err := route(b)
			if err != nil || found != (got.Path != nil) || found != (got.Weight != "") || found && !c.follows(got, a, b, weight, widest, after) {
				return errors.Join(err, fmt.Errorf("%s to %s, widest %t, after %d: %v, want %d, %t", c.names[a], c.names[b], widest, after, got, weight, found))
			}
			if found && a != b {
				all = append(all, query.Pair[string]{A: a, B: b, Answer: got.Weight})
			}
		}
		if err := sameWeights(from, all[start:]); err != nil {
			return fmt.Errorf("from %s: %w", c.names[a], err)
		}
	}
	switch {
	case widest:
		return c.comparePairs(ctx, v.PairBottlenecks, all)
	case after < 0:
		return c.comparePairs(ctx, v.PairArrivals, all)
	}
	return nil
}

func (c *weightedCase) comparePairs(ctx context.Context, pairs func(context.Context, []query.ID) iter.Seq2[query.Pair[string], error], all []query.Pair[string]) error {
	set := []query.ID{c.order[0]}
	for i := len(c.order) - 1; i >= 0; i -= 2 {
		set = append(set, c.order[i], c.order[i])
	}
	within := slices.DeleteFunc(slices.Clone(all), func(p query.Pair[string]) bool {
		return !slices.Contains(set, p.A) || !slices.Contains(set, p.B)
	})
	return errors.Join(sameWeights(pairs(ctx, nil), all), sameWeights(pairs(ctx, set), within), sameWeights(pairs(ctx, set[:0]), nil))
}

// follows reports whether r is a real path from a to b that has this weight.
func (c *weightedCase) follows(r query.Route, a, b query.ID, weight int, widest bool, after int) bool {
	weights := c.weightsOf(r, a, b)
	if weights == nil || r.Weight != c.spell(weight, 0) {
		return false
	}
	if widest {
		return slices.Min(weights) == weight
	}
	return slices.IsSorted(weights) && weights[0] >= after && weights[len(weights)-1] == weight
}

// weightsOf returns the weights of r, or nil unless it is a real path from a to b.
func (c *weightedCase) weightsOf(r query.Route, a, b query.ID) (weights []int) {
	if len(r.Path) != len(r.Weights)+1 || r.Path[0] != a || r.Path[len(r.Weights)] != b {
		return nil
	}
	for i, text := range r.Weights {
		from, to := c.names[r.Path[i]], c.names[r.Path[i+1]]
		at := slices.IndexFunc(c.edges, func(e oracle.WeightedEdge) bool {
			return e.From == from && e.To == to && c.spell(e.Weight, 0) == text
		})
		if at < 0 {
			return nil
		}
		weights = append(weights, c.edges[at].Weight)
		fmt.Fprintln(&c.log, from, to, text)
	}
	return weights
}

func sameWeights(pairs iter.Seq2[query.Pair[string], error], want []query.Pair[string]) error {
	var got []query.Pair[string]
	for p, err := range pairs {
		if err != nil {
			return err
		}
		got = append(got, p)
	}
	if !slices.Equal(got, want) {
		return fmt.Errorf("pairs %v, want %v", got, want)
	}
	return nil
}

func TestWeightedPathsThroughEdits(t *testing.T) {
	for seed := range unlessShort(corpus.Sized(8, 12), 3) {
		rng := rand.New(rand.NewPCG(uint64(seed), 4))
		n, spell := []int{5, 12, 20, 70}[seed%4], []spelling{asNumber, asDate}[(seed+seed/4)%2]
		opts := dbtest.Tiers()[seed%3].Options
		opts.Condense = true
		random := func(m int) (edges []oracle.WeightedEdge) {
			for range m {
				edges = append(edges, oracle.WeightedEdge{From: fmt.Sprint("v", rng.IntN(n)), To: fmt.Sprint("v", rng.IntN(n)), Weight: rng.IntN(3 + seed)})
			}
			return edges
		}
		rows := func(edges []oracle.WeightedEdge) []string {
			all := spelledRows(rng, edges, spell)
			for i := range n {
				all = append(all, fmt.Sprintf("top,v%d,", i), fmt.Sprintf("v%d,bottom,", i))
			}
			return all
		}
		edges, added := random(n+10), random(n/2)
		d := dbtest.Open(t, dbtest.File(t, weightedSource(rows(edges)...), opts), nil)
		compareWeighted(t, d, edges, spell)

		cut := edges[0]
		err := d.Update(func(b *db.Batch) error {
			errs := []error{b.Put(index.Record{Name: "gone", Parents: []index.Link{{Parent: "v0", Weight: spell(1, 0)}}}), b.Add("v1", "gone")}
			return errors.Join(append(errs, b.Append(weightedSource(spelledRows(rng, added, spell)...), nil), b.Unlink(cut.From, cut.To))...)
		})
		if err := errors.Join(err, d.Update(func(b *db.Batch) error { return b.Remove("gone") })); err != nil {
			t.Fatal(err)
		}
		edges = slices.DeleteFunc(append(edges, added...), func(e oracle.WeightedEdge) bool { return e.From == cut.From && e.To == cut.To })
		fresh := dbtest.Build(t, weightedSource(rows(edges)...), opts)
		if compareWeighted(t, d, edges, spell) != compareWeighted(t, fresh, edges, spell) {
			t.Errorf("seed %d: the paths after edits are not those of a fresh build", seed)
		}
	}
}

func TestWeightedPathsRefuse(t *testing.T) {
	want := func(got, want error) {
		t.Helper()
		if !errors.Is(got, want) {
			t.Errorf("%v, want %v", got, want)
		}
	}
	dbtest.View(t, dbtest.Build(t, weightedSource("a,b,"), build.Options{}), func(v *query.View) error {
		want(sameWeights(v.PairArrivals(t.Context(), nil), nil), query.ErrNoWeights)
		return nil
	})
	var late iter.Seq2[query.Pair[string], error]
	dbtest.View(t, dbtest.Build(t, weightedSource("a,b,1", "b,c,2"), build.Options{}), func(v *query.View) error {
		a, err := v.Lookup("a")
		for _, after := range []string{"2024-01-01", "NaN", "9007199254740993", "soon"} {
			want(sameWeights(v.Arrivals(a, after), nil), db.ErrInvalid)
		}
		want(sameWeights(v.PairBottlenecks(t.Context(), []query.ID{a, query.None}), nil), query.ErrInvalidID)
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		want(sameWeights(v.PairArrivals(ctx, nil), nil), context.Canceled)
		late = v.Bottlenecks(a)
		return err
	})
	want(sameWeights(late, nil), query.ErrClosed)
}
