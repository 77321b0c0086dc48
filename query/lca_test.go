package query_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// matching returns a function that holds a view to the oracle for g.
func matching(g *gen.Graph) func(*query.View) error {
	return func(v *query.View) error { return dbtest.Compare(v, g) }
}

// compareIn builds g in each configuration and holds it to the oracle.
func compareIn(t *testing.T, configs []dbtest.Config, g *gen.Graph) {
	t.Helper()
	dbtest.Each(t, configs, func(t *testing.T, c dbtest.Config) {
		dbtest.View(t, c.Build(t, g), matching(g))
	})
}

func TestEverySmallDAG(t *testing.T) {
	var graphs []*gen.Graph
	for n := 1; n <= unlessShort(corpus.Sized(5, 6), 4); n++ {
		graphs = slices.AppendSeq(graphs, gen.Every(n))
	}
	dbtest.CompareAll(t, slices.Values(graphs))
}

func TestRandomShapes(t *testing.T) {
	for i, shape := range gen.Shapes() {
		t.Run(shape.Name, func(t *testing.T) {
			t.Parallel()
			var graphs []*gen.Graph
			for seed := range uint64(corpus.Sized(1, 20)) {
				sizes := []int{9, 17, 130}
				if corpus.Long() || i%3 == 0 {
					sizes = append(sizes, 30, corpus.Sized(400, 1500))
				}
				for _, n := range sizes[:unlessShort(len(sizes), 1)] {
					graphs = append(graphs, shape.Make(seed<<16+uint64(n), n))
				}
			}
			dbtest.CompareAll(t, slices.Values(graphs))
		})
	}
}

// Packing hides what happens when a section is empty or holds one entry.
func TestSmallestDatabases(t *testing.T) {
	corpus.SkipIfShort(t)
	for _, notation := range []string{"A", "A B", "A>B", "A>C B>C"} {
		t.Run(notation, func(t *testing.T) { compareIn(t, dbtest.Configs(), parse(t, notation)) })
	}
}

func TestIndexesPastTheirBudgets(t *testing.T) {
	corpus.SkipIfShort(t)
	g := gen.RandomMating(1, 2000, 100)
	for _, c := range []struct {
		opts    build.Options
		closure bool
	}{
		{build.Options{Tables: 4096}, true},
		{build.Options{Tables: 4096, Closure: 4096}, false},
	} {
		d := dbtest.Build(t, dbtest.Source(g), c.opts)
		if info := dbtest.Info(t, d); info.LCATable || info.Closure != c.closure {
			t.Errorf("%+v gives table %t and closure %t", c.opts, info.LCATable, info.Closure)
		}
		dbtest.View(t, d, matching(g))
	}
}

// A merge below the chain puts all of it in the skeleton, between two core
// vertices. Either way the LCA of two of its vertices is the earlier.
func TestLongChain(t *testing.T) {
	corpus.SkipIfShort(t)
	t.Parallel()
	n := gen.Vertex(unlessShort(corpus.Sized(70_000, 5_000_000), 5000))
	g := gen.Chain(1, int(n))
	pairs := append(g.Pairs(1, 20), [2]gen.Vertex{0, n - 1}, [2]gen.Vertex{n - 1, 0})
	if n > 65_536 {
		pairs = append(pairs, [2]gen.Vertex{65_536, 65_535})
	}
	depth := int(n) - 1
	run := func(t *testing.T) {
		dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
			d := c.Build(t, g)
			if got := dbtest.Info(t, d).Depth; got != depth {
				t.Errorf("depth %d, want %d", got, depth)
			}
			for _, p := range pairs {
				a, b := g.Name(p[0]), g.Name(p[1])
				wantLCAs(t, d, []string{a, b}, []string{g.Name(min(p[0], p[1]))})
				if got, err := d.IsAncestor(a, b); err != nil || got != (p[0] <= p[1]) {
					t.Errorf("IsAncestor of vertices %v = %t, %v", p, got, err)
				}
			}
		})
	}
	t.Run("alone", run)
	g.Add("merge", n-1, g.Add("root"))
	depth++
	t.Run("merged", run)
}

// Ancestor sets here span several blocks of 65,536 ids, and most begin with a
// run that covers whole blocks. The walk knows no blocks, so a shorter history does.
func TestLongHistory(t *testing.T) {
	t.Parallel()
	compareIn(t, []dbtest.Config{dbtest.Closure}, gen.History(1, unlessShort(corpus.Sized(135_000, 1_000_000), 300)))
	compareIn(t, []dbtest.Config{dbtest.Walk}, gen.History(1, unlessShort(corpus.Sized(3000, 1_000_000), 300)))
}

// Tips that each descend from a random share of many roots cannot all have
// compact ancestor sets, however the roots are numbered: the halves need
// bitmaps over three blocks of 65,536 ids, 8 KiB each, and the thin shares need
// arrays. Under -short all lie in one block.
func TestScatteredAncestors(t *testing.T) {
	t.Parallel()
	compareIn(t, []dbtest.Config{dbtest.Closure}, scattered(unlessShort(170_000, 300)))
	compareIn(t, []dbtest.Config{dbtest.Walk}, scattered(unlessShort(corpus.Sized(3000, 170_000), 300)))
}

// scattered returns n roots, and tips that descend from random shares of them.
func scattered(n int) *gen.Graph {
	roots := gen.Vertex(n)
	g, rng := new(gen.Graph), rand.New(rand.NewPCG(1, 1))
	for _, name := range rng.Perm(n) {
		g.Add(strconv.Itoa(name))
	}
	for i, oneIn := range []int{2, 2, 2, 2, 2, 2, 40, 3000} {
		var parents []gen.Vertex
		for root := range roots {
			if rng.IntN(oneIn) == 0 {
				parents = append(parents, root)
			}
		}
		g.Add("tip"+strconv.Itoa(i), parents...)
	}
	g.Add("child", roots)
	g.Add("merge", roots+1, roots+6)
	return g
}

func TestViewSharedBetweenGoroutines(t *testing.T) {
	g := gen.History(2, corpus.Sized(400, 2000))
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		dbtest.View(t, c.Build(t, g), func(v *query.View) error {
			var group errgroup.Group
			for range unlessShort(4, 2) {
				group.Go(func() error { return dbtest.Compare(v, g) })
			}
			return group.Wait()
		})
	})
}

func TestLCAAllocatesNothing(t *testing.T) {
	if dbtest.Race {
		t.Skip("the race detector allocates")
	}
	g := new(gen.Graph)
	for _, shape := range gen.Shapes() {
		g.Include(shape.Name, shape.Make(1, 200))
	}
	// Each vertex is paired with another of its shape, and with any other.
	var pairs [][2]gen.Vertex
	for _, p := range g.Pairs(1, corpus.Sized(500, 500)) {
		pairs = append(pairs, p, [2]gen.Vertex{p[0], p[0] - p[0]%200 + p[1]%200})
	}
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		wantNoAllocations(t, c.Build(t, g), g, pairs, func(v *query.View, a, b query.ID) error {
			_, err := v.LCA(a, b)
			return err
		})
	})
}
