// Package api holds the test that compares the public API with docs/api.txt.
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
	header      = `# The public API, one declaration a line. Lines may be added; none may go or change.
# A type under internal/ is listed where the API hands it out: its members are promised, its name is not.
# A function that takes such a type cannot be called from another module, and is not promised.
# Written by: go test ./internal/testkit/api -update
`
)

func TestListingIsCurrent(t *testing.T) {
	got := list(publicPackages(t))
	if *update {
		check(t, os.WriteFile(listingPath, []byte(header+strings.Join(got, "\n")+"\n"), 0o666))
	}
	text, err := os.ReadFile(listingPath)
	check(t, err)
	promised := slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool {
		return line == "" || line[0] == '#'
	})
	if gone := without(promised, got); gone != "" {
		t.Errorf("removing or changing a declaration breaks a promise to users; restore these:\n%s", gone)
	}
	if added := without(got, promised); added != "" {
		t.Errorf("docs/api.txt lacks these; to promise them for good, run go test ./internal/testkit/api -update:\n%s", added)
	}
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
