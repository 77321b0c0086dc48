package newick_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/build/source/internal/newick"
	"github.com/lcadb/lcadb/build/source/internal/taxatest"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

var cases = []taxatest.Case{
	{Input: "((A,B),C);", Graph: "A+C | A+C>A+B | A+B>A | A+B>B | A+C>C"},
	{Input: "(((A)));", Graph: "A+#2 | A+#2>A+#1 | A+#1>A+ | A+>A"},
	{Input: "(,);", Graph: "leaf#1+leaf#2 | leaf#1+leaf#2>leaf#1 | leaf#1+leaf#2>leaf#2"},
	{Input: "((A,B),A+B)r;", Graph: "r | r>A+B#1 | A+B#1>A | A+B#1>B | r>A+B"},
	{Input: "[&R] [a [nested] tree's]\n(\n A [x] : [y] 1e-2 [z],\n B:-1\n)\nr:0.0;\n", Graph: "r | r>A:1e-2 | r>B:-1"},
	{Input: "('a, (b):''c''',\"d e\",f g,h's)r;", Graph: "r | r>a, (b):'c' | r>d e | r>f g | r>h's"},
	{Input: "(Roda_rara,'RS_1')r;", Graph: "r | r>Roda_rara (Roda rara) | r>RS_1"},
	{Input: "((A,B)x,(C)x)r;", Graph: "r | r>x#1 (x) | x#1>A | x#1>B | r>x#2 (x) | x#2>C", Warning: `2, such as "x#1"`},
	{Input: "((A)A,B,B)r;", Graph: "r | r>A#1 (A) | A#1>A | r>B#1 (B) | r>B#2 (B)", Warning: "share a name"},
	{Input: "((A,B)95:1,(C,D)95)r;", Graph: "r | r>A+B:1 support=95 | A+B>A | A+B>B | r>C+D support=95 | C+D>C | C+D>D"},
	{Input: "((1,2)80.5/99,3)r;", Graph: "r | r>1+2 support=80.5/99 | 1+2>1 | 1+2>2 | r>3"},
	{Input: "((A,B)'100.0:g__Roda',C)r;", Graph: "r | r>g__Roda support=100.0 | g__Roda>A | g__Roda>B | r>C"},
	{Input: "((1,2)4,3)5;", Graph: "5 | 5>4 | 4>1 | 4>2 | 5>3"},
	{Input: "((A,B)9604,C)1;", Graph: "1 | 1>9604 | 9604>A | 9604>B | 1>C"},
	{Input: "# two\n(A,B)r;\n(C,D);\n", Graph: "r | r>A | r>B | C+D | C+D>C | C+D>D"},
	{Input: "(A,B)r", Graph: "r | r>A | r>B", Warning: "semicolon"},
	{Input: "[&U](A,B)r;", Graph: "r | r>A | r>B", Warning: "unrooted"},
	{Input: "(A:1,B:1,(C:1,D:1)x:1);", Graph: "A+B | A+B>A:1 | A+B>B:1 | A+B>x:1 | x>C:1 | x>D:1", Warning: "unrooted"},
	{Input: "((A,B),C);\n(A,(B,C));", Error: `f:2: the leaf "A" is also in the tree of line 1`},
	{Input: "((A,(B)x#H1),(#H1,C));", Error: "extended Newick"},
	{Input: "#nexus\nbegin trees;", Error: "NEXUS"},
	{Input: "(A,\n(B,\nC", Error: "f:3: the tree ends with a bracket of line 2 still open"},
	{Input: "(A,B));", Error: "a semicolon should follow"},
	{Input: "(A,B\nC);", Error: "f:2: a comma or a closing bracket"},
	{Input: "(A,B:x);", Error: "branch length"},
	{Input: "(A,B:2024-01-01);", Error: "branch length"},
	{Input: "(A,'B);", Error: "quote"},
	{Input: "(A,[B);", Error: "never closed"},
	{Input: "(A," + strings.Repeat("B", 5000) + ");", Error: "longer than"},
	{Input: "(A,B)r;\n\x01", Error: "f:2: this is binary"},
}

func TestCases(t *testing.T) { taxatest.Run(t, source.Newick, cases) }

func FuzzRead(f *testing.F) { taxatest.Fuzz(f, source.Newick, cases, true) }

func TestSample(t *testing.T) {
	want := taxatest.Case{Graph: "root | root>AB:0.3 | AB>A:0.1 | AB>B:0.2 | root>CD:0.4 | CD>C:0.1 | CD>D:0.2"}
	want.Check(t, source.Newick, taxatest.File(t.Context(), "testdata/tree.nwk"))
}

func TestRowsInBracketsAreNoTree(t *testing.T) {
	for _, input := range []string{"(top),a\n(top),b\n", "(top) a\n", "(top);a\n(top);b\n", "(a, b)\n(b, c)\n", "[x] a\n", "(top);a;\n(top);b;\n"} {
		if taxatest.Text(t.Context(), "", input).Format == source.Newick {
			t.Errorf("%q was taken for a tree", input)
		}
	}
}

// The long form also passes the limit on a line of other formats.
func TestAnyDepth(t *testing.T) {
	if !newick.Detect(strings.Repeat("(", 1000)) {
		t.Error("the start of a deep tree is not detected")
	}
	depth := corpus.Sized(60_000, 2_000_000)
	var tree strings.Builder
	tree.WriteString(strings.Repeat("(", depth) + "tip")
	for i := range depth {
		fmt.Fprintf(&tree, ",é%d)", i)
	}
	got := taxatest.Text(t.Context(), "", tree.String()+";")
	steps := 0
	for name := "tip"; len(got.Parents[name]) == 1 && steps <= depth; name = got.Parents[name][0] {
		steps++
	}
	if got.Err != nil || steps != depth || len(got.Parents) != 2*depth+1 {
		t.Errorf("%d vertices, the tip at depth %d: %v", len(got.Parents), steps, got.Err)
	}
}

// randomTree writes a tree whose inner names are few, and notes the depth of each leaf.
func randomTree(random *rand.Rand, depth int, leaves *[]int) (tree string, nodes int) {
	if depth > 0 && random.IntN(6) < depth {
		*leaves = append(*leaves, depth)
		return fmt.Sprint("L", len(*leaves)-1), 1
	}
	var children []string
	for range 1 + random.IntN(3) {
		child, n := randomTree(random, depth+1, leaves)
		children = append(children, child)
		nodes += n
	}
	names := []string{"", "", "x", "x#1", "100", "L0", "L0+L1", "L0+"}
	return "(" + strings.Join(children, ",") + ")" + names[random.IntN(len(names))], nodes + 1
}

func TestNodesAreNeverMerged(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var want []int
		tree, nodes := randomTree(random, 0, &want)
		got := taxatest.Text(t.Context(), "", tree+";")
		depths := make([]int, len(want))
		for i := range depths {
			for name := fmt.Sprint("L", i); len(got.Parents[name]) == 1 && depths[i] < nodes; name = got.Parents[name][0] {
				depths[i]++
			}
		}
		if got.Err != nil || len(got.Parents) != nodes || !slices.Equal(depths, want) {
			t.Fatalf("%s gives %s: %v", tree, got.Graph, got.Err)
		}
	}
}
