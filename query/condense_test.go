package query_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

// A digraph is a random digraph of letters, with cycles and self-loops.
type digraph struct {
	rng      *rand.Rand
	vertices []byte
	edges    map[[2]byte]bool
}

func newDigraph(seed uint64) *digraph {
	g := &digraph{rng: rand.New(rand.NewPCG(seed, 6)), vertices: []byte("abcdefghijklmn"), edges: map[[2]byte]bool{}}
	g.rng.Shuffle(len(g.vertices), func(i, j int) { g.vertices[i], g.vertices[j] = g.vertices[j], g.vertices[i] })
	for range 18 + g.rng.IntN(14) {
		g.edges[g.edge()] = true
	}
	return g
}

// edge draws mostly forward edges and a few short backward ones, which leaves
// several components with edges between them.
func (g *digraph) edge() [2]byte {
	i, j := g.rng.IntN(len(g.vertices)), g.rng.IntN(len(g.vertices))
	if g.rng.IntN(2) == 0 {
		j = min(i+g.rng.IntN(3), len(g.vertices)-1)
		if g.rng.IntN(2) == 0 {
			return [2]byte{g.vertices[j], g.vertices[i]}
		}
	}
	return [2]byte{g.vertices[min(i, j)], g.vertices[max(i, j)]}
}

func (g *digraph) sortedEdges() [][2]byte {
	return slices.SortedFunc(maps.Keys(g.edges), func(a, b [2]byte) int { return slices.Compare(a[:], b[:]) })
}

// source adds an unrelated chain, beside which edits are small enough to be
// stored without a rewrite.
func (g *digraph) source(chain int) *source.Source {
	var text strings.Builder
	for _, x := range g.vertices {
		fmt.Fprintf(&text, "%c\n", x)
	}
	for _, e := range g.sortedEdges() {
		fmt.Fprintf(&text, "%c %c\n", e[0], e[1])
	}
	for i := range chain {
		fmt.Fprintf(&text, "%d %d\n", i, i+1)
	}
	return source.Stream("digraph", strings.NewReader(text.String()), &source.Options{Format: source.Edges})
}

// edit makes one random change to both the digraph and a database.
func (g *digraph) edit(b *db.Batch) error {
	edges := g.sortedEdges()
	e := edges[g.rng.IntN(len(edges))]
	switch kind := g.rng.IntN(10); {
	case kind == 0:
		g.vertices = slices.DeleteFunc(g.vertices, func(x byte) bool { return x == e[0] })
		maps.DeleteFunc(g.edges, func(other [2]byte, _ bool) bool { return slices.Contains(other[:], e[0]) })
		return b.Remove(string(e[0]))
	case kind < 5:
		delete(g.edges, e)
		return b.Unlink(string(e[0]), string(e[1]))
	case kind < 7:
		e = [2]byte{e[1], e[0]}
	case kind == 7:
		e[0] = slices.Max(g.vertices) + 1
		g.vertices = slices.Insert(g.vertices, g.rng.IntN(len(g.vertices)), e[0])
		if err := b.Add(string(e[0])); err != nil {
			return err
		}
	default:
		e = g.edge()
	}
	g.edges[e] = true
	return b.Add(string(e[1]), string(e[0]))
}

func TestCondensedAnswers(t *testing.T) {
	corpus.SkipIfShort(t)
	edits := unlessShort(8, 4)
	seeds := uint64(corpus.Sized(3, 150))
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		t.Parallel()
		c.Options.Condense = true
		merges, splits := 0, 0
		for seed := range seeds {
			g := newDigraph(seed)
			d := dbtest.Open(t, dbtest.File(t, g.source(int(seed%3)*200), c.Options), nil)
			c.Serves(t, d)
			before := compareCondensed(t, d, g)
			for range edits {
				if err := d.Update(g.edit); err != nil {
					t.Fatal(err)
				}
				after := compareCondensed(t, d, g)
				if after > before {
					merges++
				} else if after < before {
					splits++
				}
				before = after
			}
		}
		if merges == 0 || splits == 0 {
			t.Errorf("%d edits merged components and %d split them; want some of each", merges, splits)
		}
	})
}

// compareCondensed compares every query with the model, and returns how many
// vertices go by another's name.
func compareCondensed(t *testing.T, d *db.DB, g *digraph) (renamed int) {
	t.Helper()
	c := &comparison{t: t, condensed: condense(g.vertices, g.edges), letters: map[query.ID]byte{}}
	dbtest.View(t, d, func(v *query.View) (err error) {
		c.view = v
		for _, x := range g.vertices {
			c.ids[x], err = v.Lookup(string(x))
			if err != nil {
				return err
			}
			c.letters[c.ids[x]] = x
		}
		for i, a := range g.vertices {
			for _, b := range g.vertices {
				c.ancestry(a, b)
				c.junction(a, b)
				c.paths(a, b)
			}
			set := []byte{a}
			for range i % 4 {
				set = append(set, g.vertices[g.rng.IntN(len(g.vertices))])
			}
			c.set(set)
		}
		c.whole()
		return nil
	})
	return len(c.where(func(x byte) bool { return c.name[x] != x }))
}

// A comparison puts the same questions to a view and to the model.
type comparison struct {
	*condensed
	t       *testing.T
	view    *query.View
	ids     [128]query.ID
	letters map[query.ID]byte
}

func (c *comparison) spell(ids ...query.ID) (text []byte) {
	for _, id := range ids {
		if id != query.None {
			text = append(text, c.letters[id])
		}
	}
	return text
}

func (c *comparison) idsOf(set []byte) (ids []query.ID) {
	for _, x := range set {
		ids = append(ids, c.ids[x])
	}
	return ids
}

// same ends the test unless the two answers print alike.
func (c *comparison) same(question string, set []byte, err error, got, want any) {
	c.t.Helper()
	if err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
		c.t.Fatalf("%s of %q = %v, %v; want %v\nin the graph %s", question, set, got, err, want, slices.Collect(maps.Keys(c.edges)))
	}
}

func (c *comparison) ancestry(a, b byte) {
	pair, lcas := []byte{a, b}, c.lcas(a, b)
	is, err := c.view.IsAncestor(c.ids[a], c.ids[b])
	c.same("IsAncestor", pair, err, is, c.above(a, b))
	lca, err := c.view.LCA(c.ids[a], c.ids[b])
	c.same("LCA", pair, err, string(c.spell(lca)), string(lcas[:min(len(lcas), 1)]))
	only := func(a, b byte) int { return len(c.where(func(x byte) bool { return c.above(x, a) && !c.above(x, b) })) }
	ahead, behind, err := c.view.AheadBehind(c.ids[a], c.ids[b])
	c.same("AheadBehind", pair, err, []int{ahead, behind}, []int{only(a, b), only(b, a)})
}

func (c *comparison) nearestJunction(a, b byte) (want query.Junction, sum int) {
	x, sum := c.nearest(c.where(func(x byte) bool { return c.name[x] == x }), a, b)
	if x != 0 {
		want = query.Junction{Vertex: c.ids[x], ToA: c.dist[x][a], ToB: c.dist[x][b]}
	}
	return want, sum
}

func (c *comparison) junction(a, b byte) {
	pair := []byte{a, b}
	want, sum := c.nearestJunction(a, b)
	got, err := c.view.NearestJunction(c.ids[a], c.ids[b])
	c.same("NearestJunction", pair, err, got, want)
	distance, err := c.view.Distance(c.ids[a], c.ids[b])
	c.same("Distance", pair, err, distance, sum)
	_, sum = c.nearest(c.lcas(a, b), a, b)
	distance, err = c.view.LCADistance(c.ids[a], c.ids[b])
	c.same("LCADistance", pair, err, distance, sum)
	if a <= b {
		all, err := c.view.Junctions(c.ids[a], c.ids[b])
		c.same("Junctions", pair, err, string(c.spell(all...)), string(c.junctions(a, b)))
	}
}

func (c *comparison) paths(a, b byte) {
	pair := []byte{a, b}
	ids, err := c.view.Path(c.ids[a], c.ids[b])
	path := c.spell(ids...)
	c.same(fmt.Sprintf("soundness of Path %q", path), pair, err, c.isPath(path, a, b) || path == nil && !c.above(a, b), true)

	junction, _ := c.nearestJunction(a, b)
	idsA, idsB, err := c.view.JunctionPaths(c.ids[a], c.ids[b])
	top := c.letters[junction.Vertex]
	toA, toB := c.spell(idsA...), c.spell(idsB...)
	sound := toA == nil && toB == nil
	if top != 0 {
		shared := relation(func(x, y byte) bool { return c.name[x] == c.name[y] && c.name[x] != top })
		sound = c.isPath(toA, top, a) && c.isPath(toB, top, b) &&
			!slices.ContainsFunc(toA, func(x byte) bool { return shared.toAny(x, toB) })
	}
	c.same(fmt.Sprintf("soundness of JunctionPaths %q %q", toA, toB), pair, err, sound, true)
}

func (c *comparison) set(set []byte) {
	ids, want := c.idsOf(set), c.sets(set)
	for name, q := range setQueries {
		got, err := q(c.view, ids...)
		c.same(name, set, err, string(c.spell(got...)), string(want[name]))
	}
	n, err := c.view.CountAncestors(ids...)
	c.same("CountAncestors", set, err, n, len(want["ancestors"]))
	n, err = c.view.CountDescendants(ids...)
	c.same("CountDescendants", set, err, n, len(want["descendants"]))
}

// whole compares the components, and the answers for all pairs at once.
func (c *comparison) whole() {
	var components []string
	all, err := dbtest.Collect(c.view.Components())
	for _, members := range all {
		components = append(components, string(c.spell(members...)))
	}
	c.same("Components", nil, err, components, c.components())

	var wantLCAs []query.Pair[query.ID]
	var wantJunctions []query.Pair[query.Junction]
	for i, a := range c.order {
		for _, b := range c.order[i+1:] {
			if j, _ := c.nearestJunction(a, b); j.Vertex != query.None {
				wantLCAs = append(wantLCAs, query.Pair[query.ID]{A: c.ids[a], B: c.ids[b], Answer: c.ids[c.lcas(a, b)[0]]})
				wantJunctions = append(wantJunctions, query.Pair[query.Junction]{A: c.ids[a], B: c.ids[b], Answer: j})
			}
		}
	}
	lcas, err := dbtest.Collect(c.view.PairLCAs(c.t.Context(), c.idsOf(c.order)))
	c.same("PairLCAs", c.order, err, lcas, wantLCAs)
	if c.view.Len() == len(c.order) {
		lcas, err = dbtest.Collect(c.view.PairLCAs(c.t.Context(), nil))
		c.same("PairLCAs of all", nil, err, lcas, wantLCAs)
	}
	junctions, err := dbtest.Collect(c.view.PairJunctions(c.t.Context(), c.idsOf(c.order)))
	c.same("PairJunctions", c.order, err, junctions, wantJunctions)
}
