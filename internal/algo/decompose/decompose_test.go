package decompose

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// closed returns g and its closure, after checking the closure against the definition.
func closed(t *testing.T, g *gen.Graph) (Graph, Closure) {
	t.Helper()
	parents := make(Graph, g.Len())
	for v := range g.Vertices() {
		for _, p := range g.Parents(v) {
			parents[v] = append(parents[v], Vertex(p))
		}
	}
	c, err := Close(t.Context(), parents)
	if err != nil {
		t.Fatal(err)
	}
	for v, ps := range parents {
		for a := range Vertex(len(parents)) {
			want := a == Vertex(v) || slices.ContainsFunc(ps, func(p Vertex) bool { return c.Reaches(a, p) })
			if c.Reaches(a, Vertex(v)) != want {
				t.Fatalf("%v: Reaches(%d, %d) is not %v", g, a, v, want)
			}
		}
	}
	return parents, c
}

func checkBounds(n int, p Parts) error {
	if len(p.Chains) > p.Limit || len(p.Antichains)*p.Limit > 2*n {
		return fmt.Errorf("%d chains and %d antichains", len(p.Chains), len(p.Antichains))
	}
	parts := slices.Concat(p.Chains, p.Antichains)
	for _, part := range parts {
		if len(part) == 0 || !slices.IsSorted(part) {
			return fmt.Errorf("part %v is empty or out of order", part)
		}
	}
	all := slices.Concat(parts...)
	slices.Sort(all)
	if len(all) != n || len(slices.Compact(all)) != n {
		return errors.New("a vertex is missing or repeated")
	}
	return nil
}

func checkChains(c Closure, chains [][]Vertex) error {
	for i, chain := range chains {
		for j, v := range chain[1:] {
			if !c.Reaches(chain[j], v) {
				return fmt.Errorf("%v is not a chain", chain)
			}
		}
		for _, earlier := range chains[:i] {
			if earlier[0] > chain[0] || c.Reaches(earlier[len(earlier)-1], chain[0]) {
				return fmt.Errorf("%v precedes or continues %v", chain, earlier)
			}
		}
	}
	return nil
}

func checkAntichains(c Closure, antichains [][]Vertex) error {
	var soFar []Vertex
	for _, antichain := range antichains {
		soFar = append(soFar, antichain...)
		for _, a := range antichain {
			for _, v := range soFar {
				if a != v && c.Reaches(a, v) {
					return fmt.Errorf("%d is in no earlier antichain than its descendant %d", a, v)
				}
			}
		}
	}
	return nil
}

// checkEdges checks parts against the definitions under Edges.
func checkEdges(g Graph, p Parts) error {
	for _, chain := range p.Chains {
		for i, v := range chain[1:] {
			if !slices.Contains(g[v], chain[i]) {
				return fmt.Errorf("%v is not a path", chain)
			}
		}
	}
	for _, antichain := range p.Antichains {
		members := rowOf(len(g), [][]Vertex{antichain})
		for _, v := range antichain {
			if slices.ContainsFunc(g[v], members.has) {
				return fmt.Errorf("an edge joins two of %v", antichain)
			}
		}
	}
	return nil
}

// checkOrder checks that the compact order is topological, and keeps each of antichains together.
func checkOrder(g Graph, chains, antichains [][]Vertex) error {
	order, out := g.CompactOrder(chains), newBitRow(len(g))
	for _, v := range order {
		if out.has(v) || slices.ContainsFunc(g[v], func(p Vertex) bool { return !out.has(p) }) {
			return fmt.Errorf("%d is repeated, or comes before a parent, in %v", v, order)
		}
		out.add(v)
	}
	if len(order) != len(g) {
		return fmt.Errorf("the order has %d vertices", len(order))
	}
	for _, antichain := range antichains {
		if rest := order[slices.Index(order, antichain[0]):]; !slices.Equal(rest[:min(len(rest), len(antichain))], antichain) {
			return fmt.Errorf("%v is scattered in %v", antichain, order)
		}
	}
	return nil
}

// check tries each of limits, and those that are chosen, under both relations.
func check(t *testing.T, from *gen.Graph, limits ...int) {
	t.Helper()
	g, c := closed(t, from)
	n, byEdges := len(g), Edges(g)
	fewest, fewestErr := Fewest(t.Context(), g, c)
	paths, pathsErr := Fewest(t.Context(), g, byEdges)
	if err := errors.Join(fewestErr, pathsErr); err != nil {
		t.Fatal(err)
	}
	if most := 2 * int(math.Ceil(math.Sqrt(2*float64(n)))); max(fewest.count(), paths.count()) > most {
		t.Fatalf("the fewest parts are %d, and %d by edges; want at most %d\n%v", fewest.count(), paths.count(), most, from)
	}
	for _, limit := range append([]int{fewest.Limit, paths.Limit}, limits...) {
		p, err := Split(t.Context(), g, c, limit)
		err = errors.Join(err, checkBounds(n, p), checkChains(c, p.Chains), checkAntichains(c, p.Antichains), checkOrder(g, p.Chains, p.Antichains))
		if err != nil || p.Limit != max(0, min(limit, n)) {
			t.Fatalf("limit %d, taken as %d: %v\n%v", limit, p.Limit, err, from)
		}
		e, err := Split(t.Context(), g, byEdges, limit)
		err = errors.Join(err, checkBounds(n, e), checkEdges(g, e), checkOrder(g, e.Chains, nil))
		if err != nil || e.Limit != p.Limit {
			t.Fatalf("by edges, limit %d, taken as %d: %v\n%v", limit, e.Limit, err, from)
		}
		for _, pair := range [][2]Parts{{fewest, p}, {paths, e}} {
			if limit == pair[0].Limit && !reflect.DeepEqual(pair[0], pair[1]) {
				t.Fatalf("a chosen decomposition differs from Split with its limit, %d\n%v", limit, from)
			}
		}
	}
}

func TestEverySmallDAG(t *testing.T) {
	most := corpus.Sized(5, 6)
	for n := range most + 1 {
		for g := range gen.Every(n) {
			check(t, g, -1, 0, 1, 2, 3, 4, 5, 6, 7)
		}
	}
}

func TestShapes(t *testing.T) {
	sizes := []int{17, 40, 63, 64, 65, 129, 300, 700}
	if testing.Short() {
		sizes = sizes[:6]
	}
	if corpus.Long() {
		sizes = append(sizes, 1000, 1536, 2500)
	}
	for _, shape := range gen.Shapes() {
		t.Run(shape.Name, func(t *testing.T) {
			for seed, n := range sizes {
				g := shape.Make(uint64(seed), n)
				if seed%2 == 0 {
					g = g.Shallowest(n) // renumbered by depth
				}
				check(t, g, 0, 1, 2, 3, 5, 8, 16, 40, n/3, n/2, n-1, n)
			}
		})
	}
}

func TestThePackageExample(t *testing.T) {
	const (
		a = iota
		b
		c
		d
		e
		f
		g
	)
	graph := Graph{b: {a}, c: {a}, d: {b}, g: {c}}
	got, err := Split(t.Context(), graph, Edges(graph), 3)
	want := Parts{Limit: 3, Chains: [][]Vertex{{a, b, d}}, Antichains: [][]Vertex{{c, e, f}, {g}}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestPiecesOfAPathAreJoined(t *testing.T) {
	g, c := closed(t, gen.Chain(1, 100))
	for _, rel := range []Relation{c, Edges(g)} {
		p, err := Split(t.Context(), g, rel, 10)
		if err != nil || len(p.Chains) != 1 || len(p.Antichains) != 0 {
			t.Errorf("got %+v, %v; want one chain", p, err)
		}
	}
}

func TestCancellation(t *testing.T) {
	g, c := closed(t, gen.History(1, 100))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, closeErr := Close(ctx, g)
	_, splitErr := Split(ctx, g, c, 4)
	_, fewestErr := Fewest(ctx, g, Edges(g))
	for i, err := range []error{closeErr, splitErr, fewestErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("call %d: %v", i, err)
		}
	}
}
