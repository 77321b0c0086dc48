package source

import (
	"errors"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/textfmt/weight"
)

var idA, idB, idC = strings.Repeat("a", 40), strings.Repeat("b", 40), strings.Repeat("c", 64)

// pastSample is more rows than detection looks at.
var pastSample = strings.Repeat("1000000001 1000000002\n", 13000)

func TestSpellingsOfOneGraph(t *testing.T) {
	for _, input := range []string{
		"a b\nb c\nz",
		"  a   b \n\n\tb c\t\n z\n",
		"```csv\na,b\nb,c\nz\n```\n",
		"a\u00a0b\nb c\u00a0\nz\n",
		"a,b\n,,\nb , c,,\n\"\",\"\"\nz,\n",
		"a;b\nb;c\n;z\n",
		"a|b\nb|c\nz\n",
		"a,\tb\nb,\tc\nz\n",
		"\"a\" \"b\"\n\"b\" c\n\"z\"\n",
		"# one, two; it's \"odd\n% three\n// four\na b # five, six\nb c\nz\n",
		"sep=;\na;b\nb;c\nz\n",
		"Child,PARENT\nb,a\nc,b\nz,\n",
		"id,parent_id\nb,a\nc,b\nz,\n",
		"# FromNodeId\tToNodeId\na\tb\nb\tc\nz\n",
		"# child parent\nb,a\nc,b\nz\n",
		"Edges from parent to child\n\nto from\nb a\nc b\nz\n",
		"Made up, for a test,,\n,,\n,Source,Target,Note\n1,a,b,\"x,\ny\"\n2,b,c\n3,z\n",
		"parent,child\na,b\n\ufeffparent,child\nb,c\nz\n",
		strings.Repeat("# a long preamble\n", 20000) + "dst src\nb a\nc b\nz\n",
	} {
		if got, err := readString(t, "f", input, nil); got != "a>b|b>c|z" || err != nil {
			t.Errorf("%.80q: got %q, %v", input, got, err)
		}
	}
}

func TestRead(t *testing.T) {
	for _, c := range []struct{ name, input, want, warning string }{
		{"f", "0 1\n0 NA\n- ?", "0>1|0>NA|->?", ""},
		{"f", "//app:server //lib:c#\n%A% b", "//app:server>//lib:c#|%A%>b", ""},
		{"f", "Ann Lee,Bo Lee\nCy Lee", "Ann Lee>Bo Lee|Cy Lee", "occur nowhere else"},
		{"f", "Lee, Ann\tLee, Bo\n\"Big\" Joe\tAl", "Lee, Ann>Lee, Bo|\"Big\" Joe>Al", ""},
		{"f", `"a ""x"", b" c`, `a "x", b>c`, ""},
		{"f", "f(a,b) g\ng h\nh i", "f(a,b)>g|g>h|h>i", ""},
		{"f", "grandparent parent\nparent child\nx y", "grandparent>parent|parent>child|x>y", ""},
		{"f", "a b 1\nb c 2.50\nc d", "a>b:1|b>c:2.50|c>d", ""},
		{"f", "a;b;1,250\nb;c;2,5", "a>b:1.250|b>c:2.5", ""},
		{"f", "a b 1,5\nb c 2,5", "a>b:1.5|b>c:2.5", ""},
		{"f", "a,b,\"1,5\"", "a>b:1.5", ""},
		{"f", "a b 2024-01-31 12:00\nb c 2024/02/01", "a>b:2024-01-31 12:00|b>c:2024/02/01", ""},
		{"f", "1 2 1082040961", "1>2:1082040961", ""},
		{"f", "1 2 0.5\n2 3 1", "1>2:0.5|2>3:1", ""},
		{"f", "weight,to,from\n3,2,1", "1>2:3", ""},
		{"f", "from,to,km\n1,2,3", "1>2:3", ""},
		{"f.edges.zst", "1 2 3", "1>2:3", ""},
		{"f.parents", "1 2 3\n4 5", "2>1|3>1|5>4", ""},
		{"f.parents", "parent,child\na,b", "a>b", ""},
		{"f", idA + " " + idB, idB + ">" + idA, ""},
		{"f", idA + "\t" + idB + " " + idC, idB + ">" + idA + "|" + idC + ">" + idA, ""},
		{"f.edges", idA + " " + idB, idA + ">" + idB, ""},
		{"f", "a,b\nb,c\nc d", "a>b|b>c|c d", `f:3: "c d" is read as one name`},
		{"f", "a b\nb c\nc\td", "a>b|b>c|c>d", "f:3: both tabs and spaces"},
		{"f", "a #b\n#b c", "a>#b", `f:1: "#b" is read as a name`},
		{"f", "from,to,kind\na,b,x", "a>b", "f:1: columns that are not read: kind"},
		{"f", "My tree\nparent child\na b", "a>b", `f:2: "My tree" is skipped`},
		{"f", "parent child\nchild baby", "child>baby", "f:1: this line is read as a header"},
		{"f", "staff,boss\nbo,ann", "ann>bo", ""},
		{"f", "id,from,to,male,female\n1,a,b,3,4", "a>b", "not read"},
		{"f", "a,b\nc,d\ncause,effect\ne,f", "a>b|c>d|cause>effect|e>f", "occur nowhere else"},
		{"f", "chief,crew\nann,bo\nann,cy", "chief>crew|ann>bo|ann>cy", "if this is a header"},
		{"f.parents", "rev,bases\nb,a", "bases>rev|a>b", "if this is a header"},
	} {
		var warned string
		got, err := readString(t, c.name, c.input, &Options{Warn: func(err error) { warned += withHints(err) }})
		if got != c.want || err != nil || !strings.Contains(warned, c.warning) || c.warning == "" && warned != "" {
			t.Errorf("%s %q: got %q, %v, warning %q", c.name, c.input, got, err, warned)
		}
	}
}

func TestRefused(t *testing.T) {
	for _, c := range []struct {
		name, input string
		line        int
		cause       string
	}{
		{"f", "", 0, "empty"},
		{"f", "\ufeff# nothing\n\n,,\n", 0, "empty"},
		{"f", "parent,child\n", 0, "empty"},
		{"f", "a b\nJos\x8e c\n", 2, "Encoding="},
		{"f", pastSample + "Jos\x8e c\n", 13001, "Encoding="},
		{"f", "a b\nc\x00d e\n", 2, "binary"},
		{"f", "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", 1, "binary"},
		{"f", strings.Repeat("\x00", 1<<20), 1, "binary"},
		{"f", "PK\x03\x04", 0, "zip"},
		{"f", "1 2 3\n2 3 1\n", 1, "Format=edges"},
		{"f", "a,b,x\nb,c,y\n", 1, "Format=pedigree"},
		{"f", "a\nb a\nc a\nd a b c\n", 4, "Format=parents"},
		{"f", "1.1 1.2 1.3\n", 1, "cannot tell"},
		{"f", pastSample + "1 2 3\n", 13001, "cannot tell"},
		{"f", strings.Repeat(idA+" "+idB+"\n", 4000) + idA + " bbb", 4001, "object id"},
		{"f", idA + "," + idB + " " + idC, 1, "share one column"},
		{"f", "parent,child\na," + strings.Repeat("x", 1<<20), 2, "longer than"},
		{"f.edges", "a b 1\nb c x\n", 2, "not a number"},
		{"f.edges", "a,b,1,5\n", 1, "4 columns"},
		{"f", "parent,child\nLee, Ann,Bo\n", 2, "3 columns"},
		{"f", "parent,parent,child\na,b,c\n", 1, "two columns"},
		{"f", "a b 1\n\nb c 2024-01-31\n", 3, "line 1 is a number"},
		{"f", "a b 01/02/2024\n", 1, "YYYY-MM-DD"},
		{"f", "a;b;1,234\n", 1, "two readings"},
		{"f", "a;b;1.234\nb;c;1,5\n", 1, "thousands"},
		{"f", "a,b,1\na,,2\n", 2, "lacks"},
		{"f", "a,b\nb,c\nc;d\n", 3, "one separator"},
		{"f", "a,b\n\"b,c\nc,d\n", 2, "never closed"},
		{"f", "a,b\n\"b\"x,c\n", 2, "closing quote"},
		{"f", "a,b\n\"b\nx\",c\n", 2, "line break"},
		{"f.parents", "a,b\n,c\n", 2, "first column"},
	} {
		var e *Error
		_, err := readString(t, c.name, c.input, nil)
		if !errors.As(err, &e) || e.File != c.name || e.Line != c.line || !strings.Contains(withHints(e), c.cause) {
			t.Errorf("%.60q: got %v, want %q on line %d", c.input, err, c.cause, c.line)
		}
	}
}

func TestFormatOptionWins(t *testing.T) {
	if got, err := readString(t, "f.edges", "a b", &Options{Format: Parents}); got != "b>a" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	for _, f := range []Format{Git, "yaml"} {
		if _, err := readString(t, "f", "a b", &Options{Format: f}); err == nil {
			t.Errorf("a stream was read as %s", f)
		}
	}
}

func FuzzEdges(f *testing.F)    { fuzzFormat(f, Edges) }
func FuzzParents(f *testing.F)  { fuzzFormat(f, Parents) }
func FuzzPedigree(f *testing.F) { fuzzFormat(f, Pedigree) }
func FuzzDetect(f *testing.F)   { fuzzFormat(f, "") }

// fuzzFormat checks that any input gives valid entries or a located error.
func fuzzFormat(f *testing.F, format Format) {
	f.Helper()
	for _, seed := range []string{
		"a b 1\nc", "sep=;\nT\nchild;parent;date\n\"a\"\"\";b;2024-01-31\n", "# to from\na\tb\n", "1|2|1,5\n", "a b 31 Jan 2024", idA + " " + idB,
		"T\n,Dam,ID,Sire,Name,sex\n1,NA,a,12.0,A,F\n2,a,b,a\n", "f 1 0 0 1 -9\ng 1 2 3 2 -9\n", "sire dam x\n1 a 0 0\n", "A,0,M\nM,0,0\nA,0,0",
	} {
		f.Add(seed)
	}
	valid := func(name string) bool {
		return name != "" && len(name) <= index.MaxName && name == strings.TrimSpace(name) && !strings.ContainsAny(name, "\t\r\n\x00")
	}
	f.Fuzz(func(t *testing.T, input string) {
		err := Stream("f", strings.NewReader(input), &Options{Format: format}).Read(t.Context(), func(e *Entry) error {
			ok := valid(e.Name) && e.Line > 0
			for _, l := range e.Parents {
				_, err := weight.Parse(l.Weight)
				ok = ok && valid(l.Parent) && (err == nil || l.Weight == "")
			}
			if !ok {
				t.Errorf("invalid entry %+v", *e)
			}
			return nil
		})
		if e := (*Error)(nil); err != nil && !errors.As(err, &e) {
			t.Errorf("%v is not an *Error", err)
		}
	})
}
