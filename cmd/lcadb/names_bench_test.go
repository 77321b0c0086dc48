package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// BenchmarkLooseNames compares, in a labelled tree of a million, or of 2.5 million with
// LCADB_LONG, a batch of unknown names with one of good lines, and one query by label
// with one by name. Each opens the file afresh, and writes its messages to a file.
func BenchmarkLooseNames(b *testing.B) {
	const lines = 100_000
	n := 1_000_000
	if os.Getenv("LCADB_LONG") != "" {
		n = 2_500_000
	}
	var tree, good, bad strings.Builder
	tree.WriteString("id,parent,name\n")
	for i := range n {
		fmt.Fprintf(&tree, "%d,%d,Roda species%d\n", i, i/8, i)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range lines {
		fmt.Fprintf(&good, "%d %d\n", random.IntN(n), random.IntN(n))
		fmt.Fprintf(&bad, "%d %d\n", random.IntN(n), n+random.IntN(n))
	}
	path := filepath.Join(b.TempDir(), "tree.lcadb")
	lcadb(b, tree.String(), "build", path, "-")
	messages, err := os.Create(filepath.Join(b.TempDir(), "messages"))
	if err != nil {
		b.Fatal(err)
	}
	defer messages.Close()

	timed := func(code int, stdin string, args ...string) time.Duration {
		start := time.Now()
		if got := run(append([]string{"lca", path}, args...), strings.NewReader(stdin), io.Discard, messages); got != code {
			b.Fatalf("exit %d", got)
		}
		return time.Since(start)
	}
	var known, unknown, byName, byLabel time.Duration
	for b.Loop() {
		known += timed(0, good.String(), "--stdin")
		unknown += timed(2, bad.String(), "--stdin")
		for range 20 {
			byName += timed(0, "", "777777", "888888")
			byLabel += timed(0, "", "roda species777777", "Roda species888888")
		}
	}
	b.ReportMetric(float64(unknown)/float64(known), "unknown-x-good")
	b.ReportMetric(float64(byLabel)/float64(byName), "label-x-name")
}
