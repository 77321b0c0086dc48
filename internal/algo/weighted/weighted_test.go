package weighted

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/lcadb/lcadb/internal/support/stop"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/oracle"
)

func mustNew(t *testing.T, n int, edges []Edge) (g *Graph, all []Vertex) {
	t.Helper()
	g, err := New(new(stop.Signal), n, edges)
	if err != nil {
		t.Fatal(err)
	}
	for v := range Vertex(n) {
		all = append(all, v)
	}
	return g, all
}

// compare checks Path, From and Pairs against the oracle. Weights are digits.
func compare(t *testing.T, n int, edges []Edge) {
	t.Helper()
	g, all := mustNew(t, n, edges)
	name := func(v Vertex) string { return strconv.Itoa(int(v)) }
	var naive []oracle.WeightedEdge
	for _, e := range edges {
		naive = append(naive, oracle.WeightedEdge{From: name(e.From), To: name(e.To), Weight: int(e.Weight[0] - '0')})
	}
	for _, m := range []Measure{Arrival, Bottleneck} {
		rows := make([][]Step, n)
		err := g.Pairs(t.Context(), m, all, func(row Row) bool {
			for i := range n {
				if row.Found[i/wordBits]>>(i%wordBits)&1 != 0 {
					rows[row.Source] = append(rows[row.Source], Step{Vertex(i), Level(slices.Index(g.Texts, row.Weight(i)))})
				}
			}
			return true
		})
		if err != nil {
			t.Fatal(err)
		}
		for _, a := range all {
			want := oracle.Arrivals(naive, name(a), 0)
			if m == Bottleneck {
				want = oracle.Bottlenecks(naive, name(a))
			}
			var row []Step
			for _, b := range all {
				level, path := g.Path(new(stop.Signal), m, a, b, 0)
				weight, found := want[name(b)]
				if found != (path != nil) || found && (g.Texts[level] != strconv.Itoa(weight) || !isPath(g, edges, m, a, Step{b, level}, path)) {
					t.Fatalf("measure %d from %d to %d: level %d by %v, want weight %d, %t, in %v", m, a, b, level, path, weight, found, edges)
				}
				if found && a != b {
					row = append(row, Step{b, level})
				}
			}
			if from := g.From(new(stop.Signal), m, a, 0); !slices.Equal(from, row) || !slices.Equal(rows[a], row) {
				t.Fatalf("measure %d from %d: %v alone and %v of all pairs, want %v, in %v", m, a, from, rows[a], row, edges)
			}
		}
	}
}

func isPath(g *Graph, edges []Edge, m Measure, at Vertex, end Step, path []Step) bool {
	var levels []Level
	for _, s := range path {
		if !slices.Contains(edges, Edge{at, s.To, g.Texts[s.Level]}) {
			return false
		}
		at = s.To
		levels = append(levels, s.Level)
	}
	if m == Bottleneck {
		return Step{at, slices.Min(levels)} == end
	}
	return slices.IsSorted(levels) && path[len(path)-1] == end
}

// Each ordered pair of three vertices has one of three weights, both the least
// and the greatest, or none. Of four vertices, it has the one weight or none.
func TestEverySmallDigraph(t *testing.T) {
	for n, choices := range map[Vertex][]string{3: {"", "1", "2", "3", "13"}, 4: {"", "1"}} {
		stride := 1
		if testing.Short() {
			stride = 7
		}
		for code := 0; ; code += stride {
			var edges []Edge
			rest := code
			for pair := range n * n {
				if from, to := pair/n, pair%n; from != to {
					for _, digit := range choices[rest%len(choices)] {
						edges = append(edges, Edge{from, to, string(digit)})
					}
					rest /= len(choices)
				}
			}
			if rest > 0 {
				break
			}
			compare(t, int(n), edges)
		}
	}
}

func TestRandomDigraphsInAnyBudget(t *testing.T) {
	corpus.SkipIfShort(t)
	defer func(budget int) { cellBudget = budget }(cellBudget)
	for _, cellBudget = range []int{cellBudget, 2000, 1} {
		rng := rand.New(rand.NewPCG(uint64(cellBudget), 1))
		for _, n := range []uint32{1, 7, 20, 64, 65, 140} {
			var edges []Edge
			for range 2 * n {
				edges = append(edges, Edge{rng.Uint32N(n), rng.Uint32N(n), fmt.Sprint(rng.IntN(6))})
			}
			compare(t, int(n), edges)
		}
	}
}

// A ring of one weight that runs against the order of the edges would take a
// pass for each of them, if a level were repeated until nothing changed.
func TestEqualWeightsFinish(t *testing.T) {
	n := Vertex(corpus.Sized(200_000, 200_000))
	var edges []Edge
	for v := range n {
		edges = append(edges, Edge{(v + 1) % n, v, "1"})
	}
	g, _ := mustNew(t, int(n), edges)
	for _, m := range []Measure{Arrival, Bottleneck} {
		if _, path := g.Path(new(stop.Signal), m, 0, 0, 0); len(path) != int(n) {
			t.Errorf("a round trip of %d edges, want %d", len(path), n)
		}
		var found uint64
		err := g.Pairs(t.Context(), m, []Vertex{0, 1, n / 2}, func(row Row) bool {
			found = row.Found[0]
			return false
		})
		if err != nil || found != 0b110 {
			t.Errorf("the first row is %b, %v", found, err)
		}
	}
}

func TestBottleneckTakesFewestEdges(t *testing.T) {
	g, _ := mustNew(t, 4, []Edge{{0, 1, "9"}, {1, 2, "9"}, {0, 2, "5"}, {2, 3, "1"}})
	if _, path := g.Path(new(stop.Signal), Bottleneck, 0, 3, 0); len(path) != 2 {
		t.Errorf("path %v, want two edges", path)
	}
}

func TestEqualWeightsTakeTheLeastSpelling(t *testing.T) {
	for _, edges := range [][]Edge{{{0, 1, "1"}, {1, 2, "1.0"}}, {{0, 1, "1.0"}, {1, 2, "1"}}} {
		if g, _ := mustNew(t, 3, edges); !slices.Equal(g.Texts, []string{"1"}) {
			t.Errorf("%v has the levels %q, want only 1", edges, g.Texts)
		}
	}
}

func TestPairsStopWithinABlockWhenCancelled(t *testing.T) {
	g, all := mustNew(t, 3, []Edge{{0, 1, "1"}, {1, 2, "2"}})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	rows := 0
	err := g.Pairs(ctx, Arrival, all, func(Row) bool {
		rows++
		cancel()
		return true
	})
	if rows != 1 || !errors.Is(err, context.Canceled) {
		t.Errorf("got %d rows and %v, want one row and context.Canceled", rows, err)
	}
}
