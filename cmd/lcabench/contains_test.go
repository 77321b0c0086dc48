package main

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// BenchmarkRefsThatContain asks which of 2,500 refs, spread over Git's history,
// contain a commit. It does so for commits of every age, and checks the answers
// against git's. "x-git" is how many times faster it is than git for-each-ref with
// a commit-graph, and "x-git-least" the same for the commit that suits git best.
func BenchmarkRefsThatContain(b *testing.B) {
	g := corpus.Graph(b, corpus.Git)
	r := taggedRepository(b, g, 2500)
	d := dbtest.Build(b, source.File(r.dir, nil), build.Options{})
	order := g.Canonical()
	dbtest.View(b, d, func(v *query.View) error {
		var commits []string
		var theirs, ours []time.Duration
		for _, age := range []int{100, len(order) / 100, len(order) / 10, len(order) / 2, len(order) * 9 / 10} {
			commit := r.hashes[order[age]]
			want, spent := gitContaining(b, r, commit)
			if got := containing(b, v, commit); !slices.Equal(slices.Sorted(slices.Values(got)), want) {
				b.Fatalf("%d refs contain %s, and git has %d", len(got), commit, len(want))
			}
			commits = append(commits, commit)
			theirs = append(theirs, spent)
			ours = append(ours, time.Hour)
		}
		for b.Loop() {
			for i, commit := range commits {
				start := time.Now()
				containing(b, v, commit)
				ours[i] = min(ours[i], time.Since(start))
			}
		}
		var ratios []float64
		var theirSum, ourSum time.Duration
		for i := range commits {
			ratios = append(ratios, float64(theirs[i])/float64(ours[i]))
			theirSum += theirs[i]
			ourSum += ours[i]
		}
		b.Logf("git takes %v, and lcadb %v", theirs, ours)
		b.ReportMetric(float64(ourSum)/float64(len(commits)), "ns/op")
		b.ReportMetric(float64(theirSum)/float64(ourSum), "x-git")
		b.ReportMetric(slices.Min(ratios), "x-git-least")
		return nil
	})
}

// taggedRepository makes a repository of g with tags r-N at even steps.
func taggedRepository(b *testing.B, g *gen.Graph, tags int) *repository {
	b.Helper()
	program, err := exec.LookPath("git")
	if err != nil {
		b.Skip(err)
	}
	env := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "GIT_") })
	r := &repository{program: program, dir: b.TempDir(), env: append(env, "GIT_CONFIG_NOSYSTEM=1", "GIT_CONFIG_GLOBAL="+os.DevNull)}
	dbtest.Must(b, r.fill(b.Context(), g))
	dbtest.Must(b, r.readMarks(g))
	var commands strings.Builder
	for i := range tags {
		fmt.Fprintf(&commands, "create refs/tags/r-%d %s\n", i, r.hashes[(i+1)*g.Len()/tags-1])
	}
	create := r.git(b.Context(), "update-ref", "--stdin")
	create.Stdin = strings.NewReader(commands.String())
	dbtest.Must(b, execute(create))
	dbtest.Must(b, execute(r.git(b.Context(), "pack-refs", "--all")))
	dbtest.Must(b, r.writeCommitGraph(b.Context()))
	return r
}

// gitContaining returns the sorted commits of the tags that contain one, and the
// least processor time that git took in a few runs.
func gitContaining(b *testing.B, r *repository, commit string) (tagged []string, best time.Duration) {
	b.Helper()
	best = time.Hour
	for range 3 {
		cmd := r.git(b.Context(), "for-each-ref", "--format=%(objectname)", "--contains", commit, "refs/tags")
		out, err := cmd.Output()
		dbtest.Must(b, err)
		tagged = strings.Fields(string(out))
		best = min(best, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
	}
	slices.Sort(tagged)
	return tagged, best
}

// containing returns the commits of the tags that contain one.
func containing(b *testing.B, v *query.View, commit string) (tagged []string) {
	id, err := v.Lookup(commit)
	dbtest.Must(b, err)
	top, err := v.SetOf(id)
	dbtest.Must(b, err)
	tags, err := v.Aliased("r-*")
	dbtest.Must(b, err)
	tags, err = tags.Below(top)
	dbtest.Must(b, err)
	for id, err := range tags.Members() {
		name, errName := v.Name(id)
		if err != nil || errName != nil {
			b.Fatal(err, errName)
		}
		tagged = append(tagged, name)
	}
	return tagged
}
