package build_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

var closureOnly = build.Options{Tables: build.Off}

func closureSize(t *testing.T, d *db.DB) int64 {
	sections := dbtest.Info(t, d).Sections
	return sections[slices.IndexFunc(sections, func(s db.Section) bool { return s.Name == "closure" })].Bytes
}

func TestThinnedClosureAgainstTheOracle(t *testing.T) {
	corpus.SkipIfShort(t)
	herd := func() *gen.Graph { return gen.Herd(1, 300, 30, 4) }
	whole := closureSize(t, dbtest.Build(t, dbtest.Source(herd()), closureOnly))
	build.Thin(t, true)
	if thinned := closureSize(t, dbtest.Build(t, dbtest.Source(herd()), closureOnly)); thinned > whole*3/4 {
		t.Errorf("the closure takes %d bytes thinned, and %d whole", thinned, whole)
	}
	for i, g := range []*gen.Graph{herd(), gen.History(2, 200), gen.Pedigree(3, 40), gen.ManyRoots(4, 100), gen.Collapsed(5, 30)} {
		opts := closureOnly
		opts.Condense = i%2 == 1
		d := dbtest.Open(t, dbtest.File(t, dbtest.Source(g), opts), nil) // which checks it at the end
		dbtest.View(t, d, func(v *query.View) error { return dbtest.Compare(v, g) })

		// The first of these follows the last position, whose set is likely to be omitted.
		random := rand.New(rand.NewPCG(1, 2))
		last := g.Canonical()[0]
		for j := range 12 {
			parents := []gen.Vertex{last, gen.Vertex(random.IntN(g.Len()))}[:1+j%2]
			parents = slices.Compact(parents)
			name := fmt.Sprint("new", j)
			dbtest.Must(t, d.Update(func(b *db.Batch) error { return b.Add(name, g.Names(parents)...) }))
			g.Add(name, parents...)
			last = gen.Vertex(random.IntN(g.Len()))
		}
		dbtest.View(t, d, func(v *query.View) error { return dbtest.Compare(v, g) })
	}
}

func TestAppendContinuesAnOmittedSet(t *testing.T) {
	build.Thin(t, true)
	g := new(gen.Graph)
	leaf := g.Add("leaf", g.Add("sire"), g.Add("dam"))
	d := dbtest.Open(t, dbtest.File(t, dbtest.Source(g), closureOnly), nil)
	dbtest.Must(t, d.Update(func(b *db.Batch) error { return b.Add("young", "leaf") }))
	g.Add("young", leaf)
	dbtest.View(t, d, func(v *query.View) error { return dbtest.Compare(v, g) })
}

func TestThinnedClosureOfCycles(t *testing.T) {
	build.Thin(t, true)
	const edges = "a b\nb a\nc d\nd c\na x\nc x\nb y\nd y\nx y\ny x\nx z\na z\nc w\ne w\n"
	src := source.Stream("cycles", strings.NewReader(edges), &source.Options{Format: source.Edges})
	d := dbtest.Build(t, src, build.Options{Tables: build.Off, Condense: true})
	lca, err := d.LCA("z", "w")
	if _, damage := d.Check(t.Context()); lca != "c" || err != nil || damage != nil {
		t.Errorf("the LCA is %q: %v, %v", lca, err, damage)
	}
}

func TestForecastDropsOnlyWhatWouldNotFit(t *testing.T) {
	corpus.SkipIfShort(t)
	// In the second graph a few large sets stand among many that are empty.
	skewed := gen.Chain(2, 12_000)
	skewed.Include("m", gen.RandomMating(3, 600, 40))
	for _, g := range []*gen.Graph{gen.RandomMating(1, 9000, 300), skewed} {
		size := closureSize(t, dbtest.Build(t, dbtest.Source(g), closureOnly))
		exact := dbtest.Build(t, dbtest.Source(g), build.Options{Tables: build.Off, Closure: build.Budget(size)})
		if !dbtest.Info(t, exact).Closure {
			t.Errorf("a closure of %d bytes was dropped under a budget of as many", size)
		}
	}

	filled := false
	ctx := db.WithProgress(t.Context(), func(stage string, _, _ int64) { filled = filled || stage == "closing ancestry" })
	opts := &db.BuildOptions{Index: build.Options{Tables: build.Off, Closure: 1 << 19}}
	info, err := db.Build(ctx, t.TempDir()+"/hopeless", opts, dbtest.Source(gen.RandomMating(1, 9000, 300)))
	if err != nil || info.Closure || filled {
		t.Errorf("a hopeless closure was begun (%t) or kept (%t): %v", filled, info.Closure, err)
	}
}

// A fork that keeps merging its upstream is the deeper parent at each merge. Taken
// first, it would leave a hole in the upstream's sets for each of its commits.
func TestParentOrderDoesNotMatter(t *testing.T) {
	g := new(gen.Graph)
	upstream := g.Add("u")
	fork := upstream
	for i := range 3000 {
		upstream = g.Add(fmt.Sprint("u", i), upstream)
		fork = g.Add(fmt.Sprint("m", i), upstream, g.Add(fmt.Sprint("f", i), fork))
	}
	const setSize = 16
	for seed := range uint64(3) {
		if size := closureSize(t, dbtest.Build(t, shuffledRows(g, seed), closureOnly)); size > int64(2*setSize*g.Len()) {
			t.Errorf("the closure of %d vertices takes %d bytes", g.Len(), size)
		}
	}
}
