package query_test

import (
	"errors"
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

// A connection is all that is said of how two vertices are connected, by name.
type connection struct {
	nearest, all, toA, toB string
	viaLCA                 int
}

func connectionOf(t *testing.T, d *db.DB, a, b string) (m connection) {
	t.Helper()
	dbtest.View(t, d, func(v *query.View) error {
		var errs []error
		spell := func(ids ...query.ID) string {
			names := make([]string, len(ids))
			for i, id := range ids {
				var err error
				names[i], err = v.Name(id)
				errs = append(errs, err)
			}
			return strings.Join(names, " ")
		}
		x, xErr := v.Lookup(a)
		y, yErr := v.Lookup(b)
		j, jErr := v.NearestJunction(x, y)
		all, allErr := v.Junctions(x, y)
		toA, toB, pathsErr := v.JunctionPaths(x, y)
		viaLCA, viaErr := v.LCADistance(x, y)
		m = connection{all: spell(all...), toA: spell(toA...), toB: spell(toB...), viaLCA: viaLCA}
		if j.Vertex != query.None {
			m.nearest = fmt.Sprint(spell(j.Vertex), " ", j.ToA, " ", j.ToB)
		}
		return errors.Join(append(errs, xErr, yErr, jErr, allErr, pathsErr, viaErr)...)
	})
	return m
}

// buildArrows builds edges written "P>C", which may form cycles.
func buildArrows(t *testing.T, arrows string, opts build.Options) *db.DB {
	t.Helper()
	text := strings.NewReplacer(" ", "\n", ">", " ").Replace(arrows) + "\n"
	return dbtest.Build(t, source.Stream("g.edges", strings.NewReader(text), nil), opts)
}

func TestJunctionTraps(t *testing.T) {
	corpus.SkipIfShort(t)
	for _, trap := range []struct {
		name, graph, a, b string
		want              connection
	}{
		{"several-roots", "A>B C>A C>D E>A F>C", "B", "D", connection{"C 2 1", "C", "C A B", "C D", 3}},
		{"with-itself", "B>A C>A D>C E>B E>D", "A", "A", connection{"A 0 0", "A", "A", "A", 0}},
		{"criss-cross", "R>A R>B A>C B>C A>D B>D", "C", "D", connection{"A 1 1", "A B R", "A C", "A D", 2}},
		{"shortcut", "A>B B>C C>D A>D", "B", "D", connection{"B 0 2", "B A", "B", "B C D", 2}},
		{"nearest-is-not-lowest", "R>L L>M M>X L>N N>Y R>X R>Y", "X", "Y", connection{"R 1 1", "L R", "R X", "R Y", 4}},
		{"different-depths", "R>A A>B B>X B>Y R>C C>X C>Y", "X", "Y", connection{"B 1 1", "B C R", "B X", "B Y", 2}},
		{"no-junction", "R>S S>T T>A T>B", "A", "B", connection{"T 1 1", "T", "T A", "T B", 2}},
		{"lone-vertex", "C>B A", "A", "B", connection{viaLCA: query.Unrelated}},
	} {
		t.Run(trap.name, func(t *testing.T) {
			dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
				if got := connectionOf(t, c.Build(t, parse(t, trap.graph)), trap.a, trap.b); got != trap.want {
					t.Errorf("got %+v, want %+v", got, trap.want)
				}
			})
		})
	}
}

func TestJunctionsThroughCycles(t *testing.T) {
	const graph = "R>S S>T T>R S>X T>K K>L L>M M>K M>Y Q>X Q>L"
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		c.Options.Condense = true
		d := buildArrows(t, graph, c.Options)
		for pair, want := range map[[2]string]connection{
			{"X", "Y"}: {"Q 1 2", "Q R", "Q X", "Q L M Y", 3},
			{"T", "Y"}: {"R 0 2", "R", "R S T", "R S T K L M Y", 2},
			{"M", "L"}: {"K 0 0", "K", "K L M", "K L", 0},
		} {
			if got := connectionOf(t, d, pair[0], pair[1]); got != want {
				t.Errorf("%v: got %+v, want %+v", pair, got, want)
			}
		}
	})
}

// Some vertices of a DAG become rings, and their edges go to random members.
// Any member must then meet as its vertex did, along edges that exist.
func TestRingsMeetAsVertices(t *testing.T) {
	corpus.SkipIfShort(t)
	for seed, g := range []*gen.Graph{gen.History(1, 30), gen.Pedigree(2, 30), gen.ManyRoots(3, 30), gen.Forest(4, 30)} {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		member := func(v gen.Vertex, i int) string { return g.Name(v) + strings.Repeat("!", i%(1+int(v)%3)) }
		var arrows []string
		for v := range g.Vertices() {
			for i := range 3 {
				arrows = append(arrows, member(v, i)+">"+member(v, i+1))
			}
			for _, parent := range g.Parents(v) {
				arrows = append(arrows, member(parent, rng.IntN(6))+">"+member(v, rng.IntN(6)))
			}
		}
		contract := func(path string) string {
			names := strings.Fields(path)
			for i := 1; i < len(names); i++ {
				if !slices.Contains(arrows, names[i-1]+">"+names[i]) {
					t.Errorf("the path %s leaves the graph at %s", path, names[i])
				}
			}
			return strings.Join(slices.Compact(strings.Fields(strings.ReplaceAll(path, "!", ""))), " ")
		}
		plain := dbtest.Walk.Build(t, g)
		for _, c := range dbtest.Tiers() {
			c.Options.Condense = true
			d := buildArrows(t, strings.Join(arrows, " "), c.Options)
			for _, p := range g.Pairs(1, corpus.Sized(300, 300)) {
				a, b := member(p[0], rng.IntN(6)), member(p[1], rng.IntN(6))
				got, want := connectionOf(t, d, a, b), connectionOf(t, plain, g.Name(p[0]), g.Name(p[1]))
				ends := got.nearest == "" || strings.HasSuffix(got.toA, a) && strings.HasSuffix(got.toB, b)
				got.toA, got.toB = contract(got.toA), contract(got.toB)
				if got != want || !ends {
					t.Fatalf("%s, %s and %s: got %+v, want %+v; the paths end there: %t", c.Name, a, b, got, want, ends)
				}
			}
		}
	}
}

// Each of the 398 proper ancestors is a junction, by up to 2^198 pairs of paths.
func TestJunctionsOfACollapsedPedigree(t *testing.T) {
	g := gen.Collapsed(1, 400)
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		d := c.Build(t, g)
		m := connectionOf(t, d, g.Name(398), g.Name(399))
		if n := len(strings.Fields(m.all)); n != 398 || m.nearest != min(g.Name(396), g.Name(397))+" 1 1" {
			t.Errorf("%d junctions, the nearest %s", n, m.nearest)
		}
		m = connectionOf(t, d, g.Name(0), g.Name(399))
		if n := len(strings.Fields(m.toB)); n != 200 || m.nearest != g.Name(0)+" 0 199" || m.viaLCA != 199 {
			t.Errorf("from top to bottom: %+v", m)
		}
	})
}

func TestDistanceAlongALongChain(t *testing.T) {
	t.Parallel()
	n := unlessShort(corpus.Sized(70_000, 5_000_000), 5000)
	g := gen.Chain(1, n)
	first, last := g.Name(0), g.Name(gen.Vertex(n-1))
	dbtest.Each(t, []dbtest.Config{dbtest.Table, dbtest.Walk}, func(t *testing.T, c dbtest.Config) {
		m := connectionOf(t, c.Build(t, g), last, first)
		if m.nearest != fmt.Sprint(first, " ", n-1, " 0") || m.all != first || m.viaLCA != n-1 || strings.Count(m.toA, " ") != n-1 {
			t.Errorf("the ends meet at %s, and are %d apart by their LCA", m.nearest, m.viaLCA)
		}
	})
}

func TestDogAndCatMeetAtCarnivore(t *testing.T) {
	t.Parallel()
	const dog, cat, carnivore = "02084071", "02121620", "02075296"
	dbtest.Each(t, dbtest.Tiers()[:unlessShort(3, 1)], func(t *testing.T, c dbtest.Config) {
		if m := connectionOf(t, buildCorpus(t, corpus.WordNet, c.Options, c), dog, cat); m.nearest != carnivore+" 2 2" {
			t.Errorf("got %+v", m)
		}
	})
}

func TestNearestJunctionAllocatesNothing(t *testing.T) {
	g := gen.History(1, 300)
	wantNoAllocations(t, dbtest.Table.Build(t, g), g, g.Pairs(1, 200), func(v *query.View, a, b query.ID) error {
		_, err := v.NearestJunction(a, b)
		return err
	})
}

// The table is extended while it fits. Once it is dropped, the file is compacted.
func TestJunctionTableOutgrowsItsBudget(t *testing.T) {
	corpus.SkipIfShort(t)
	const budget, step = 1 << 20, 100
	whole := gen.History(1, 700)
	d := dbtest.Open(t, dbtest.File(t, dbtest.Source(whole.Shallowest(step)), build.Options{Tables: budget}), nil)
	last := dbtest.Info(t, d)
	for n := 2 * step; last.JunctionTable && n <= whole.Len(); n += step {
		g := whole.Shallowest(n)
		if err := d.Update(func(b *db.Batch) (err error) {
			for v := range g.Vertices() {
				err = errors.Join(err, b.Add(g.Name(v), g.Names(g.Parents(v))...))
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
		dbtest.View(t, d, matching(g))
		info := dbtest.Info(t, d)
		if !info.JunctionTable && info.Bytes >= last.Bytes {
			t.Errorf("the file went from %d to %d bytes as the table was dropped", last.Bytes, info.Bytes)
		}
		last = info
	}
	if last.JunctionTable || !last.LCATable || last.Vertices <= 3*step {
		t.Errorf("at %d vertices: junction table %t, LCA table %t", last.Vertices, last.JunctionTable, last.LCATable)
	}
}
