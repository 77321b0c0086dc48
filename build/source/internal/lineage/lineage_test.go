package lineage_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/build/source/internal/taxatest"
)

const (
	taxa   = "d__A (A) rank=domain | d__A>p__B (B) rank=phylum | p__B>s__C d (C d) rank=species"
	single = taxa + " | s__C d>x"
	row    = "x\td__A;p__B;s__C d\n"
)

var cases = []taxatest.Case{
	{Input: row + row, Graph: single},
	{Input: "Feature ID\tTaxon\tConfidence\n#q2:types\tcategorical\tnumeric\nx\td__A; p__B; s__C d\t0.9\n", Graph: single},
	{Input: "#OTU ID\tS1\ttaxonomy\nx\t4\td__A;p__B;s__C d;\n", Graph: single},
	{Input: "id,lineage\nx,d__A;p__B;s__C d\n,\n", Graph: single},
	{Input: "id;lineage\n\"x\";\"d__A;p__B;s__C d\"\n", Graph: single},
	{Input: "x;d__A;p__B;s__C d\n", Graph: single},
	{Input: "x   d__A;p__B;s__C d\n", Graph: single},
	{Input: "x\td__A(100);p__B(98);s__C d(51);\n", Graph: single},
	{Input: "My table\n" + row, Graph: single, Warning: "f:1: the line has no lineage"},
	{Input: "My table\t\t\n" + row, Graph: single, Warning: "f:1: the line has no lineage"},
	{Input: "y\t\n" + row, Graph: taxa + " | y | s__C d>x", Warning: `1, such as "y"`},
	{Input: "id\tncbi_taxonomy\tgtdb_taxonomy\nx\td__Y;p__Z\td__A;p__B;s__C d\n", Graph: single, Warning: "column 3 is read"},
	{Input: "d__A;p__B;s__C d\n", Graph: taxa},
	{Input: "d__A;p__B;s__C d\tx\n", Graph: taxa, Warning: "only the taxa are read"},
	{Input: "s__C d\td__A;p__B;s__C d\n", Graph: taxa},
	{Input: row + "#y\td__A;p__B;c__;__;s__\nz\td__A\n", Graph: single + " | p__B>#y | d__A>z"},
	{Input: "y\tUnassigned\n" + row + "z\tUnclassified Bacteria\nw\n", Graph: taxa + " | y | s__C d>x | z | w", Warning: `3, such as "y"`},
	{
		Input:   "x\tBacteria;P;uncultured\ny\tBacteria;Q;uncultured\n",
		Graph:   "Bacteria | Bacteria>P | P>P;uncultured (uncultured) | Bacteria>Q | Q>Q;uncultured (uncultured) | P;uncultured>x | Q;uncultured>y",
		Warning: `2, such as "P;uncultured"`,
	},
	{Input: "x\tD_0__A;D_1__A\n", Graph: "D_0__A (A) | D_0__A>D_1__A (A) | D_1__A>x"},
	{Input: row + "x\td__A;p__E\n", Error: `f:2: "x" has another lineage at line 1`},
	{Input: row + "p__B\td__E;p__F\n", Error: "f:2: the id \"p__B\" is also a taxon"},
	{Input: row + "y\t0.5\n", Error: "f:2: \"0.5\" is not a lineage"},
	{Input: row + "\td__A;p__B\n", Error: "f:2: the first column"},
	{Input: row + "y d__A;p__B\n", Error: "f:2: no '\\t' parts"},
	{Input: "x,d__A;p__B\ny,d__A;p__C, D\n", Error: "f:2: the row has more columns"},
	{Input: "x\t" + strings.Repeat("d__A;", 200), Error: "100 ranks"},
}

func TestCases(t *testing.T) { taxatest.Run(t, source.Lineage, cases) }

func FuzzRead(f *testing.F) { taxatest.Fuzz(f, source.Lineage, cases, true) }

func TestSample(t *testing.T) {
	got := taxatest.File(t.Context(), "testdata/gtdb_taxonomy.tsv")
	for child, parent := range map[string]string{
		"RS_GCF_000000000.1": "s__Roda communis", "RS_GCF_000000001.1": "s__Roda rara",
		"s__Roda communis": "g__Roda", "s__Roda rara": "g__Roda", "g__Virga": "f__Rodaceae",
	} {
		if !slices.Equal(got.Parents[child], []string{parent}) {
			t.Errorf("%s has the parents %q, want %s", child, got.Parents[child], parent)
		}
	}
	if got.Err != nil || got.Warnings != "" || len(got.Parents) != 14 {
		t.Errorf("%+v", got)
	}
}

func TestAnyNamesIfTheFormatIsGiven(t *testing.T) {
	got := taxatest.Text(t.Context(), source.Lineage, "hammer\ttools;hand\n")
	taxatest.Case{Graph: "tools | tools>hand | hand>hammer"}.Check(t, source.Lineage, got)
}

func TestOtherTablesAreNoLineages(t *testing.T) {
	if taxatest.File(t.Context(), "testdata/profile.txt").Format == source.Lineage {
		t.Error("a profile was taken for lineages")
	}
	for _, input := range []string{
		"d__A;p__B\np__B;c__C\n",
		"d__A\td__A;p__B\nd__A;p__B\td__A;p__B;c__C\n",
		"d__A;p__B;c__C\td__A;p__B\n",
		"id,parent,taxonomy\nx,y,d__A;p__B\n",
		"x\ta;b;c\n",
		strings.Repeat("x;", 50_000), // detection is linear in the width
	} {
		if taxatest.Text(t.Context(), "", input).Format == source.Lineage {
			t.Errorf("%q was taken for lineages", input)
		}
	}
}
