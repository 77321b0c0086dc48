package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

// However the lines fall into groups, each has its own answer and number.
func TestBatchKeepsLinesApart(t *testing.T) {
	_, path := writeGraph(t, "a b\na c\n")
	cases := []struct {
		query, answer string
		bad           bool
	}{{"b c", "a", false}, {"", "", false}, {"\ufeffb c", "", true}, {"c c c", "c", false}, {"b nobody", "", true}}
	var queries, want strings.Builder
	var refusals []string
	for i := range len(cases) * 64 { // enough for each case to begin and to end a group
		c := cases[i%len(cases)]
		fmt.Fprintln(&queries, c.query)
		fmt.Fprintln(&want, c.answer)
		if c.bad {
			refusals = append(refusals, fmt.Sprintf("lcadb: stdin: line %d: ", i+1))
		}
	}
	for _, in := range []io.Reader{strings.NewReader(queries.String()), iotest.OneByteReader(strings.NewReader(queries.String()))} {
		var stdout, stderr bytes.Buffer
		code := run([]string{"lca", "--stdin", path}, in, &stdout, &stderr)
		messages := strings.Split(strings.TrimSpace(stderr.String()), "\n")
		if code != frame.ExitUsage || stdout.String() != want.String() || len(messages) != len(refusals) {
			t.Fatalf("exit %d, output %q, messages %q", code, &stdout, messages)
		}
		for i, message := range messages {
			if !strings.HasPrefix(message, refusals[i]) {
				t.Errorf("got %q, want it to begin with %q", message, refusals[i])
			}
		}
	}
}

func TestBatchAllocatesNothingPerLine(t *testing.T) {
	_, path := writeGraph(t, "a b\na c\nb d\nc d\nx y\n")
	lines := 3 * corpus.Sized(10000, 10000)
	queries := strings.Repeat("b c\nd\tb\nd y\n", lines/3)
	for _, args := range [][]string{{"lca"}, {"lca", "--json"}, {"is-ancestor"}} {
		allocs := testing.AllocsPerRun(1, func() { lcadb(t, queries, append(args, "--stdin", path)...) })
		if int(allocs) > lines/10 {
			t.Errorf("%q: %v allocations for %d lines", args, allocs, lines)
		}
	}
}

func TestBatchAcrossReads(t *testing.T) {
	corpus.SkipIfShort(t)
	_, path := writeGraph(t, "a b\na c\n")
	long := strings.Repeat("b c ", 1<<17) // longer than one read
	queries := "\ufeffb c\r\n" + long + "\n" + strings.Repeat("b b\n", output.FlushSize) + "c c"
	want := "a\na\n" + strings.Repeat("b\n", output.FlushSize) + "c\n"
	if got := lcadb(t, queries, "lca", "--stdin", path); got != want {
		t.Errorf("got %d bytes that differ from the %d wanted", len(got), len(want))
	}
}

func TestBatchDropsHalfALine(t *testing.T) {
	_, path := writeGraph(t, "a b\na c\nb cc\n")
	in := io.MultiReader(strings.NewReader("b c\nb c"), iotest.ErrReader(errors.New("unplugged")))
	var stdout, stderr bytes.Buffer
	code := run([]string{"lca", "--stdin", path}, in, &stdout, &stderr)
	if code != frame.ExitUsage || stdout.String() != "a\n" || !strings.Contains(stderr.String(), "unplugged") {
		t.Errorf("exit %d, output %q, message %q", code, &stdout, &stderr)
	}
}
