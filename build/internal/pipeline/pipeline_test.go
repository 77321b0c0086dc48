package pipeline

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/progress"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

func parentRows(g *gen.Graph) [][]Row {
	parents := make([][]Row, g.Len())
	for v := range g.Vertices() {
		for _, p := range g.Parents(v) {
			parents[v] = append(parents[v], Row(p))
		}
	}
	return parents
}

// naive fills the table from its definition: the highest common ancestor.
func naive(parents [][]Row) []uint16 {
	var table []uint16
	ancestors := make([][]bool, len(parents))
	for u, ps := range parents {
		ancestors[u] = make([]bool, u+1)
		ancestors[u][u] = true
		for _, p := range ps {
			for a, is := range ancestors[p] {
				ancestors[u][a] = ancestors[u][a] || is
			}
		}
		for v := range u + 1 {
			a := v
			for a >= 0 && (!ancestors[u][a] || !ancestors[v][a]) {
				a--
			}
			table = append(table, uint16(a+1))
		}
	}
	return table
}

// checkMethods checks that the sweep, the default, the maximum-witness method
// and the pipeline with each of limits all give want.
func checkMethods(t *testing.T, parents [][]Row, want []uint16, limits ...int) {
	t.Helper()
	methods := []Options{{Sweep: true}, {}, {Chains: -1}}
	for _, limit := range limits {
		methods = append(methods, Options{Chains: limit})
	}
	for _, opts := range methods {
		got, err := Fill(t.Context(), parents, opts)
		if err != nil || len(got) != len(want) {
			t.Fatalf("%+v: %d cells, %v; want %d", opts, len(got), err, len(want))
		}
		for u := range parents {
			if got, want := triangle(got).row(u), triangle(want).row(u); !slices.Equal(got, want) {
				t.Fatalf("%+v: row %d is %v, want %v; parents %v", opts, u, got, want, parents[:u+1])
			}
		}
	}
}

func TestLayout(t *testing.T) {
	// 0 and 1 are roots, and both are parents of 2 and of 3.
	checkMethods(t, [][]Row{{}, {}, {1, 0}, {0, 1, 0}}, []uint16{
		1,
		0, 2,
		1, 2, 3,
		1, 2, 2, 4,
	}, 2)
}

func TestEverySmallDAG(t *testing.T) {
	most := corpus.Sized(5, 6)
	for n := range most + 1 {
		for g := range gen.Every(n) {
			parents := parentRows(g)
			checkMethods(t, parents, naive(parents), 1, 2, 3, 4, 5, 6)
		}
	}
}

func TestShapes(t *testing.T) {
	// The sizes lie around the ends of a word, a task and a strip.
	sizes := []int{17, 63, 64, 65, rowsPerTask + 1, 300, stripWidth, stripWidth + 1}
	if testing.Short() {
		sizes = sizes[:5] // TestMethodsAgreeOnManyStrips still crosses a strip
	}
	if corpus.Long() {
		sizes = append(sizes, 1000, 3*stripWidth, 2500)
	}
	for _, shape := range gen.Shapes() {
		t.Run(shape.Name, func(t *testing.T) {
			for seed, n := range sizes {
				g := shape.Make(uint64(seed), n)
				if seed%2 == 0 {
					g = g.Shallowest(n) // renumbered by depth
				}
				parents := parentRows(g)
				checkMethods(t, parents, naive(parents), 1, 2, 5, 16, n/3, n+1)
			}
		})
	}
}

func TestMethodsAgreeOnManyStrips(t *testing.T) {
	for _, shape := range gen.Shapes() {
		t.Run(shape.Name, func(t *testing.T) {
			parents := parentRows(shape.Make(1, corpus.Sized(3*stripWidth, 3*stripWidth)+200))
			want, err := Fill(t.Context(), parents, Options{Sweep: true})
			if err != nil {
				t.Fatal(err)
			}
			checkMethods(t, parents, want, 24)
		})
	}
}

func TestMethodsAgreeOnCargo(t *testing.T) {
	parents := parentRows(readGraph(t, "history/cargo.parents.gz").Shallowest(4000))
	want, err := Fill(t.Context(), parents, Options{Sweep: true})
	if err != nil {
		t.Fatal(err)
	}
	checkMethods(t, parents, want, 16)
}

func TestBadCore(t *testing.T) {
	if _, err := Fill(t.Context(), make([][]Row, maxRows+1), Options{}); !errors.Is(err, index.ErrLimit) {
		t.Errorf("too many vertices: %v, want ErrLimit", err)
	}
	for _, parents := range [][][]Row{{{0}}, {{1}, {}}, {{}, {maxRows}}} {
		if _, err := Fill(t.Context(), parents, Options{}); err == nil {
			t.Errorf("parents %v were accepted", parents)
		}
	}
}

func TestProgressAndCancellation(t *testing.T) {
	parents := parentRows(gen.History(1, 2*stripWidth+1))
	for _, opts := range []Options{{Sweep: true}, {}, {Chains: 16}, {Chains: -1}} {
		var stages []string
		var last, all int64
		ctx := progress.With(t.Context(), func(name string, done, total int64) {
			stages = append(stages, name)
			if name == stage {
				if done <= last {
					t.Errorf("%+v: progress went from %d to %d", opts, last, done)
				}
				last, all = done, total
			}
		})
		if _, err := Fill(ctx, parents, opts); err != nil || last == 0 || last != all {
			t.Errorf("%+v: ended at %d of %d, %v", opts, last, all, err)
		}
		if (opts != Options{}) && slices.Contains(stages, "chains") != (opts.Chains > 0) {
			t.Errorf("%+v: went through stages %v", opts, slices.Compact(stages))
		}
		for _, stop := range slices.Compact(stages) {
			ctx, cancel := context.WithCancel(t.Context())
			table, err := Fill(progress.With(ctx, func(name string, _, _ int64) {
				if name == stop {
					cancel()
				}
			}), parents, opts)
			cancel()
			if table != nil || !errors.Is(err, context.Canceled) {
				t.Errorf("%+v, cancelled in %q: %d cells, %v", opts, stop, len(table), err)
			}
		}
	}
}
