package query_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

func parse(t *testing.T, notation string) *gen.Graph {
	t.Helper()
	g, err := gen.Parse(notation)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// wantLCAs checks all the LCAs of set, and that the LCA is the first of them.
func wantLCAs(t *testing.T, d *db.DB, set, want []string) {
	t.Helper()
	if got, err := d.LCAs(set...); err != nil || !slices.Equal(got, want) {
		t.Errorf("LCAs%v = %v, %v; want %v", set, got, err, want)
	}
	first := ""
	if len(want) > 0 {
		first = want[0]
	}
	if got, err := d.LCA(set...); err != nil || got != first {
		t.Errorf("LCA%v = %q, %v; want %q", set, got, err, first)
	}
}

// lcaTraps are small graphs that are easy to get wrong.
var lcaTraps = []struct{ name, graph, set, lcas string }{
	{"several-roots", "A>B C>A C>D E>A F>C", "B D", "C"},
	{"with-itself", "B>A C>A D>C E>B E>D", "A A", "A"},
	{"criss-cross", "R>A R>B A>C B>C A>D B>D", "C D", "A B"},
	{"shortcut", "A>B B>C C>D A>D", "B D", "B"},
	{"nearest-is-not-lowest", "R>L L>M M>X L>N N>Y R>X R>Y", "X Y", "L"},
	{"different-depths", "R>A A>B B>X B>Y R>C C>X C>Y", "X Y", "B C"},
	{"no-junction", "R>S S>T T>A T>B", "A B", "T"},
	{"lone-vertex", "C>B A", "A B", ""},
	{"three-at-once", "R>S S>A S>B R>C", "A B C", "R"},
	{"half-siblings", "M>A F>A M>B G>B", "A B", "M"},
	{"double-first-cousins", "A>E B>E A>F B>F C>G D>G C>H D>H E>X G>X F>Y H>Y", "X Y", "A B C D"},
	{"birth-links", "G>U G>P P>C", "C U", "G"},
	{"adopted-by-uncle", "G>U G>P P>C U>C", "C U", "U"},
	// The LCA of X and Y is A, which is no ancestor of Z.
	{"three-is-not-two-pairs", "A>X A>Y B>X B>Y B>Z", "X Y Z", "B"},
}

func TestLCATraps(t *testing.T) {
	g := new(gen.Graph)
	for _, trap := range lcaTraps {
		g.Include(trap.name+"/", parse(t, trap.graph))
	}
	dbtest.Each(t, dbtest.Configs(), func(t *testing.T, c dbtest.Config) {
		d := c.Build(t, g)
		for _, trap := range lcaTraps {
			names := func(text string) (list []string) {
				for name := range strings.FieldsSeq(text) {
					list = append(list, trap.name+"/"+name)
				}
				return list
			}
			set := names(trap.set)
			wantLCAs(t, d, set, names(trap.lcas))
			slices.Reverse(set)
			wantLCAs(t, d, set, names(trap.lcas))
		}
	})
}

func TestAppendPromotesIntoCore(t *testing.T) {
	const stored = "R>X X>P P>M S>M"
	dbtest.Each(t, dbtest.Configs(), func(t *testing.T, c dbtest.Config) {
		d := dbtest.Open(t, dbtest.File(t, dbtest.Source(parse(t, stored)), c.Options), nil)
		if err := d.Update(func(b *db.Batch) error { return b.Add("N", "X", "S") }); err != nil {
			t.Fatal(err)
		}
		c.Serves(t, d)
		wantLCAs(t, d, []string{"X", "M"}, []string{"X"})
		dbtest.View(t, d, matching(parse(t, stored+" X>N S>N")))
	})
}

func TestZeroIsAName(t *testing.T) {
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		d := dbtest.Build(t, source.Stream("zero.edges", strings.NewReader("0 1\n0 2\n"), nil), c.Options)
		wantLCAs(t, d, []string{"1", "2"}, []string{"0"})
	})
}

func TestChildrenBeforeTheirParent(t *testing.T) {
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		d := dbtest.Build(t, source.Stream("unsorted.parents", strings.NewReader("A M\nB M\nM\n"), nil), c.Options)
		wantLCAs(t, d, []string{"A", "B"}, []string{"M"})
		if _, err := d.LCA("A", "0"); !errors.Is(err, db.ErrUnknownVertex) {
			t.Errorf("LCA with an unknown name: %v", err)
		}
	})
}

// There are 2^199 paths from the top to the bottom, so a query that follows
// paths never ends.
func TestPedigreeCollapse(t *testing.T) {
	g := gen.Collapsed(1, 400)
	above := g.Names([]gen.Vertex{396, 397})
	slices.Sort(above)
	dbtest.Each(t, dbtest.Configs(), func(t *testing.T, c dbtest.Config) {
		d := c.Build(t, g)
		wantLCAs(t, d, g.Names([]gen.Vertex{398, 399}), above)
		wantLCAs(t, d, g.Names([]gen.Vertex{399, 0}), []string{g.Name(0)})
		wantLCAs(t, d, g.Names([]gen.Vertex{399, 0, 1}), nil)
	})
}
