package dbtest_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// example is the graph that the manual works through. Each line is a vertex and
// its parents.
const example = `R
A R
T R
B T
P T
C A B
D A B
E C
F C
`

func buildExample(t *testing.T, opts build.Options) string {
	t.Helper()
	src := source.Stream("example", strings.NewReader(example), &source.Options{Format: source.Parents})
	return dbtest.File(t, src, opts)
}

// openReader reads the stored structures of a database until the test ends.
func openReader(t *testing.T, path string) *layout.Reader {
	t.Helper()
	file, err := boltfile.Open(t.Context(), path, 0)
	dbtest.Must(t, err)
	t.Cleanup(func() { dbtest.Must(t, file.Close()) })
	tx, err := file.Begin()
	dbtest.Must(t, err)
	t.Cleanup(tx.End)
	r, err := layout.NewReader(tx)
	dbtest.Must(t, err)
	return r
}

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	dbtest.Must(t, err)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// pageShows fails the test unless a page of the manual has these lines in a row.
func pageShows(t *testing.T, page string, lines []string) {
	t.Helper()
	want := "\n" + strings.Join(lines, "\n") + "\n"
	if !strings.Contains(readText(t, "../../../docs/"+page), want) {
		t.Errorf("%s does not show what the code gives:%s", page, want)
	}
}

func TestManualClusters(t *testing.T) {
	r := openReader(t, buildExample(t, build.Options{}))
	var lines []string
	for p := range r.Live {
		m := r.Member(p)
		lines = append(lines, fmt.Sprintf("| %s | %s | %s | %s | %s |",
			r.Name(p), r.Name(m.Root()), r.Name(m.Exit()), r.Name(r.Core(m.CoreAbove())), r.Name(r.Core(m.CoreBelow()))))
	}
	pageShows(t, "algorithms.md", lines)
}

func TestManualTable(t *testing.T) {
	r := openReader(t, buildExample(t, build.Options{}))
	var lines []string
	for i := range layout.Row(r.CoreSize()) {
		line := fmt.Sprintf("row %d  %s |", i, r.Name(r.Core(i)))
		for j := range i + 1 {
			line += fmt.Sprintf("  %s", r.Name(r.Core(r.Cell(i, j))))
		}
		lines = append(lines, line)
	}
	pageShows(t, "algorithms.md", lines)
}

func TestManualClosure(t *testing.T) {
	r := openReader(t, buildExample(t, build.Options{}))
	var lines []string
	for p := range r.Live {
		set := r.Ancestors(p, nil)
		var runs []string
		for _, run := range set.AppendTo(nil) {
			if run.Lo == run.Hi {
				runs = append(runs, fmt.Sprint(run.Lo))
			} else {
				runs = append(runs, fmt.Sprintf("%d-%d", run.Lo, run.Hi))
			}
		}
		lines = append(lines, fmt.Sprintf("| %d | %s | %d | %s |", p, r.Name(p), r.Depth(p), strings.Join(runs, ", ")))
	}
	pageShows(t, "algorithms.md", lines)
}

func TestManualAnswers(t *testing.T) {
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		d := dbtest.Open(t, buildExample(t, c.Options), nil)
		for _, q := range []struct{ a, b, lca, all string }{
			{"E", "F", "C", "C"},
			{"P", "E", "T", "T"},
			{"E", "D", "B", "B A"},
		} {
			lca, err := d.LCA(q.a, q.b)
			dbtest.Must(t, err)
			all, err := d.LCAs(q.a, q.b)
			dbtest.Must(t, err)
			if lca != q.lca || strings.Join(all, " ") != q.all {
				t.Errorf("%s and %s have the LCA %s of %v, want %s of [%s]", q.a, q.b, lca, all, q.lca, q.all)
			}
		}
	})
}

// The page shows the positions after each update, with the dead ones in brackets.
func TestManualUpdates(t *testing.T) {
	path := buildExample(t, build.Options{})
	var lines []string
	for _, step := range []struct {
		title  string
		change func(*db.Batch) error
	}{
		{"as built", func(*db.Batch) error { return nil }},
		{"add G under F", func(b *db.Batch) error { return b.Add("G", "F") }},
		{"make P a parent of E", func(b *db.Batch) error { return b.Add("E", "P") }},
	} {
		t.Run(step.title, func(t *testing.T) {
			d := dbtest.Open(t, path, nil)
			dbtest.Must(t, d.Update(step.change))
			dbtest.Must(t, d.Close())

			r := openReader(t, path)
			line := fmt.Sprintf("%-21s", step.title)
			for p := range r.Count() {
				if r.Retired(p) {
					line += fmt.Sprintf("[%s]", r.Name(p))
				} else {
					line += fmt.Sprintf(" %s ", r.Name(p))
				}
			}
			lines = append(lines, strings.TrimSpace(line))
		})
	}
	pageShows(t, "architecture.md", lines)
}

func TestGuideQuotesItsExamples(t *testing.T) {
	withoutTabs := strings.NewReplacer("\t", "").Replace
	examples := withoutTabs(readText(t, "guide_test.go"))
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(readText(t, "../../../docs/library.md"), -1)
	if len(blocks) == 0 {
		t.Fatal("library.md has no Go code")
	}
	for _, block := range blocks {
		if !strings.Contains(examples, withoutTabs(block[1])) {
			t.Errorf("library.md has code that guide_test.go does not run:\n%s", block[1])
		}
	}
}
