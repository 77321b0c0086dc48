package depgraph

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// emitted returns a sorted line for each entry, warning and fault of a graph.
func emitted(t *testing.T, fill func(*Graph)) []string {
	t.Helper()
	var lines []string
	r := &reader.Reading{Warn: func(w *text.LineError) { lines = append(lines, fmt.Sprint("warning ", w.Line)) }}
	r.Emit = func(e *reader.Entry) error {
		var parents []string
		for _, p := range e.Parents {
			parents = append(parents, p.Parent)
		}
		slices.Sort(parents)
		lines = append(lines, strings.TrimSpace(fmt.Sprintln(e.Name, e.Label, parents, e.Aliases, e.Attribute(pathKey))))
		return nil
	}
	g := New(r)
	fill(g)
	if err := g.Emit(); err != nil {
		t.Fatal(err)
	}
	for _, fault := range r.Faults {
		lines = append(lines, fmt.Sprint("fault ", fault.Line))
	}
	slices.Sort(lines)
	return lines
}

func add(p Package) func(*Graph) { return func(g *Graph) { _ = g.Add(p) } }

func needs(id, dependency string) func(*Graph) {
	return func(g *Graph) { g.Needs(id, dependency, 7) }
}

func TestNamesDoNotDependOnOrder(t *testing.T) {
	steps := []func(*Graph){
		add(Package{ID: "top", Name: "app", Path: "."}),
		add(Package{ID: "x", Name: "a", Version: "1"}),
		add(Package{ID: "x", Name: "a", Version: "1"}),
		add(Package{ID: "app", Name: "a", Version: "1"}),
		add(Package{ID: "z", Name: "a", Version: "1#x"}),
		needs("top", "x"), needs("top", "x"), needs("top", "z"), needs("x", "app"),
	}
	want := []string{"a@1#app a [] []", "a@1#x a [] []", "a@1#x# a [a@1#app] [x]", "app app [a@1#x a@1#x#] [] ."}
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		random.Shuffle(len(steps), func(i, j int) { steps[i], steps[j] = steps[j], steps[i] })
		got := emitted(t, func(g *Graph) {
			for _, step := range steps {
				step(g)
			}
		})
		if !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
}

func TestUnknownAndReusedIDs(t *testing.T) {
	for keep, want := range map[bool][]string{
		false: {"a a [] []", "fault 2", "fault 7"},
		true:  {"a a [gone] []", "fault 2", "gone  [] []", "warning 7"},
	} {
		got := emitted(t, func(g *Graph) {
			g.KeepUnknown = keep
			add(Package{ID: "x", Name: "a", Line: 1})(g)
			add(Package{ID: "x", Name: "b", Line: 2})(g)
			needs("x", "gone")(g)
		})
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestRelative(t *testing.T) {
	for _, c := range [][3]string{
		{"/w", "/w", "."}, {"/w/", "/w/a/./b/", "a/b"}, {"/w", "/work/a", ""}, {"/w", "/w/../a", ""},
		{"/", "/a", "a"}, {"", "/a", ""}, {"", "./a", "a"}, {"", "../a", ""}, {"", "..a", "..a"}, {"/w", "", ""},
		{`c:\w`, `\\?\C:\w\a\b`, "a/b"}, {`C:\`, `C:\a`, "a"}, {`C:\w`, `D:\w\a`, ""}, {"", `models\a.sql`, "models/a.sql"},
	} {
		if got := Relative(c[0], c[1]); got != c[2] {
			t.Errorf("%q in %q is %q, want %q", c[1], c[0], got, c[2])
		}
	}
}
