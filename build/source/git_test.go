package source

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func runGit(t *testing.T, dir string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is not on PATH")
	}
	cmd := exec.CommandContext(t.Context(), "git", append([]string{"-c", "user.name=test", "-c", "user.email=test@example.com"}, args...)...)
	cmd.Dir = dir
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "GIT_") })
	cmd.Env = append(cmd.Env, "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1")
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("git %v: %v", args, err)
	}
	return strings.TrimSpace(string(out))
}

// history is what a repository gave: parents by commit, and commits by alias.
type history struct {
	parents, aliases map[string]string
	warned           bool
}

func readHistory(t *testing.T, dir string, have ...string) history {
	t.Helper()
	h := history{parents: map[string]string{}, aliases: map[string]string{}}
	s := File(dir, &Options{Warn: func(error) { h.warned = true }})
	err := s.ReadNew(t.Context(), slices.Values(have), nil, func(e *Entry) error {
		if e.Defines {
			h.parents[e.Name] = ""
		}
		for _, l := range e.Parents {
			h.parents[e.Name] += l.Parent
		}
		for _, alias := range e.Aliases {
			h.aliases[alias] += e.Name
		}
		return nil
	})
	if err != nil || s.Format() != Git {
		t.Fatalf("%s as %q: %v", dir, s.Format(), err)
	}
	return h
}

func TestGit(t *testing.T) {
	dir := t.TempDir()
	runGit(t, dir, "init", "-b", "main")
	if h := readHistory(t, dir); len(h.parents)+len(h.aliases) > 0 {
		t.Errorf("an empty repository gave %v", h)
	}
	tree := runGit(t, dir, "mktree")
	root := runGit(t, dir, "commit-tree", "-m", "root", tree)
	side := runGit(t, dir, "commit-tree", "-m", "side", "-p", root, tree)
	merge := runGit(t, dir, "commit-tree", "-m", "merge", "-p", root, "-p", side, tree)
	runGit(t, dir, "update-ref", "refs/heads/main", merge)
	runGit(t, dir, "update-ref", "refs/heads/v1", side)
	runGit(t, dir, "update-ref", "refs/remotes/origin/main", side)
	runGit(t, dir, "tag", "-m", "one", "v1", root)
	runGit(t, dir, "tag", "-m", "a tag of a tag", "nested", "tags/v1")
	runGit(t, dir, "tag", "tree", tree)
	parents := map[string]string{root: "", side: root, merge: root + side}
	aliases := map[string]string{
		"HEAD": merge, "main": merge, "origin/main": side, "v1": root, "tags/v1": root, "heads/v1": side, "nested": root,
		"heads/main": merge, "refs/heads/main": merge, "refs/heads/v1": side, "remotes/origin/main": side, "refs/remotes/origin/main": side,
		"refs/tags/v1": root, "tags/nested": root, "refs/tags/nested": root,
		runGit(t, dir, "rev-parse", "tags/v1"): root, runGit(t, dir, "rev-parse", "nested"): root,
	}

	clones := t.TempDir()
	runGit(t, clones, "clone", "--mirror", dir, "bare")
	runGit(t, clones, "clone", "--depth=1", "--no-local", "--no-tags", dir, "shallow")
	t.Setenv("GIT_DIR", filepath.Join(clones, "shallow", ".git"))
	for _, path := range []string{dir, filepath.Join(dir, ".git"), filepath.Join(clones, "bare")} {
		if h := readHistory(t, path); !maps.Equal(h.parents, parents) || !maps.Equal(h.aliases, aliases) || h.warned {
			t.Errorf("%s gave %v", path, h)
		}
	}
	if h := readHistory(t, filepath.Join(clones, "shallow")); len(h.parents) > 0 || h.aliases["main"] != merge || !h.warned {
		t.Errorf("a shallow clone gave %v", h)
	}
	h := readHistory(t, dir, "main", idA, side, idC, tree, strings.ToUpper(merge))
	if !maps.Equal(h.parents, map[string]string{merge: root + side}) || !maps.Equal(h.aliases, aliases) {
		t.Errorf("the new commits are %v", h)
	}
}

func TestFolderInsideARepository(t *testing.T) {
	dir := t.TempDir()
	runGit(t, dir, "init")
	for _, inner := range []string{"plain/docs", "broken/.git"} {
		if err := os.MkdirAll(filepath.Join(dir, inner), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := File(filepath.Join(dir, filepath.Dir(inner)), nil).Read(t.Context(), ignore); err == nil {
			t.Errorf("the folder with %s was read as the repository around it", inner)
		}
	}
}
