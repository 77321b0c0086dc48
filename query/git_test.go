package query_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// runGit returns the words that git prints. Exit code 1 is its answer "none".
func runGit(t *testing.T, dir, input string, args ...string) []string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "git", args...)
	cmd.Dir, cmd.Stdin = dir, strings.NewReader(input)
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_CONFIG_NOSYSTEM=1"}
	out, err := cmd.Output()
	var exit *exec.ExitError
	if err != nil && (!errors.As(err, &exit) || exit.ExitCode() != 1) {
		t.Fatalf("git %v: %v", args, err)
	}
	return strings.Fields(string(out))
}

// tangledHistory returns a fast-import stream of commits on branches c0, c1 and
// so on: two roots, a criss-cross, an octopus, and then merges of up to four.
func tangledHistory(rng *rand.Rand, commits int) string {
	parents := [][]int{{}, {}, {0}, {0}, {2, 3}, {3, 2}, {4, 5, 1}}
	for i := len(parents); i < commits; i++ {
		recent := rng.Perm(min(i, 10))[:1+rng.IntN(2)*rng.IntN(4)]
		for j, back := range recent {
			recent[j] = i - 1 - back
		}
		parents = append(parents, recent)
	}
	var b strings.Builder
	for i, list := range parents {
		fmt.Fprintf(&b, "commit refs/heads/c%d\nmark :%d\ncommitter Test <test@example.com> %d +0000\ndata 0\n", i, i+1, 1_000_000_000+i)
		verb := "from"
		for _, p := range list {
			fmt.Fprintf(&b, "%s :%d\n", verb, p+1)
			verb = "merge"
		}
	}
	return b.String()
}

func TestSetsAgreeWithGit(t *testing.T) {
	corpus.SkipIfShort(t)
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is not on PATH")
	}
	const commits = 80
	rounds := corpus.Sized(10, 25)
	dir, rng := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	runGit(t, dir, "", "init", "--bare")
	runGit(t, dir, tangledHistory(rng, commits), "fast-import", "--quiet")
	tiers := map[string]*db.DB{}
	for _, c := range dbtest.Tiers() {
		tiers[c.Name] = dbtest.Build(t, source.File(dir, nil), c.Options)
	}
	agree := func(name string, set []string, flags ...string) {
		want := runGit(t, dir, "", slices.Concat([]string{"merge-base"}, flags, set)...)
		slices.Sort(want)
		for tier, d := range tiers {
			got := setQueries[name].byNames(t, d, set...)
			slices.Sort(got)
			if !slices.Equal(got, want) {
				t.Errorf("%s: %s%v = %v, and git prints %v", tier, name, set, got, want)
			}
		}
	}
	sets := [][]string{{"c4", "c5", "c6"}, {"c0", "c1", "c3"}}
	for range rounds {
		from := rng.IntN(commits - 20)
		set := make([]string, 3+rng.IntN(3))
		for i := range set {
			set[i] = fmt.Sprint("c", from+rng.IntN(20))
		}
		sets = append(sets, set)
	}
	for _, set := range sets {
		agree("lcas", set[:2], "--all")
		agree("lcas", set, "--all", "--octopus")
		agree("any", set, "--all")
		agree("independent", set, "--independent")
		want := runGit(t, dir, "", "rev-list", "--left-right", "--count", set[0]+"..."+set[1])
		for tier, d := range tiers {
			ahead, behind, err := d.AheadBehind(set[0], set[1])
			if err != nil || fmt.Sprint(ahead, behind) != strings.Join(want, " ") {
				t.Errorf("%s: AheadBehind%v = %d, %d, %v, and git prints %v", tier, set[:2], ahead, behind, err, want)
			}
		}
	}
}
