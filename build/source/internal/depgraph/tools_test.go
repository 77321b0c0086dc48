package depgraph_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
)

// goList lists this package, its tests and all that they need.
func goList(t *testing.T, format string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "-test", format, ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(out)
}

func TestRealGoList(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil || testing.Short() {
		t.Skip("this runs go list")
	}
	var got, want []string
	const edges = `-f={{$p := .ImportPath}}{{$p}}{{range .Imports}}{{if ne . "C"}}{{"\n"}}{{$p}} < {{.}}{{end}}{{end}}`
	for line := range strings.Lines(goList(t, edges)) {
		want = append(want, strings.TrimSpace(line))
	}
	opts := source.Options{Warn: func(w error) { t.Error(w) }}
	paths := map[string]string{}
	err := source.Stream("in", strings.NewReader(goList(t, "-json")), &opts).Read(t.Context(), func(e *source.Entry) error {
		got = append(got, e.Name)
		for _, p := range e.Parents {
			got = append(got, e.Name+" < "+p.Parent)
		}
		paths[e.Name] = e.Attribute("path")
		return nil
	})
	slices.Sort(got)
	slices.Sort(want)
	if err != nil || !slices.Equal(got, slices.Compact(want)) {
		t.Errorf("got %d vertices and edges and %v, which are not the %d that go lists", len(got), err, len(want))
	}
	if got := paths["github.com/lcadb/lcadb/index"]; got != "index" || paths["fmt"] != "" {
		t.Errorf("the paths of index and fmt are %q and %q", got, paths["fmt"])
	}
}
