package source

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source/internal/text"
)

// wantForeign checks that an input is refused as what it is, with no option to force it.
func wantForeign(t *testing.T, name, input, says string) {
	t.Helper()
	got, err := readString(t, name, input, nil)
	if err == nil || !strings.Contains(err.Error(), says) || errors.As(err, new(*HintError)) {
		t.Errorf("%s %.60q: got %.60q, %v; want a refusal that says %q", name, input, got, err, says)
	}
}

func TestForeignFiles(t *testing.T) {
	for name, says := range map[string]string{
		"Cargo.lock": "cargo metadata", "gramps.csv": "as GEDCOM", "graph.gml": "in GML", "maven-tree.txt": "outputType=dot",
		"networkx.adjlist": "from NetworkX", "obograph.json": "OBO Graphs", "ontology.ofn": "OBO release",
		"profile.txt": "their numbers", "triples.nt": "N-Triples",
	} {
		content, err := os.ReadFile(filepath.Join("testdata", "foreign", name))
		if err != nil {
			t.Fatal(err)
		}
		wantForeign(t, name, string(content), says)
		wantForeign(t, "stdin", "\ufeff"+strings.ReplaceAll(string(content), "\n", "\r\n"), says)
	}
}

func TestForeignKinds(t *testing.T) {
	for _, c := range [][2]string{
		{"package.json", `{"name":"app","version":"1.0.0","dependencies":{"a":"^1"}}`},
		{"(as JSON Lines: ", `{"name":"a","parent":"b"}`},
		{"JSON of an unknown", `{"time":1,"msg":"a"}` + "\n" + `{"time":2,"msg":"b"}`},
		{"JSON of an unknown", "[[1,2],\n[2,3]]"},
		{"JSON of an unknown", `{"data":"` + strings.Repeat("x", text.MaxLine) + `"}`},
		{"JSON-LD", "{\n\"@context\": {},\n\"@graph\": []\n}"},
		{"OWL ontology", `<?xml version="1.0"?><rdf:RDF xmlns:owl="http://www.w3.org/2002/07/owl#"/>`},
		{"CycloneDX", `<bom xmlns="http://cyclonedx.org/schema/bom/1.5">`},
		{"yarn.lock", "# yarn lockfile v1\n\na@^1:\n  version \"1.0.0\"\n"},
		{"pnpm", "lockfileVersion: '9.0'\n\nimporters:\n"},
		{"go.sum", "x.test/a v1.0.0 h1:abc=\nx.test/a v1.0.0/go.mod h1:def=\n"},
		{"go.mod", "module x.test/a\n\ngo 1.25\n"},
		{"requirements", "flask==3.0.0\nsix==1.16.0\n"},
		{"cargo tree", "app v0.1.0\n└── net v0.1.0\n"},
		{"tree drawn", "root\n├── a\n└── b\n"},
		{"Turtle", "@prefix : <http://x.test/> .\n:B :sub :A .\n"},
		{"Pajek", "*Vertices 2\n1 a\n2 b\n*Arcs\n1 2\n"},
		{"Mermaid", "graph TD\nA-->B\n"},
		{"git log", "commit " + idA + "\nAuthor: A\n"},
		{"markup", "Some list\n<ul>\n<li>a b</li>\n</ul>\n"},
		{"program code", "import os\nimport sys\n"},
		{"keys and values", "[core]\nbare=false\n"},
		{"keys and values", "name: app\nkind: web\n"},
		{"numbers or values", "Port 22\nPermitRootLogin no\nBanner none\n"},
		{"numbers or values", "12 ann\n7 bo\n7 cy\n"},
		{"numbers or values", "0.1,0.5\n0.2,0.7\n"},
		{"a log", "2024-01-31 12:00:00,123 INFO started\n2024-01-31 12:00:00,456 INFO stopped\n"},
		{"prose", "This is a note to you, and it is short.\nIt has two lines, and no more.\n"},
		{"arrows", "a -> b\nb -> c\n"},
		{"subject, a relation", "b is_a a\nc is_a b\nd is_a b\n"},
		{"ragged", "red green blue\nup down\none two three four\n"},
		{"none of its 6 rows", "a\nb\nc\nd\ne\nf\n"},
		{"most of its rows", "a\nb\nc\nd\ne\nf g\n"},
		{"several tables", "parent,child\na,b\nb,c\n\nid,name\n1,x\n"},
	} {
		wantForeign(t, "f", c[1], c[0])
	}
	wantForeign(t, "resolv.conf", "nameserver here\n", "keys and values")
}

func TestRaggedRowsAreNoPedigree(t *testing.T) {
	_, err := readString(t, "f", "base net store\nnet app\nstore app\napp\n", nil)
	if err == nil || !strings.Contains(withHints(err), `Format=parents if "app" is the parent of "net"`) {
		t.Errorf("got %v", err)
	}
}

func TestOddNamesAreStillRead(t *testing.T) {
	for input, want := range map[string]string{
		"import export\nexport return\n":                               "import>export|export>return",
		"cn=a cn=b\ncn=b cn=c\n":                                       "cn=a>cn=b|cn=b>cn=c",
		"flask==3.0 six==1.0\nflask==3.0 click==8\nlone==1\n":          "flask==3.0>six==1.0|flask==3.0>click==8|lone==1",
		"<x:a> <x:b>\n<x:a> <x:c>\n":                                   "<x:a>><x:b>|<x:a>><x:c>",
		"growth of the cell,end of it\ngrowth of the cell,start of it": "growth of the cell>end of it|growth of the cell>start of it",
		"Saga: part one\tSaga: part two\n":                             "Saga: part one>Saga: part two",
		"root 1\nroot 2\nroot 3\n":                                     "root>1|root>2|root>3",
		"1 2\n3 4\n5 6\n":                                              "1>2|3>4|5>6",
		"1.1 1.2\n1.2 1.3\n":                                           "1.1>1.2|1.2>1.3",
		"a\nb\nc\nd\ne\nf\na b\n":                                      "a|b|c|d|e|f|a>b",
		"a,b\n\nb,c\n\nname,d\nc,name\n":                               "a>b|b>c|name>d|c>name",
	} {
		if got, err := readString(t, "f", input, nil); got != want || err != nil {
			t.Errorf("%q: got %q, %v", input, got, err)
		}
	}
	if _, err := readString(t, "f", numbered("vertex%d\n", 40_000)+"vertex1 vertex2\n", nil); err != nil {
		t.Errorf("an edge after a long list of vertices: %v", err)
	}
}

func TestShortIDsAndDirection(t *testing.T) {
	ids := []string{"9f3c2d1", "5b7e0a4", "c81d6f2", "04ab9e7", "e2d4c10", "7a91bb3"}
	chain := func(ids ...string) (rows string) {
		for i := range len(ids) - 1 {
			rows += ids[i] + " " + ids[i+1] + "\n"
		}
		return rows
	}
	for _, c := range []struct {
		what, input string
		format      Format
		guessed     bool
	}{
		{"a root", chain(ids[:3]...) + ids[2] + " \n", Parents, false},
		{"a merge", fmt.Sprintf("%s %s %s\n", ids[0], ids[1], ids[2]) + chain(ids[1], ids[3]) + chain(ids[2], ids[3]), Parents, false},
		{"a long chain", chain(ids...), Parents, true},
		{"a short chain", chain(ids[:3]...), Edges, true},
		{"parents first", chain(ids[:3]...) + chain(ids[0], ids[3]), Edges, true},
		{"serial numbers", chain("a000001", "a000002", "a000003") + "a000003\n", Edges, true},
		{"decimal ids", chain("9138261", "5273004", "1816402") + "1816402\n", Edges, true},
		{"words", chain("decade", "facade", "beefed") + "beefed\n", Edges, true},
		{"a pedigree with no header", "c a b\nb 0 0\n", Pedigree, true},
		{"a pedigree", "id,sire,dam\nc,a,b\n", Pedigree, false},
	} {
		s := Stream("f", strings.NewReader(c.input), nil)
		err := s.Read(t.Context(), ignore)
		if err != nil || s.Format() != c.format || s.DirectionGuessed() != c.guessed {
			t.Errorf("%s: got %s, guessed %t, %v", c.what, s.Format(), s.DirectionGuessed(), err)
		}
	}
}
