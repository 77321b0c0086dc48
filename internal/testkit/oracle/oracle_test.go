package oracle

import (
	"strings"
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// The graph, with parents above and Z apart:
//
//	  R
//	 / \
//	A   |
//	|   |
//	B   C
//	|\ /|
//	|/ \|
//	X   Y
func TestAnswers(t *testing.T) {
	g, err := gen.Parse("R>C C>Y C>X R>A A>B B>X B>Y Z")
	if err != nil {
		t.Fatal(err)
	}
	o := New(g)
	text := func(vs []gen.Vertex) string { return strings.Join(g.Names(vs), "") }
	for _, c := range []struct{ set, common, all, first string }{
		{"XY", "BACR", "BC", "B"},
		{"XYA", "AR", "A", "A"},
		{"BC", "R", "R", "R"},
		{"X", "XBACR", "X", "X"},
		{"XZ", "", "", ""},
		{"", "", "", ""},
	} {
		var set []gen.Vertex
		for _, name := range c.set {
			set = append(set, g.Find(string(name)))
		}
		common, all, first := text(o.CommonAncestors(set...)), text(o.LCAs(set...)), g.Name(o.LCA(set...))
		if common != c.common || all != c.all || first != c.first {
			t.Errorf("common %q, LCAs %q, LCA %q; want %+v", common, all, first, c)
		}
	}
	a, x := g.Find("A"), g.Find("X")
	if !o.IsAncestor(a, x) || !o.IsAncestor(x, x) || o.IsAncestor(x, a) {
		t.Error("ancestry between A and X is wrong")
	}
	if got := text(o.Canonical()); got != "XYBACRZ" || o.Depth(x) != 3 {
		t.Errorf("canonical order %s, X at depth %d", got, o.Depth(x))
	}
}
