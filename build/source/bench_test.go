package source

import (
	"bufio"
	"compress/gzip"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

// BenchmarkReadHistory compares Read with the standard library's gzip, Scanner
// and Fields, which check nothing.
func BenchmarkReadHistory(b *testing.B) {
	path := corpus.Path(b, "history/git.parents.gz")
	var peer time.Duration
	for b.Loop() {
		names := 0
		if err := File(path, nil).Read(b.Context(), func(e *Entry) error { names += 1 + len(e.Parents); return nil }); err != nil {
			b.Fatal(err)
		}
		b.StopTimer()
		start := time.Now()
		if want := countFields(b, path); names != want {
			b.Fatalf("read %d names, want %d", names, want)
		}
		peer += time.Since(start)
		b.StartTimer()
	}
	b.ReportMetric(float64(peer)/float64(b.Elapsed()), "x-faster")
}

func countFields(b *testing.B, path string) (n int) {
	b.Helper()
	f, err := os.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer f.Close()
	z, err := gzip.NewReader(f)
	if err != nil {
		b.Fatal(err)
	}
	for lines := bufio.NewScanner(z); lines.Scan(); {
		n += len(strings.Fields(lines.Text()))
	}
	return n
}
