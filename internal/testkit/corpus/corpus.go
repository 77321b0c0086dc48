// Package corpus gives tests and benchmarks the real inputs, which are kept
// outside the project in the folder that LCADB_CORPUS names.
package corpus

import (
	"compress/gzip"
	"os"
	"path/filepath"
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// The graphs that several packages measure themselves on.
const (
	Git     = "history/git.parents.gz"
	Cargo   = "history/cargo.parents.gz"
	WordNet = "ontology/wordnet-nouns.parents.gz"
)

// Long reports whether LCADB_LONG asks for the tests that take minutes.
func Long() bool {
	value := os.Getenv("LCADB_LONG")
	return value != "" && value != "0"
}

// Sized returns the size or the number of rounds for a test: usual, or long if
// [Long] holds. Under -short it returns a quarter of usual, but not less than 4
// unless usual is.
func Sized(usual, long int) int {
	switch {
	case Long():
		return long
	case testing.Short():
		return max(usual/4, min(usual, 4))
	}
	return usual
}

// SkipIfShort leaves out of a run with -short a test that cannot be made small.
func SkipIfShort(tb testing.TB) {
	tb.Helper()
	if testing.Short() {
		tb.Skip("too slow for -short")
	}
}

// Path returns the place of a file or folder of the corpus; rel is written
// with slashes. It skips the test if there is no corpus, and fails it if the
// corpus lacks rel.
func Path(tb testing.TB, rel string) string {
	tb.Helper()
	root := os.Getenv("LCADB_CORPUS")
	if root == "" {
		tb.Skipf("needs %s: set LCADB_CORPUS to the folder of real inputs", rel)
	}
	path := filepath.Join(root, filepath.FromSlash(rel))
	if _, err := os.Stat(path); err != nil {
		tb.Fatalf("LCADB_CORPUS must be the absolute path of the real inputs: %v", err)
	}
	return path
}

// Graph loads a gzipped file of "child parent..." lines from the corpus,
// without the product's readers. It skips and fails as Path does.
// [gen.Graph.Shallowest] cuts the result down.
func Graph(tb testing.TB, rel string) *gen.Graph {
	tb.Helper()
	file, err := os.Open(Path(tb, rel))
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		tb.Fatalf("%s: %v", rel, err)
	}
	g, err := gen.Read(text)
	if err != nil {
		tb.Fatalf("%s: %v", rel, err)
	}
	return g
}
