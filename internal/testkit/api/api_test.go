// Package api holds the test that compares the public API with docs/api.txt,
// and with the API of the last release.
package api

import (
	"bytes"
	"encoding/json"
	"flag"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite docs/api.txt")

const (
	module      = "github.com/lcadb/lcadb/"
	root        = "../../../"
	listingPath = root + "docs/api.txt"
	// releasedPath is a copy of the listing, made at the last release.
	releasedPath = "testdata/released.txt"
	header       = `# The public API, one declaration a line. Once released, a line never goes or changes.
# Functions that take an internal type are left out: another module cannot call them.
# Written by: make api
`
)

// The list of the release is never written here, so -update cannot excuse a
// removal.
func TestNothingReleasedIsGone(t *testing.T) {
	current := list(publicPackages(t))
	if gone := without(readListing(t, releasedPath), current); gone != "" {
		t.Errorf("removing or changing a released declaration breaks a promise to users; restore these:\n%s", gone)
	}
}

func TestListingIsCurrent(t *testing.T) {
	current := list(publicPackages(t))
	if *update {
		check(t, os.WriteFile(listingPath, []byte(header+strings.Join(current, "\n")+"\n"), 0o666))
	}
	listed := readListing(t, listingPath)
	if gone := without(listed, current); gone != "" {
		t.Errorf("docs/api.txt has these, and the code does not; run make api:\n%s", gone)
	}
	if added := without(current, listed); added != "" {
		t.Errorf("docs/api.txt lacks these; to promise them from the next release on, run make api:\n%s", added)
	}
}

// readListing returns the declarations in a listing.
func readListing(t *testing.T, path string) []string {
	text, err := os.ReadFile(path)
	check(t, err)
	lines := slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool {
		return line == "" || line[0] == '#'
	})
	if len(lines) == 0 {
		t.Fatalf("%s lists nothing", path)
	}
	return lines
}

// without returns the lines of a that are not in b, as text.
func without(a, b []string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(a), func(line string) bool { return slices.Contains(b, line) }), "\n")
}

// publicPackages loads the packages that another module can import.
func publicPackages(t *testing.T) []*types.Package {
	cmd := exec.Command("go", "list", "-export", "-json=Dir,ImportPath,Name,Export", "./...")
	cmd.Dir, cmd.Stderr = root, os.Stderr
	out, err := cmd.Output()
	check(t, err)
	watch(t, root)

	var public []*types.Package
	for listed := json.NewDecoder(bytes.NewReader(out)); listed.More(); {
		var p struct{ Dir, ImportPath, Name, Export string }
		check(t, listed.Decode(&p))
		watch(t, p.Dir)
		if p.Name == "main" || p.Export == "" || isInternal(p.ImportPath) {
			continue
		}
		open := func(string) (io.ReadCloser, error) { return os.Open(p.Export) }
		pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(p.ImportPath)
		check(t, err)
		public = append(public, pkg)
	}
	return public
}

// watch makes a change in dir void a cached pass: go test sees what the test
// reads, but not what its child processes read.
func watch(t *testing.T, dir string) {
	_, err := os.ReadDir(dir)
	check(t, err)
}

func isInternal(importPath string) bool {
	return slices.Contains(strings.Split(importPath, "/"), "internal")
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
