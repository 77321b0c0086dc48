package source

import (
	"strings"
	"testing"
)

// Each of these splits into two or three columns that could pass for edges.
func TestListsThatAreNoEdges(t *testing.T) {
	for _, c := range [][2]string{
		{"go mod graph", "x.test/m\nx.test/a v0.1.0\nx.test/b v0.2.0 => ../b\n"},
		{"git's refs", idA + "\tHEAD\n" + idA + "\trefs/heads/main\n"},
		{"checksums", idA + "  a.txt\n" + idA + " *bin/b\n"},
		{"MetaPhlAn", "#clade_name\tNCBI_tax_id\tabundance\nk__A\t2\t100.0\nk__A|p__B\t2|1239\t60.0\n"},
		{"FASTA", ">s1 one\nACGT\n>s2 two\nAGGT\n"},
		{"Dockerfile", "FROM base\nRUN make\nCMD app\n"},
		{"hosts file", "127.0.0.1 localhost\n::1 localhost\n"},
		{"-DoutputFile", "[INFO] digraph \"e:a:jar:1\" { \n[INFO]  } \n"},
		{"--graph=", "• Running build\n" + turboTasks[:9] + "\n" + turboTasks[9:]},
		{"undirected", "Source,Target,Type,Weight\n1,2,Undirected,1.0\n"},
	} {
		wantForeign(t, "f", c[1], c[0])
	}
	for input, want := range map[string]string{
		"app\napp v1.0.0\nv1.0.0 v1.1.0\n":           "app|app>v1.0.0|v1.0.0>v1.1.0",
		"k__A\tk__A|p__B\nk__A|p__B\tk__A|p__B|c__C": "k__A>k__A|p__B|k__A|p__B>k__A|p__B|c__C",
		"Source,Target,Type\n1,2,Directed\n":         "1>2",
	} {
		if got, err := readString(t, "f", input, nil); got != want || err != nil {
			t.Errorf("%q: got %q, %v", input, got, err)
		}
	}
}

func TestDirectedRowsOfAMixedTable(t *testing.T) {
	const mixed = "Source,Target,Type\n1,2,Directed\n2,3,Undirected\n"
	if _, err := readString(t, "f", mixed, nil); err == nil || !strings.Contains(withHints(err), "Where=Type=Directed") {
		t.Errorf("got %v", err)
	}
	if got, err := readString(t, "f", mixed, &Options{Where: []string{"Type=Directed"}}); got != "1>2" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestTitlesWithANamespaceGetNoAdviceToMisread(t *testing.T) {
	_, err := readString(t, "f", "dwc:taxonID\tdwc:parentNameUsageID\tdwc:scientificName\nA\t\tRoda\nB\tA\tVirga\n", nil)
	if err == nil || strings.Contains(withHints(err), "Format=") || !strings.Contains(withHints(err), "Child") {
		t.Errorf("got %v", err)
	}
}

func TestNAIsDoubtedBesideOtherRowlessParents(t *testing.T) {
	for input, warns := range map[string]bool{"child,parent\nUS,NA\nFR,EU\n": true, "child,parent\nEU,NA\nFR,EU\n": false} {
		warned := ""
		_, err := readString(t, "f", input, &Options{Warn: func(err error) { warned += err.Error() }})
		if err != nil || strings.Contains(warned, `"NA" has no row`) != warns {
			t.Errorf("%q: %v, warning %q", input, err, warned)
		}
	}
}
