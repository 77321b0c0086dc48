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

// A tangle is a random digraph of letters, with cycles and self-loops.
type tangle struct {
	rng      *rand.Rand
	vertices []byte
	edges    map[[2]byte]bool
}

func newTangle(seed uint64) *tangle {
	g := &tangle{rng: rand.New(rand.NewPCG(seed, 6)), vertices: []byte("abcdefghijklmn"), edges: map[[2]byte]bool{}}
	g.rng.Shuffle(len(g.vertices), func(i, j int) { g.vertices[i], g.vertices[j] = g.vertices[j], g.vertices[i] })
	for range 18 + g.rng.IntN(14) {
		g.edges[g.edge()] = true
	}
	return g
}

// edge draws mostly forward edges and a few short backward ones, which leaves
// several components with edges between them.
func (g *tangle) edge() [2]byte {
	i, j := g.rng.IntN(len(g.vertices)), g.rng.IntN(len(g.vertices))
	if g.rng.IntN(2) == 0 {
		j = min(i+g.rng.IntN(3), len(g.vertices)-1)
		if g.rng.IntN(2) == 0 {
			return [2]byte{g.vertices[j], g.vertices[i]}
		}
	}
	return [2]byte{g.vertices[min(i, j)], g.vertices[max(i, j)]}
}

func (g *tangle) sortedEdges() [][2]byte {
	return slices.SortedFunc(maps.Keys(g.edges), func(a, b [2]byte) int { return slices.Compare(a[:], b[:]) })
}

// source adds an unrelated chain, beside which edits are small enough to be
// stored without a rewrite.
func (g *tangle) source(chain int) *source.Source {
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
	return source.Stream("tangle", strings.NewReader(text.String()), &source.Options{Format: source.Edges})
}

// edit makes one random change to both the tangle and a database.
func (g *tangle) edit(b *db.Batch) error {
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
	const edits = 8
	seeds := uint64(corpus.Sized(6, 150))
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		t.Parallel()
		c.Options.Condense = true
		merges, splits := 0, 0
		for seed := range seeds {
			g := newTangle(seed)
			d := dbtest.Open(t, dbtest.File(t, g.source(int(seed%3)*200), c.Options), nil)
			c.Serves(t, d)
			before := holdCondensed(t, d, g)
			for range edits {
				if err := d.Update(g.edit); err != nil {
					t.Fatal(err)
				}
				after := holdCondensed(t, d, g)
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

// holdCondensed compares every query with the model, and returns how many
// vertices go by another's name.
func holdCondensed(t *testing.T, d *db.DB, g *tangle) (renamed int) {
	t.Helper()
	h := &hearing{t: t, condensed: condense(g.vertices, g.edges), letters: map[query.ID]byte{}}
	dbtest.View(t, d, func(v *query.View) (err error) {
		h.view = v
		for _, x := range g.vertices {
			if h.ids[x], err = v.Lookup(string(x)); err != nil {
				return err
			}
			h.letters[h.ids[x]] = x
		}
		for i, a := range g.vertices {
			for _, b := range g.vertices {
				h.ancestry(a, b)
				h.junction(a, b)
				h.paths(a, b)
			}
			set := []byte{a}
			for range i % 4 {
				set = append(set, g.vertices[g.rng.IntN(len(g.vertices))])
			}
			h.set(set)
		}
		h.whole()
		return nil
	})
	return len(h.where(func(x byte) bool { return h.name[x] != x }))
}

// A hearing puts the same questions to a view and to the model.
type hearing struct {
	*condensed
	t       *testing.T
	view    *query.View
	ids     [128]query.ID
	letters map[query.ID]byte
}

func (h *hearing) spell(ids ...query.ID) (text []byte) {
	for _, id := range ids {
		if id != query.None {
			text = append(text, h.letters[id])
		}
	}
	return text
}

func (h *hearing) idsOf(set []byte) (ids []query.ID) {
	for _, x := range set {
		ids = append(ids, h.ids[x])
	}
	return ids
}

// same ends the test unless the two answers print alike.
func (h *hearing) same(question string, set []byte, err error, got, want any) {
	h.t.Helper()
	if err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
		h.t.Fatalf("%s of %q = %v, %v; want %v\nin the graph %s", question, set, got, err, want, slices.Collect(maps.Keys(h.edges)))
	}
}

func (h *hearing) ancestry(a, b byte) {
	pair, lcas := []byte{a, b}, h.lcas(a, b)
	is, err := h.view.IsAncestor(h.ids[a], h.ids[b])
	h.same("IsAncestor", pair, err, is, h.above(a, b))
	lca, err := h.view.LCA(h.ids[a], h.ids[b])
	h.same("LCA", pair, err, string(h.spell(lca)), string(lcas[:min(len(lcas), 1)]))
	only := func(a, b byte) int { return len(h.where(func(x byte) bool { return h.above(x, a) && !h.above(x, b) })) }
	ahead, behind, err := h.view.AheadBehind(h.ids[a], h.ids[b])
	h.same("AheadBehind", pair, err, []int{ahead, behind}, []int{only(a, b), only(b, a)})
}

func (h *hearing) nearestJunction(a, b byte) (want query.Junction, sum int) {
	x, sum := h.nearest(h.where(func(x byte) bool { return h.name[x] == x }), a, b)
	if x != 0 {
		want = query.Junction{Vertex: h.ids[x], ToA: h.dist[x][a], ToB: h.dist[x][b]}
	}
	return want, sum
}

func (h *hearing) junction(a, b byte) {
	pair := []byte{a, b}
	want, sum := h.nearestJunction(a, b)
	got, err := h.view.NearestJunction(h.ids[a], h.ids[b])
	h.same("NearestJunction", pair, err, got, want)
	distance, err := h.view.Distance(h.ids[a], h.ids[b])
	h.same("Distance", pair, err, distance, sum)
	_, sum = h.nearest(h.lcas(a, b), a, b)
	distance, err = h.view.LCADistance(h.ids[a], h.ids[b])
	h.same("LCADistance", pair, err, distance, sum)
	if a <= b {
		all, err := h.view.Junctions(h.ids[a], h.ids[b])
		h.same("Junctions", pair, err, string(h.spell(all...)), string(h.junctions(a, b)))
	}
}

func (h *hearing) paths(a, b byte) {
	pair := []byte{a, b}
	ids, err := h.view.Path(h.ids[a], h.ids[b])
	path := h.spell(ids...)
	h.same(fmt.Sprintf("soundness of Path %q", path), pair, err, h.isPath(path, a, b) || path == nil && !h.above(a, b), true)

	junction, _ := h.nearestJunction(a, b)
	idsA, idsB, err := h.view.JunctionPaths(h.ids[a], h.ids[b])
	top, toA, toB := h.letters[junction.Vertex], h.spell(idsA...), h.spell(idsB...)
	sound := toA == nil && toB == nil
	if top != 0 {
		shared := relation(func(x, y byte) bool { return h.name[x] == h.name[y] && h.name[x] != top })
		sound = h.isPath(toA, top, a) && h.isPath(toB, top, b) &&
			!slices.ContainsFunc(toA, func(x byte) bool { return shared.toAny(x, toB) })
	}
	h.same(fmt.Sprintf("soundness of JunctionPaths %q %q", toA, toB), pair, err, sound, true)
}

func (h *hearing) set(set []byte) {
	ids, want := h.idsOf(set), h.sets(set)
	for name, q := range setQueries {
		got, err := q(h.view, ids...)
		h.same(name, set, err, string(h.spell(got...)), string(want[name]))
	}
	n, err := h.view.CountAncestors(ids...)
	h.same("CountAncestors", set, err, n, len(want["ancestors"]))
	n, err = h.view.CountDescendants(ids...)
	h.same("CountDescendants", set, err, n, len(want["descendants"]))
}

// whole compares the components, and the answers for all pairs at once.
func (h *hearing) whole() {
	var components []string
	all, err := dbtest.Collect(h.view.Components())
	for _, members := range all {
		components = append(components, string(h.spell(members...)))
	}
	h.same("Components", nil, err, components, h.components())

	var wantLCAs []query.Pair[query.ID]
	var wantJunctions []query.Pair[query.Junction]
	for i, a := range h.order {
		for _, b := range h.order[i+1:] {
			if j, _ := h.nearestJunction(a, b); j.Vertex != query.None {
				wantLCAs = append(wantLCAs, query.Pair[query.ID]{A: h.ids[a], B: h.ids[b], Answer: h.ids[h.lcas(a, b)[0]]})
				wantJunctions = append(wantJunctions, query.Pair[query.Junction]{A: h.ids[a], B: h.ids[b], Answer: j})
			}
		}
	}
	lcas, err := dbtest.Collect(h.view.PairLCAs(h.t.Context(), h.idsOf(h.order)))
	h.same("PairLCAs", h.order, err, lcas, wantLCAs)
	if h.view.Len() == len(h.order) {
		lcas, err = dbtest.Collect(h.view.PairLCAs(h.t.Context(), nil))
		h.same("PairLCAs of all", nil, err, lcas, wantLCAs)
	}
	junctions, err := dbtest.Collect(h.view.PairJunctions(h.t.Context(), h.idsOf(h.order)))
	h.same("PairJunctions", h.order, err, junctions, wantJunctions)
}
