package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source/internal/dot"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

// describeDOT writes edges as "parent>child:weight", and other entries as
// "name=label~alias", between bars.
func describeDOT(ctx context.Context, input string, warn func(error)) (string, error) {
	var parts []string
	err := Stream("f", strings.NewReader(input), &Options{Warn: warn}).Read(ctx, func(e *Entry) error {
		if len(e.Parents) == 0 {
			parts = append(parts, strings.Join(append([]string{strings.TrimSuffix(e.Name+"="+e.Label, "=")}, e.Aliases...), "~"))
		}
		for _, l := range e.Parents {
			parts = append(parts, strings.TrimSuffix(l.Parent+">"+e.Name+":"+l.Weight, ":"))
		}
		return nil
	})
	return strings.Join(parts, "|"), err
}

type dotCase struct{ input, want, warning string }

func checkDOT(t *testing.T, cases []dotCase) {
	t.Helper()
	for _, c := range cases {
		warned := ""
		got, err := describeDOT(t.Context(), c.input, func(err error) { warned += withHints(err) })
		if got != c.want || err != nil || !strings.Contains(warned, c.warning) || c.warning == "" && warned != "" {
			t.Errorf("%.300s\ngot  %q, %v, warning %q\nwant %q, warning %q", c.input, got, err, warned, c.want, c.warning)
		}
	}
}

var dotGrammar = []dotCase{
	{input: "digraph{a->b->c;d}", want: "a>b|b>c|d"},
	{input: "/* x\n*/ //y\n# 1 \"z\"\nSTRICT DiGraph\n\"g\" + \"h\"\n{ NODE [] a -> /*->*/ b // c\n# d\n};", want: "a>b"},
	{input: "digraph <g> { \"a\" +\n \"b\" -> \"c\\\nd\" -> \"\\\"\\\\\" -> \"x\\ny//\" }", want: `ab>cd|cd>"\|"\>x\ny//`},
	{input: `digraph 1 { -1->.5->2.->-0.25 é->"node" }`, want: "-1>.5|.5>2.|2.>-0.25|é>node"},
	{input: `digraph { a:p:n -> b:"q r" [x=1, y=2; z=3][dir=back] rankdir=LR graph [label=g] }`, want: "a>b"},
	{input: `digraph { a, b -> c, d }`, want: "a>c|a>d|b>c|b>d"},
	{input: `digraph { a -> {b -> c; b} -> subgraph {d} }`, want: "b>c|a>b|a>c|b>d|c>d"},
	{input: `digraph { subgraph s {a} x -> y; subgraph s {b} -> c; {subgraph s {}} -> d }`, want: "x>y|a>c|b>c|d"},
	{input: `digraph { a->b [weight=2]; {edge [weight=3] b->c; c->d [weight=""]} d->e }`, want: "a>b:2|b>c:3|c>d|d>e"},
	{input: `digraph { subgraph s {edge [weight=3]} subgraph s {a->b} }`, want: "a>b:3"},
	{input: `strict digraph { a->b [weight=1] a->b [weight=2] edge [weight=3] a->b }`, want: "a>b:2"},
	{input: `digraph g { a; node [label="\G \N"] a; b; c, d [label="x\ly\\n\l"] d [label=d] }`, want: `a|b=g b|c=x y\n|d`},
	{input: "digraph { <a> -> b; \"a\" [label=<<b>x</b><br/>\n&amp; \"y>] }", want: `a>b|a=x & "y`},
	{input: `digraph { a [label="` + strings.Repeat("x", index.MaxName+1) + `"] }`, want: "a", warning: "left out"},
	{input: "digraph {" + strings.Repeat("{", dot.MaxDepth-1) + "a" + strings.Repeat("}", dot.MaxDepth), want: "a"},
	{input: "graph digraph\ndigraph b\n", want: "graph>digraph|digraph>b"},
}

func TestDOTGrammar(t *testing.T) { checkDOT(t, dotGrammar) }

func TestDOTFaults(t *testing.T) {
	for input, want := range map[string]string{
		"\ngraph { a -- b }":              "f:2: this graph is undirected",
		"digraph {\na -- b }":             "f:2: the edge -- has no direction",
		"digraph {\na -> b\n":             "f:1: the { here is never closed",
		"digraph {\na -> \"b\n}":          "f:2: the string that begins here",
		"digraph {\na -> <b\n}":           "f:2: the string that begins here",
		"digraph { a /*\n}":               "f:1: the comment",
		"digraph { a -> }":                `expected a name, but found "}"`,
		"digraph { a -> node }":           "is a keyword",
		"digraph { a -> 2nd }":            "double quotes",
		"digraph { lib-1 -> b }":          "double quotes",
		"digraph { a/b }":                 "double quotes",
		`digraph { "a" + b }`:             "between two quoted strings",
		"digraph { a }\ndigraph { b }":    "f:2: \"digraph\" follows the end",
		`digraph { "" -> a }`:             "empty name",
		`digraph { "a\b" -> "a\\b" }`:     "both named",
		`digraph { a -> b [weight=big] }`: "big",
		"digraph {}":                      "empty",
	} {
		if _, err := describeDOT(t.Context(), input, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", input, err, want)
		}
	}
	if _, err := readString(t, "f", "digraph {a}", &Options{Links: []string{"all"}}); err == nil {
		t.Error("--links was ignored")
	}
}

func numbered(format string, n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i)
	}
	return b.String()
}

func TestDOTLimits(t *testing.T) {
	corpus.SkipIfShort(t)
	group := numbered("n%d ", 3000)
	factored := `"//a:a` + numbered(`\n//a:%d`, 3000) + `"`
	for what, input := range map[string]string{
		"depth":    "digraph {" + strings.Repeat("{", dot.MaxDepth),
		"name":     "digraph {" + strings.Repeat("x", index.MaxName+1) + "}",
		"product":  "digraph { {" + group + "} -> {" + group + "} }",
		"stars":    "digraph { subgraph s {" + group + "}" + strings.Repeat("a -> subgraph s {}", 2000) + "}",
		"factored": "digraph mygraph {" + factored + "->" + factored + "}",
		"string":   `digraph { "` + strings.Repeat(strings.Repeat("x", 1023)+"\n", 17<<10),
	} {
		if err := Stream("f", strings.NewReader(input), nil).Read(t.Context(), ignore); !errors.Is(err, index.ErrLimit) {
			t.Errorf("%s: got %v", what, err)
		}
	}
}

func TestDOTSize(t *testing.T) {
	corpus.SkipIfShort(t)
	comments := strings.Repeat("//"+strings.Repeat("x", 1021)+"\n", 1<<10)
	parts := []io.Reader{strings.NewReader("digraph {\n")}
	for range dot.MaxSize / len(comments) {
		parts = append(parts, strings.NewReader(comments))
	}
	path := filepath.Join(t.TempDir(), "f")
	if err := errors.Join(os.WriteFile(path, []byte("digraph { a -> b\n"+comments), 0o600), os.Truncate(path, dot.MaxSize)); err != nil {
		t.Fatal(err)
	}
	for _, s := range []*Source{File(path, nil), Stream("stream", io.MultiReader(parts...), nil)} {
		if got, err := describe(t.Context(), s); got != "" || !errors.Is(err, index.ErrLimit) {
			t.Errorf("%s: got %q, %v", s.Name(), got, err)
		}
	}
}

// randomDOTStatement returns a statement and its nodes, and adds its edges.
func randomDOTStatement(rng *rand.Rand, depth int, edges map[string]bool) (string, []string) {
	var operands, all, previous []string
	for range 1 + rng.IntN(3) {
		var texts, nodes []string
		nested := depth > 0 && rng.IntN(3) == 0
		for range 1 + rng.IntN(2) {
			name := fmt.Sprint("n", rng.IntN(40))
			text, inner := []string{name, `"` + name + `":p`, `"n"+"` + name[1:] + `"`, "<" + name + ">"}[rng.IntN(4)], []string{name}
			if nested {
				text, inner = randomDOTStatement(rng, depth-1, edges)
			}
			texts, nodes = append(texts, text), append(nodes, inner...)
		}
		for _, tail := range previous {
			for _, head := range nodes {
				edges[tail+">"+head] = true
			}
		}
		operand := strings.Join(texts, ",")
		if nested {
			operand = "{" + strings.Join(texts, "\n") + "}"
		}
		operands = append(operands, operand)
		all = append(all, nodes...)
		previous = nodes
	}
	return strings.Join(operands, "->"), all
}

func TestDOTRandomStatements(t *testing.T) {
	corpus.SkipIfShort(t)
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		want := map[string]bool{}
		first, _ := randomDOTStatement(rng, 3, want)
		second, _ := randomDOTStatement(rng, 3, want)
		input := "strict digraph {" + first + " " + second + "}"
		got, err := describeDOT(t.Context(), input, nil)
		edges := slices.DeleteFunc(strings.Split(got, "|"), func(s string) bool { return !strings.Contains(s, ">") })
		if err != nil || len(edges) != len(want) || slices.ContainsFunc(edges, func(e string) bool { return !want[e] }) {
			t.Fatalf("%s\ngot %v, %v\nwant %v", input, edges, err, want)
		}
	}
}

func FuzzDOT(f *testing.F) {
	for _, c := range slices.Concat(dotGrammar, dotDialects) {
		f.Add(c.input)
	}
	f.Fuzz(func(t *testing.T, input string) {
		err := Stream("f", strings.NewReader(input), &Options{Format: DOT}).Read(t.Context(), func(e *Entry) error {
			if e.Name == "" || len(e.Name) > index.MaxName || e.Line < 1 || len(e.Parents) > 0 && e.Parents[0].Parent == "" {
				t.Errorf("bad entry %+v", e)
			}
			return nil
		})
		if located := (*Error)(nil); err != nil && !errors.As(err, &located) {
			t.Errorf("%v names no file", err)
		}
	})
}
