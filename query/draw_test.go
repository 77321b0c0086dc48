package query_test

import (
	"maps"
	"slices"
	"strconv"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/oracle"
	"github.com/lcadb/lcadb/query"
)

// drawnByDefinition unites the shortest paths from the LCAs, and folds them.
func drawnByDefinition(o *oracle.Oracle, set []gen.Vertex) map[[2]gen.Vertex]int {
	edges, lcas := map[[2]gen.Vertex]int{}, o.LCAs(set...)
	var paths [][]gen.Vertex
	for _, lca := range lcas {
		for _, v := range set {
			path := o.ShortestPath(lca, v)
			paths = append(paths, path)
			for i, child := range path[1:] {
				edges[[2]gen.Vertex{path[i], child}] = 0
			}
		}
	}
	degree := map[gen.Vertex]int{}
	for e := range edges {
		degree[e[0]]++
		degree[e[1]]++
	}
	for _, path := range paths {
		start := 0
		for i, v := range path {
			if degree[v] == 2 && !slices.Contains(set, v) && i > 0 {
				continue
			}
			if plain := i - start - 1; plain > 8 {
				for j := start + 1; j < i-1; j++ {
					delete(edges, [2]gen.Vertex{path[j], path[j+1]})
				}
				edges[[2]gen.Vertex{path[start+1], path[i-1]}] = plain - 2
			}
			start = i
		}
	}
	return edges
}

func TestDrawAgainstTheOracle(t *testing.T) {
	for i, g := range []*gen.Graph{gen.History(1, 300), gen.Chain(2, 40), gen.Pedigree(3, 150), gen.DenseLayers(4, 60, 6), gen.Forest(5, 80)} {
		t.Run(strconv.Itoa(i), func(t *testing.T) {
			o := oracle.New(g)
			dbtest.View(t, dbtest.Build(t, dbtest.Source(g), build.Options{}), func(v *query.View) error {
				ids, err := dbtest.IDs(v, g)
				if err != nil {
					return err
				}
				pairs := g.Pairs(6, 80)
				for j, pair := range pairs[1:] {
					checkDrawing(t, v, o, ids, append(pair[:], pairs[j][:j%2]...))
				}
				return nil
			})
		})
	}
}

func checkDrawing(t *testing.T, v *query.View, o *oracle.Oracle, ids []query.ID, set []gen.Vertex) {
	t.Helper()
	idsOf := func(vs []gen.Vertex) (out []query.ID) {
		for _, x := range vs {
			out = append(out, ids[x])
		}
		return out
	}
	d, err := v.Draw(idsOf(set)...)
	if err != nil {
		t.Fatal(err)
	}
	got := map[[2]gen.Vertex]int{}
	want := drawnByDefinition(o, set)
	shown := o.LCAs(set...)
	for _, e := range d.Edges {
		got[[2]gen.Vertex{gen.Vertex(slices.Index(ids, e.Parent)), gen.Vertex(slices.Index(ids, e.Child))}] = e.Skipped
	}
	for e := range want {
		shown = append(shown, e[1])
	}
	vertices := slices.DeleteFunc(slices.Clone(o.Canonical()), func(x gen.Vertex) bool { return !slices.Contains(shown, x) })
	if !maps.Equal(got, want) || !slices.Equal(d.LCAs, idsOf(o.LCAs(set...))) || !slices.Equal(d.Vertices, idsOf(vertices)) {
		t.Errorf("Draw(%v) = %v with edges %v, want %v and %v", set, d.Vertices, got, idsOf(vertices), want)
	}
}
