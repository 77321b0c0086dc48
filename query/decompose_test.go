package query_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/algo/decompose"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/oracle"
	"github.com/lcadb/lcadb/query"
)

// namedParts is a Decomposition in a form that outlives its view.
type namedParts struct {
	chains, antichains [][]gen.Vertex
	order              []gen.Vertex
}

// decompositions returns what d, which holds g, gives under several options.
func decompositions(t *testing.T, d *db.DB, g *gen.Graph) map[query.DecomposeOptions]namedParts {
	t.Helper()
	all := map[query.DecomposeOptions]namedParts{}
	dbtest.View(t, d, func(v *query.View) error {
		ids, err := dbtest.IDs(v, g)
		if err != nil {
			return err
		}
		vertices := func(lists ...[]query.ID) [][]gen.Vertex {
			out := make([][]gen.Vertex, len(lists))
			for i, list := range lists {
				for _, id := range list {
					out[i] = append(out[i], gen.Vertex(slices.Index(ids, id)))
				}
			}
			return out
		}
		for _, chains := range []int{-1, 0, 1, 3, 12, 1000} {
			for _, opts := range []query.DecomposeOptions{{Chains: chains}, {Chains: chains, Edges: true}} {
				got, err := v.Decompose(t.Context(), &opts)
				if err != nil {
					return err
				}
				all[opts] = namedParts{vertices(got.Chains...), vertices(got.Antichains...), vertices(got.Order)[0]}
			}
		}
		return nil
	})
	return all
}

// check holds p to the definitions.
func (p namedParts) check(g *gen.Graph, o *oracle.Oracle, opts query.DecomposeOptions) error {
	precedes := o.IsAncestor
	if opts.Edges {
		precedes = func(a, b gen.Vertex) bool { return slices.Contains(g.Parents(b), a) }
	}
	every := slices.Collect(g.Vertices())
	for _, list := range [][]gen.Vertex{p.order, slices.Concat(slices.Concat(p.chains, p.antichains)...)} {
		if !slices.Equal(slices.Sorted(slices.Values(list)), every) {
			return fmt.Errorf("%v does not hold every vertex once", list)
		}
	}
	if l := max(opts.Chains, 0); opts.Chains != 0 && (len(p.chains) > l || len(p.antichains)*l > 2*g.Len()) {
		return fmt.Errorf("%d chains and %d antichains", len(p.chains), len(p.antichains))
	}
	for _, chain := range p.chains {
		for i, v := range chain[1:] {
			if !precedes(chain[i], v) {
				return fmt.Errorf("%v is no chain", chain)
			}
		}
	}
	for i, antichain := range p.antichains {
		start := slices.Index(p.order, antichain[0])
		for j, v := range antichain {
			switch {
			case slices.ContainsFunc(antichain, func(a gen.Vertex) bool { return a != v && precedes(a, v) }):
				return fmt.Errorf("%v is no antichain", antichain)
			case opts.Chains < 0 && o.Depth(v) != i:
				return fmt.Errorf("%v is not level %d", antichain, i)
			case !opts.Edges && slices.Index(p.order, v) != start+j:
				return fmt.Errorf("%v is scattered in the order", antichain)
			}
		}
	}
	for i, v := range p.order {
		if slices.ContainsFunc(g.Parents(v), func(a gen.Vertex) bool { return slices.Index(p.order, a) > i }) {
			return fmt.Errorf("%d comes before a parent", v)
		}
	}
	return nil
}

// grown returns a database to which g came in shuffled batches, beside a vertex
// that was removed again.
func grown(t *testing.T, g *gen.Graph) *db.DB {
	t.Helper()
	d := dbtest.Open(t, filepath.Join(t.TempDir(), "grown.lcadb"), nil)
	rng, vertices := rand.New(rand.NewPCG(1, 2)), slices.Collect(g.Vertices())
	rng.Shuffle(len(vertices), reflect.Swapper(vertices))
	for batch := range slices.Chunk(vertices, g.Len()-3) {
		if err := d.Update(func(b *db.Batch) (err error) {
			for _, v := range batch {
				parents := g.Names(g.Parents(v))
				rng.Shuffle(len(parents), reflect.Swapper(parents))
				err = errors.Join(err, b.Add(g.Name(v), parents...))
			}
			return errors.Join(err, b.Add("passing", g.Name(0)))
		}); err != nil {
			t.Fatal(err)
		}
	}
	if err := d.Update(func(b *db.Batch) error { return b.Remove("passing") }); err != nil {
		t.Fatal(err)
	}
	return d
}

func TestDecomposeDependsOnTheGraphAlone(t *testing.T) {
	corpus.SkipIfShort(t)
	for seed, shape := range gen.Shapes() {
		t.Run(shape.Name, func(t *testing.T) {
			g := shape.Make(uint64(seed), corpus.Sized(70, 70))
			want, o := decompositions(t, grown(t, g), g), oracle.New(g)
			for opts, parts := range want {
				if err := parts.check(g, o, opts); err != nil {
					t.Errorf("%+v: %v\n%v", opts, err, g)
				}
			}
			for _, tier := range dbtest.Tiers() {
				got := decompositions(t, tier.Build(t, g), g)
				if !maps.EqualFunc(got, want, func(a, b namedParts) bool { return reflect.DeepEqual(a, b) }) {
					t.Errorf("a build for the %s gives %v, and appends give %v", tier.Name, got, want)
				}
			}
		})
	}
}

func TestDecomposeLimits(t *testing.T) {
	corpus.SkipIfShort(t)
	var ended *query.View
	dbtest.View(t, dbtest.Walk.Build(t, gen.Chain(1, decompose.MaxClosed+1)), func(v *query.View) error {
		ended = v
		if _, err := v.Decompose(t.Context(), nil); !errors.Is(err, db.ErrLimit) {
			t.Errorf("too large to close: %v", err)
		}
		byEdges := &query.DecomposeOptions{Edges: true}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := v.Decompose(ctx, byEdges); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled: %v", err)
		}
		d, err := v.Decompose(t.Context(), byEdges)
		if len(d.Chains) != 1 || len(d.Antichains) != 0 {
			t.Errorf("a path is %d chains and %d antichains", len(d.Chains), len(d.Antichains))
		}
		return err
	})
	if _, err := ended.Decompose(t.Context(), nil); !errors.Is(err, query.ErrClosed) {
		t.Errorf("after the view: %v", err)
	}
}
