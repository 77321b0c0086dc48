package build_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
)

// refusal builds from the sources a, b and so on, in which "P>C" is a line.
func refusal(t *testing.T, graphs ...string) *build.CycleError {
	t.Helper()
	var sources []*source.Source
	for i, g := range graphs {
		text := strings.NewReplacer(" ", "\n", ">", " ").Replace(g)
		sources = append(sources, source.Stream(string(rune('a'+i)), strings.NewReader(text), nil))
	}
	_, err := db.Build(t.Context(), filepath.Join(t.TempDir(), "x.lcadb"), nil, sources...)
	var cycle *build.CycleError
	if !errors.As(err, &cycle) || !errors.Is(err, build.ErrCycle) {
		t.Fatalf("got %v, want a cycle", err)
	}
	return cycle
}

func TestCyclesArePrintedWithTheirLines(t *testing.T) {
	for want, graphs := range map[string][]string{
		"cycle: A -> A (a:1)":                                           {"A>A"},
		"cycle: A -> B -> C -> A (a:1, a:2, a:3)":                       {"A>B B>C C>A D>A"},
		"cycle: A -> B -> C -> A (a:4, a:3, a:2)":                       {"C>D C>A B>C A>B A>B"},
		"cycle: A -> B -> A (a:2, b:1)":                                 {"R>A A>B", "B>A"},
		"2 cycles:\n  A -> B -> A (a:1, a:2)\n  B -> B (a:3)":           {"A>B B>A B>B"},
		"2 cycles:\n  A -> A (a:4)\n  X -> Y -> X (a:1, a:2)":           {"X>Y Y>X Y>A A>A"},
		"2 cycles:\n  A -> B -> A (a:1, a:2)\n  B -> C -> B (a:3, a:4)": {"A>B B>A B>C C>B"},
	} {
		if got := refusal(t, graphs...).Error(); got != want {
			t.Errorf("%q: got %q, want %q", graphs, got, want)
		}
	}
}

func TestLongCycleIsCarriedWholeAndPrintedShort(t *testing.T) {
	const n = 50000
	edges := make([]string, n)
	for i := range edges {
		edges[i] = fmt.Sprintf("v%d>v%d", i, (i+1)%n)
	}
	e := refusal(t, strings.Join(edges, " "))
	if len(e.Cycles) != 1 || len(e.Cycles[0].Names) != n+1 || len(e.Cycles[0].Places) != n {
		t.Errorf("the error does not carry the one cycle of %d edges", n)
	}
	if s := e.Error(); len(s) > 2000 || !strings.Contains(s, "v99 -> (49900 more) -> v0") {
		t.Errorf("the message is %.2000s", s)
	}
}

func TestCyclesOfOneComponentAreLimited(t *testing.T) {
	var edges []string
	for i := range 150 {
		edges = append(edges, fmt.Sprintf("hub>v%d v%d>hub", i, i))
	}
	if got := len(refusal(t, strings.Join(edges, " ")).Cycles); got != 100 {
		t.Errorf("got %d cycles, want 100", got)
	}
}
