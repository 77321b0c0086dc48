package source

import (
	"os"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

const (
	bazelHead = "digraph mygraph {\n  node [shape=box];\n"
	ninjaHead = "digraph ninja {\nrankdir=\"LR\"\nnode [fontsize=10, shape=box, height=0.25]\nedge [fontsize=10]\n"
	cmakeHead = "digraph \"app\" {\nnode [\n  fontsize = \"12\"\n];\n"
	cmakeBody = `"node0" [ label = "app", shape = egg ];
		"node1" [ label = "z\n(p::z)\n(q::z)", shape = octagon ];
		"node0" -> "node1" [ style = dotted ] // app -> z
		}`
	terraformHead = "digraph G {\n  rankdir = \"RL\";\n  node [shape = rect, fontname = \"sans-serif\"];\n"
)

var dotDialects = []dotCase{
	{input: bazelHead + `"//a:a" "//a:a" -> "//b:b\n@c//:c"` + "\n[label=\"//conditions:default\"];\n\"//d:d\" }", want: "//b:b>//a:a|@c//:c>//a:a|//d:d"},
	{input: bazelHead + `"@@r+//a:a" -> "//b:b\n...and 7 more items" }`, want: "//b:b>@@r+//a:a", warning: "--nograph:factored"},
	{
		input: bazelHead + `"//a:a (9f87702)" -> "//b:b (9f87702)\n//b:b (a1b2c3d)" }`,
		want:  "//b:b (9f87702)>//a:a (9f87702)|//b:b (a1b2c3d)>//a:a (9f87702)|//a:a (9f87702)~//a:a|//b:b (9f87702)=//b:b|//b:b (a1b2c3d)=//b:b",
	},
	{input: cmakeHead + cmakeBody, want: "app|z~p::z~q::z|z>app"},
	{input: "digraph \"app\" {\nrankdir=LR\n" + cmakeBody, want: "app|z~p::z~q::z|z>app"},
	{
		input: cmakeHead + `subgraph clusterLegend { label = "Legend"; edge [ style = invis ];
			legendNode0 [ label = "Executable", shape = egg ]; legendNode0 -> legendNode1; }` + cmakeBody,
		want: "app|z~p::z~q::z|z>app",
	},
	{
		input: ninjaHead + `"0xaaaaa1" [label="app"] "0xeeeee1" [label="link", shape=ellipse]
			"0xeeeee1" -> "0xaaaaa1" "0xeeeee1" -> "0xaaaaa9"
			"0xaaaaa2" -> "0xeeeee1" [arrowhead=none] "0xaaaaa3" -> "0xeeeee1" [arrowhead=none style=dotted]
			"0xaaaaa2" [label="a.o"] "0xaaaaa4" -> "0xaaaaa2" [label=" cc"] "0xaaaaa4" [label="a.c"] "0xaaaaa3" [label="link"] }`,
		want: "app|a.o|link|a.c|a.c>a.o|a.o>app|link>app", warning: "no name",
	},
	{
		input: ninjaHead + `"0xaaaaa1" [label="a/b"] "0xaaaaa2" -> "0xaaaaa1" "0xaaaaa2" [label="a/b"] }`,
		want:  "a/b|a/b#5=a/b|a/b#5>a/b", warning: "several nodes",
	},
	{
		input: `digraph { compound = "true" subgraph "root" { "[root] a.a (expand)" -> "[root] b.b (expand)"
			"[root] b.b" -> "[root] p[\"x\"] (close)" } }`,
		want: `a.a|b.b (expand)|b.b|p["x"] (close)|b.b (expand)>a.a|p["x"] (close)>b.b`,
	},
	{input: terraformHead + `"a.a" [label="a.a"]; "a.a" -> "module.m.b.b"; }`, want: "module.m.b.b>a.a"},
	{input: strings.Replace(terraformHead, "sans-serif", "Noto Sans", 1) + `"a.a" [label="a.a"]; "a.a" -> "b.b"; }`, want: "b.b>a.a"},

	// These only resemble the output of a tool.
	{input: bazelHead + `"a" -> "b" }`, want: "a>b"},
	{input: `digraph { "//a:a" -> "//b:b" }`, want: "//a:a>//b:b"},
	{input: `digraph G { rankdir = "RL"; "a.a" [label="a.a"]; "a.a" -> "b.b" }`, want: "a.a>b.b"},
	{input: terraformHead + `a -> b }`, want: "a>b"},
	{input: `digraph ninja { a [shape=ellipse] a -> b }`, want: "a>b"},
	{input: `digraph { subgraph root { a -> b } }`, want: "a>b"},
	{input: `digraph { subgraph clusterLegend { a -> b } }`, want: "a>b"},
	{input: `digraph "app" { "node0" [ label = "app", shape = box ]; "node0" -> "node1" }`, want: "node0>node1|node0=app"},
}

func TestDOTDialects(t *testing.T) { checkDOT(t, dotDialects) }

// arrowsOf returns the ends of the arrows in a file that has one to a line.
func arrowsOf(t *testing.T, rel string) (arrows [][2]string, text string) {
	t.Helper()
	data, err := os.ReadFile(corpus.Path(t, rel))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		if parts := strings.Split(line, `"`); len(parts) > 3 && parts[2] == " -> " {
			arrows = append(arrows, [2]string{parts[1], parts[3]})
		}
	}
	return arrows, string(data)
}

// splitBazelEdges counts an arrow once for each pair of the targets at its ends.
func splitBazelEdges(t *testing.T, rel string) (edges int) {
	t.Helper()
	size := func(id string) int { return 1 + strings.Count(id, `\n`) - strings.Count(id, `\n...and `) }
	arrows, _ := arrowsOf(t, rel)
	for _, a := range arrows {
		edges += size(a[0]) * size(a[1])
	}
	return edges
}

// contractNinjaRules counts the rules, and the pairs of files that are one arrow
// or one rule apart.
func contractNinjaRules(t *testing.T, rel string) (rules, edges int) {
	t.Helper()
	arrows, text := arrowsOf(t, rel)
	outputs := map[string][]string{}
	for line := range strings.Lines(text) {
		if strings.Contains(line, "shape=ellipse") {
			outputs[strings.Split(line, `"`)[1]] = []string{}
		}
	}
	for _, a := range arrows {
		if outputs[a[0]] != nil {
			outputs[a[0]] = append(outputs[a[0]], a[1])
		}
	}
	pairs := map[[2]string]bool{}
	for _, a := range arrows {
		if outputs[a[0]] == nil && outputs[a[1]] == nil {
			pairs[a] = true
		}
		for _, output := range outputs[a[1]] {
			pairs[[2]string{a[0], output}] = true
		}
	}
	return len(outputs), len(pairs)
}

func TestDOTCorpus(t *testing.T) {
	const bazel, ninja = "build/bazel-grpc-server.dot", "build/ninja-abseil.dot"
	rules, ninjaEdges := contractNinjaRules(t, ninja)
	for _, c := range []struct {
		file                      string
		vertices, edges, warnings int
		parent, child             string
	}{
		{bazel, 4310, splitBazelEdges(t, bazel), 1, "//src/server:grpc_server_impl.h", "//src/server:grpc_server_impl"},
		{ninja, 880 - rules, ninjaEdges, 0, "absl/base/all", "absl/all"},
		{"build/cmake-abseil.dot", 218, 1062, 0, "config", "core_headers"},
		{"build/terraform-new-bedrock.dot", 50, 51, 0, "module.vpc.aws_vpc.main", "module.vpc.aws_subnet.public"},
		{"build/terraform-old-utf16.dot", 7, 7, 0, "aws_iam_role.iam_for_lambda", "aws_lambda_function.lambda_container_demo"},
	} {
		vertices := map[string]bool{}
		edges := map[[2]string]bool{}
		warnings := 0
		err := File(corpus.Path(t, c.file), &Options{Warn: func(error) { warnings++ }}).Read(t.Context(), func(e *Entry) error {
			vertices[e.Name] = true
			for _, l := range e.Parents {
				vertices[l.Parent], edges[[2]string{l.Parent, e.Name}] = true, true
			}
			return nil
		})
		if err != nil || len(vertices) != c.vertices || len(edges) != c.edges || warnings != c.warnings || !edges[[2]string{c.parent, c.child}] {
			t.Errorf("got %d vertices, %d edges, %d warnings, %v; want %+v", len(vertices), len(edges), warnings, err, c)
		}
	}
}
