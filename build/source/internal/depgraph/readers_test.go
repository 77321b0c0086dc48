package depgraph_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

// describe returns a sorted line "name (label) path < parents" for each entry, and
// the warnings.
func describe(tb testing.TB, text string, opts source.Options) (format source.Format, lines, warnings []string, err error) {
	opts.Warn = func(w error) { warnings = append(warnings, w.Error()) }
	src := source.Stream("in", strings.NewReader(text), &opts)
	err = src.Read(tb.Context(), func(e *source.Entry) error {
		words := []string{e.Name}
		if e.Label != "" {
			words = append(words, "("+e.Label+")")
		}
		if path := e.Attribute("path"); path != "" {
			words = append(words, path)
		}
		var parents []string
		for _, p := range e.Parents {
			parents = append(parents, p.Parent)
		}
		if parents != nil {
			slices.Sort(parents)
			words = append(append(words, "<"), parents...)
		}
		lines = append(lines, strings.Join(words, " "))
		return nil
	})
	slices.Sort(lines)
	return src.Format(), lines, warnings, err
}

func fileText(tb testing.TB, path string) string {
	tb.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(content)
}

// A sample is a text, or the name of a file in testdata, and what it must give.
type sample struct {
	format  source.Format
	text    string
	links   string
	want    []string
	warning string
	refusal string
}

func (s sample) content(tb testing.TB) string {
	if strings.HasSuffix(s.text, ".json") {
		return fileText(tb, "testdata/"+s.text)
	}
	return s.text
}

const (
	goMain   = `"Module":{"Main":true,"Dir":"/w/m"}`
	dbtStart = `{"metadata":{"dbt_schema_version":"https://schemas.getdbt.com/dbt/manifest/v7.json",`
)

var samples = map[string]sample{
	"npm workspaces": {format: source.NPM, text: "package-lock.json", want: []string{
		"app@1.0.0 (app) packages/app < net@1.0.0 store@1.0.0",
		"base@1.0.0 (base) packages/base < is-number@7.0.0",
		"is-number@6.0.0 (is-number)",
		"is-number@7.0.0 (is-number)",
		"is-odd@3.0.1 (is-odd) < is-number@6.0.0",
		"net@1.0.0 (net) packages/net < base@1.0.0",
		"root@1.0.0 (root) .",
		"store@1.0.0 (store) packages/store < base@1.0.0 is-odd@3.0.1",
	}},
	"npm aliases, scopes, copies and links out": {format: source.NPM, text: `{"name":"top","lockfileVersion":2,"packages":{
		"":{"dependencies":{"old":"npm:x@1","lib":"file:../lib"},"devDependencies":{"@s/p":"1"},"optionalDependencies":{"absent":"1"}},
		"../lib":{"version":"3","dependencies":{"old":"1"}},
		"node_modules/lib":{"link":true,"resolved":"../lib"},
		"node_modules/old":{"name":"x","version":"1"},
		"node_modules/@s/p":{"version":"2","peerDependencies":{"x":"1","ts":"1"},"peerDependenciesMeta":{"ts":{"optional":true}}},
		"node_modules/@s/p/node_modules/x":{"version":"1"}},
		"dependencies":{"old":{"version":"npm:x@1"}}}`,
		warning: `in:3: some dependencies are not in the lockfile, and so have no edge (1, the first "old")`,
		want: []string{
			"@s/p@2 (@s/p) < x@1#node_modules/@s/p/node_modules/x",
			"lib@3 (lib)",
			"top (top) . < @s/p@2 lib@3 x@1#node_modules/old",
			"x@1#node_modules/@s/p/node_modules/x (x)",
			"x@1#node_modules/old (x)",
		}},
	"npm without dev": {format: source.NPM, links: "prod", want: []string{"a (a) .", "b@1 (b)"},
		text: `{"lockfileVersion":3,"packages":{"":{"name":"a","devDependencies":{"b":"1"}},"node_modules/b":{"version":"1"}}}`},
	"npm 1": {format: source.NPM, text: `{"lockfileVersion":1,"dependencies":{}}`, refusal: "--lockfile-version 3"},
	"bun":   {format: source.NPM, text: `{"lockfileVersion":1,"workspaces":{"":{},},}`, refusal: "Bun's"},
	"npm loop of links": {format: source.NPM, refusal: `in:1: a dependency refers to "node_modules/a"`,
		text: `{"lockfileVersion":3,"packages":{"":{"dependencies":{"a":""}},"node_modules/a":{"link":true,"resolved":"node_modules/a"}}}`},

	"cargo": {format: source.Cargo, text: "cargo-metadata.json", want: []string{
		"app@0.1.0 (app) app < net@0.1.0 store@0.1.0",
		"base@0.1.0 (base) base",
		"net@0.1.0 (net) net < base@0.1.0",
		"store@0.1.0 (store) store < base@0.1.0",
		"testkit@0.1.0 (testkit) testkit < base@0.1.0",
	}},
	"cargo with dev": {format: source.Cargo, text: "cargo-metadata.json", links: "dev", want: []string{
		"app@0.1.0 (app) app < net@0.1.0 store@0.1.0",
		"base@0.1.0 (base) base < testkit@0.1.0",
		"net@0.1.0 (net) net < base@0.1.0",
		"store@0.1.0 (store) store < base@0.1.0",
		"testkit@0.1.0 (testkit) testkit < base@0.1.0",
	}},
	"cargo on Windows, with two kinds": {format: source.Cargo, want: []string{"a@1 (a) . < b@2", "b@2 (b)"}, text: `{"packages":[
		{"id":"A","name":"a","version":"1","manifest_path":"C:\\w\\Cargo.toml"},
		{"id":"B","name":"b","version":"2","source":"git+x","manifest_path":"C:\\w\\vendor\\b\\Cargo.toml"}],
		"resolve":{"nodes":[{"deps":[{"pkg":"B","dep_kinds":[{"kind":"build"},{"kind":"dev"}]}],"id":"A"}]},"workspace_root":"C:\\w"}`},
	"cargo without kinds": {format: source.Cargo, want: []string{"A < B", "B"}, warning: "dev-dependencies are edges too",
		text: `{"packages":[{"id":"A"},{"id":"B"}],"workspace_members":[],"resolve":{"nodes":[{"id":"A","dependencies":["B"]}]}}`},
	"cargo without resolve": {format: source.Cargo, text: `{"packages":[],"workspace_members":[],"resolve":null}`, refusal: "without --no-deps"},
	"cargo, unknown links":  {format: source.Cargo, text: "cargo-metadata.json", links: "is_a", refusal: `"is_a"`},

	"go": {format: source.GoList, want: []string{"m/a [m/a.test] m/a < vendor/x", "n n < m/a [m/a.test]", "vendor/x"}, text: `
		{"Dir":"/go/src/vendor/x","ImportPath":"vendor/x"}
		{"Dir":"/w/m/a","ImportPath":"m/a [m/a.test]",` + goMain + `,"Imports":["C","x"],"ImportMap":{"x":"vendor/x"}}
		{"Dir":"/w/n","ImportPath":"n","Module":{"Dir":"/w/n","Main":true},"Imports":["m/a [m/a.test]"]}`},
	"go without -deps": {format: source.GoList, want: []string{"fmt", "m . < fmt"}, warning: "-deps",
		text: `{"Dir":"/w/m","ImportPath":"m",` + goMain + `,"Imports":["fmt"]}`},
	"go with an error":   {format: source.GoList, text: `{"ImportPath":"m","Error":{"Err":"no files"}}`, want: []string{"m"}, warning: "no files"},
	"go without imports": {format: source.GoList, text: `{"ImportPath":"a"}{"ImportPath":"b"}`, want: []string{"a", "b"}, warning: "no edges"},
	"go and a module":    {format: source.GoList, text: `{"ImportPath":"a"}` + "\n" + `{"Path":"m"}`, refusal: `in:2: this object has no "ImportPath"`},

	"nx": {format: source.Nx, text: "nx-graph.json", want: []string{
		"app packages/app < net store", "base packages/base", "net packages/net < base", "store packages/store < base",
	}},
	"nx's cache": {format: source.Nx, want: []string{"a . < npm:x", "npm:x"},
		text: `{"dependencies":{"a":[{"source":"a","target":"npm:x"}]},"externalNodes":{"npm:x":{"data":{}}},"nodes":{"a":{"data":{"root":""}}}}`},

	"dbt": {format: source.DBT, want: []string{"model.p.b (b) models/b.sql < model.q.a", "model.q.a (a) < new.p.c", "new.p.c"},
		text: dbtStart + `"project_id":"83878c91171338902e0fe0fb97a8c47a"},"nodes":{
		"model.q.a":{"name":"a","package_name":"q","original_file_path":"models/a.sql"},
		"model.p.b":{"name":"b","package_name":"p","original_file_path":"models\\b.sql"}},
		"macros":{"macro.p.m":{}},"parent_map":{"model.p.b":["model.q.a"],"model.q.a":["new.p.c"],"new.p.c":[]}}`},
	"dbt with a null map": {format: source.DBT, want: []string{"a < b", "b"},
		text: dbtStart + `"project_name":"p"},"nodes":{"a":{"depends_on":{"nodes":["b"],"macros":["m"]}}},"sources":{"b":{}},"parent_map":null}`},
	"dbt's catalog": {format: source.DBT, text: `{"metadata":{"dbt_schema_version":"dbt/catalog/v1.json"},"nodes":{"a":{}}}`, refusal: "target/manifest.json"},
}

func TestSamples(t *testing.T) {
	for name, s := range samples {
		t.Run(name, func(t *testing.T) {
			format, lines, warnings, err := describe(t, s.content(t), source.Options{Links: strings.Fields(s.links)})
			if format != s.format {
				t.Errorf("the format is %q", format)
			}
			if s.refusal != "" {
				if !strings.Contains(fmt.Sprint(err), s.refusal) {
					t.Errorf("got %v, want an error with %q", err, s.refusal)
				}
				return
			}
			if err != nil || !slices.Equal(lines, s.want) {
				t.Errorf("got %v and\n%s", err, strings.Join(lines, "\n"))
			}
			if (s.warning == "") != (warnings == nil) || !strings.Contains(strings.Join(warnings, "\n"), s.warning) {
				t.Errorf("the warnings are %q, want %q", warnings, s.warning)
			}
		})
	}
}

func TestCutShortIsRefused(t *testing.T) {
	for name, s := range samples {
		text := strings.TrimSpace(s.content(t))
		_, _, _, err := describe(t, text[:len(text)-1], source.Options{Format: s.format})
		if err == nil {
			t.Errorf("%s was read without its last byte", name)
		}
	}
}

func TestJaffleShop(t *testing.T) {
	_, lines, warnings, err := describe(t, fileText(t, corpus.Path(t, "build/dbt-jaffle-shop.json.gz")), source.Options{})
	edges := 0
	for _, line := range lines {
		_, parents, _ := strings.Cut(line, " < ")
		edges += len(strings.Fields(parents))
	}
	if err != nil || warnings != nil || len(lines) != 87 || edges != 94 {
		t.Errorf("got %d vertices, %d edges, %q and %v", len(lines), edges, warnings, err)
	}
}

// fuzz holds a reader to this: it fails with a located error, or gives each vertex
// once, under a name, and no parent that is not one of them.
func fuzz(f *testing.F, format source.Format) {
	for _, s := range samples {
		if s.format == format {
			f.Add(s.content(f))
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, _, _, _ = describe(t, text, source.Options{}) // detection must not panic
		named := map[string]bool{}
		var parents []string
		err := source.Stream("in", strings.NewReader(text), &source.Options{Format: format}).Read(t.Context(), func(e *source.Entry) error {
			if e.Name == "" || named[e.Name] {
				t.Errorf("the name %q is empty or repeated", e.Name)
			}
			named[e.Name] = true
			for _, p := range e.Parents {
				parents = append(parents, p.Parent)
			}
			return nil
		})
		if err != nil && !errors.As(err, new(*source.Error)) {
			t.Errorf("%v names no file", err)
		}
		if err == nil && slices.ContainsFunc(parents, func(name string) bool { return !named[name] }) {
			t.Errorf("one of the parents %q is no vertex", parents)
		}
	})
}

func FuzzNPM(f *testing.F)    { fuzz(f, source.NPM) }
func FuzzCargo(f *testing.F)  { fuzz(f, source.Cargo) }
func FuzzGoList(f *testing.F) { fuzz(f, source.GoList) }
func FuzzNx(f *testing.F)     { fuzz(f, source.Nx) }
func FuzzDBT(f *testing.F)    { fuzz(f, source.DBT) }
