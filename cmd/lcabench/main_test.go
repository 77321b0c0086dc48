package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// lcabench runs the command at a small size, and returns all that it printed.
func lcabench(t *testing.T, wantCode int, args ...string) string {
	t.Helper()
	var out strings.Builder
	small := []string{"--pairs=300", "--starts=5", "--rounds=1", "--budget=50ms", "--shrink=5000"}
	if code := run(t.Context(), append(small, args...), &out, &out); code != wantCode {
		t.Fatalf("exit %d, want %d:\n%s", code, wantCode, &out)
	}
	return out.String()
}

func mentions(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}

func needGit(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip(err)
	}
}

func TestEveryMeasurement(t *testing.T) {
	needGit(t)
	work := t.TempDir()
	out := lcabench(t, 0, "--shape=pedigree", "--size=200", "--run=graph,scale,open,shapes", "--work", work)
	mentions(t, out, "tuned walk warm", "one memory read warm", "SQLite warm", "SQLite cold", "go-git warm", "go-git cold",
		"git merge-base --all warm", "git merge-base --all cold", "--stdin LCA by id", "git commit-graph write cold",
		"build of 2000 of 200", "at 2000 at 100 cold", "chain, by the table", "chain, by the closure", "chain, by the walk")

	// The kept repository is a source too, and has the same shape.
	repos, _ := filepath.Glob(filepath.Join(work, "*.git"))
	if len(repos) != 1 {
		t.Fatalf("kept repositories: %q", repos)
	}
	_, shape, _ := strings.Cut(out, "generated pedigree")
	shape, _, _ = strings.Cut(shape, ", depth")
	mentions(t, lcabench(t, 0, "--run=lca", repos[0]), ".git"+shape)
}

func TestKeptInputIsReusedAndChecked(t *testing.T) {
	work := t.TempDir()
	files := func() []string {
		found, _ := filepath.Glob(filepath.Join(work, "*"))
		return found
	}
	args := []string{"--run=sqlite", "--size=100", "--work", work}
	lcabench(t, 0, args...)
	kept := files()
	if len(kept) != 1 {
		t.Fatalf("kept %q, want the SQLite file alone", kept)
	}
	if err := errors.Join(os.Remove(kept[0]), fillSQLite(t.Context(), kept[0], gen.Chain(1, 2))); err != nil {
		t.Fatal(err)
	}
	mentions(t, lcabench(t, 1, args...), "FAILED: answers differ")
}

func TestMissingPeerIsSkipped(t *testing.T) {
	temp := t.TempDir()
	for _, name := range []string{"PATH", "TMPDIR", "TMP"} {
		t.Setenv(name, temp)
	}
	mentions(t, lcabench(t, 0, "--size=50", "--run=lca,go-git,stdin"), "tuned walk warm", "skipped: git is needed", "skipped: without --lcadb")
	if left, err := os.ReadDir(temp); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

func TestUsage(t *testing.T) {
	mentions(t, lcabench(t, 0, "--help"), "--work FOLDER", "threads")
	mentions(t, lcabench(t, 2, "--run=lac"), `"lac" is not one of`)
	mentions(t, lcabench(t, 2, "--size=5", "file"), "not both")
	mentions(t, lcabench(t, 2, "--pairs=0"), "must be positive")
	mentions(t, lcabench(t, 1, "missing.parents"), "missing.parents")
}

func TestSummaryCoversSharedPairs(t *testing.T) {
	s := sample{group: 2, calls: 6, passes: [][]float64{{1, 3, 100}, {2, 10, 100}}}
	if got, want := s.summary(3), (summary{median: 2.5, p99: 10, mean: 4}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestBudgetStopsSlowPeer(t *testing.T) {
	b := bench{options: options{budget: time.Nanosecond}}
	r, err := b.timeEach(t.Context(), "slow", 100, "", func(context.Context, int) (answer, error) {
		time.Sleep(20 * time.Millisecond)
		return nil, nil
	})
	if err != nil || len(r.answers) != 1 {
		t.Errorf("%d answers, %v; want one", len(r.answers), err)
	}
}

func TestOverBudgetFails(t *testing.T) {
	info := db.Info{Sections: []db.Section{{Name: "closure"}, {Name: "lca_table", Bytes: 64 << 20}, {Name: "junction_table", Bytes: 1}}}
	if err := new(bench).withinBudgets(info); err == nil {
		t.Error("tables one byte over their budget pass")
	}
}

func TestFold(t *testing.T) {
	var r report
	r.fold(`pkg: example.com/m/query
BenchmarkLCA
BenchmarkLCA/tree-2   	 1000	  25.0 ns/op	  12.5 x-walk	 3.00 edit-x-append
BenchmarkShip
    ship_test.go:9: no corpus
--- SKIP: BenchmarkShip
PASS
`)
	mentions(t, strings.Join(r.rows, ""), "query LCA/tree-2 x-walk warm 1000 - - - - - 12.5", "edit-x-append")
	if want := []string{"query LCA/tree-2: 25.0 ns/op", "skipped: query Ship: no corpus"}; !slices.Equal(r.notes, want) {
		t.Errorf("notes are %q, want %q", r.notes, want)
	}
}
