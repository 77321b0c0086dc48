package gen

import (
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func TestShapesSurviveText(t *testing.T) {
	for _, shape := range Shapes() {
		for _, n := range []int{0, 1, 2, 3, 500} {
			g := shape.Make(1, n)
			back, err := Read(iotest.OneByteReader(g.Reader()))
			if err != nil {
				t.Fatalf("%s of %d: %v", shape.Name, n, err)
			}
			if back.Len() != n || back.String() != g.String() {
				t.Errorf("%s of %d reads back as another graph, of %d", shape.Name, n, back.Len())
			}
			if shape.Make(1, n).String() != g.String() || n > 0 && shape.Make(2, n).String() == g.String() {
				t.Errorf("%s of %d does not follow its seed", shape.Name, n)
			}
		}
	}
}

func TestEveryYieldsEachEdgeSetOnce(t *testing.T) {
	var seen [][]Vertex
	for g := range Every(4) {
		var edges []Vertex
		for v := range g.Vertices() {
			edges = append(append(edges, g.Parents(v)...), None)
		}
		seen = append(seen, edges)
	}
	slices.SortFunc(seen, slices.Compare)
	if all, distinct := len(seen), len(slices.CompactFunc(seen, slices.Equal)); all != 64 || distinct != 64 {
		t.Errorf("%d graphs, %d distinct; want 64", all, distinct)
	}
}

func TestParse(t *testing.T) {
	g, err := Parse("B>D A>D R>B R>A R>A Z")
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(g.Names(g.Canonical()), " "); got != "D A B R Z" || g.Edges() != 4 {
		t.Errorf("canonical order %s with %d edges", got, g.Edges())
	}
	if got := g.Shallowest(3).String(); got != "Z R R>B" {
		t.Errorf("the three shallowest are %s", got)
	}
	for _, bad := range []string{"A>A", "A>B B>C C>A D>A", "A>", ">A", "A>B>C"} {
		if _, err := Parse(bad); err == nil {
			t.Errorf("%s was accepted", bad)
		}
	}
}
