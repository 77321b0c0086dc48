package db_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

// A gitRepo is a repository made for a test, and git itself is the oracle.
type gitRepo struct {
	t         *testing.T
	dir, tree string
}

func newGitRepo(t *testing.T, name string) *gitRepo {
	t.Helper()
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is not on PATH")
	}
	g := &gitRepo{t: t, dir: filepath.Join(t.TempDir(), name)}
	dbtest.Must(t, os.Mkdir(g.dir, 0o700))
	g.run("init", "-b", "main")
	g.tree = g.run("mktree")
	return g
}

func (g *gitRepo) pipe(input string, args ...string) string {
	g.t.Helper()
	cmd := exec.CommandContext(g.t.Context(), "git", append([]string{"-c", "user.name=test", "-c", "user.email=test@example.com"}, args...)...)
	cmd.Dir = g.dir
	cmd.Stdin = strings.NewReader(input)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "GIT_") })
	cmd.Env = append(cmd.Env, "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1")
	out, err := cmd.Output()
	if err != nil {
		g.t.Fatalf("git %v: %v", args, err)
	}
	return strings.TrimSpace(string(out))
}

func (g *gitRepo) run(args ...string) string { return g.pipe("", args...) }

// commit makes a commit, and points a ref at it.
func (g *gitRepo) commit(ref string, parents ...string) string {
	args := []string{"commit-tree", "-m", g.dir + ref, g.tree}
	for _, parent := range parents {
		args = append(args, "-p", parent)
	}
	id := g.run(args...)
	g.run("update-ref", ref, id)
	return id
}

func (g *gitRepo) clone(name string, args ...string) *gitRepo {
	clone := &gitRepo{t: g.t, dir: filepath.Join(g.t.TempDir(), name)}
	g.run(slices.Concat([]string{"clone", "--no-local"}, args, []string{g.dir, clone.dir})...)
	return clone
}

func (g *gitRepo) build() *db.DB {
	return dbtest.Open(g.t, dbtest.File(g.t, source.File(g.dir, nil), build.Options{}), nil)
}

func (g *gitRepo) appendTo(d *db.DB) {
	g.t.Helper()
	dbtest.Must(g.t, d.Update(func(b *db.Batch) error { return b.Append(source.File(g.dir, nil), nil) }))
}

// resolved returns the name that a text means, or "" if it is unknown.
func resolved(t *testing.T, d *db.DB, text string) string {
	t.Helper()
	name, err := d.LCA(text, text)
	if !errors.Is(err, db.ErrUnknownVertex) {
		dbtest.Must(t, err)
	}
	return name
}

// wantRevisions holds each base, with each of many suffixes, to git.
func (g *gitRepo) wantRevisions(d *db.DB, bases ...string) {
	g.t.Helper()
	var texts []string
	for _, base := range bases {
		for _, suffix := range strings.Split(",~,~0,~2,~9,^,^0,^2,^3,^4,^^,^2~1,~^2,^{},^{commit}~1,^{}^2^", ",") {
			texts = append(texts, base+suffix)
		}
	}
	answers := strings.Split(g.pipe(strings.Join(texts, "^{commit}\n")+"^{commit}\n", "cat-file", "--batch-check=%(objectname)"), "\n")
	for i, text := range texts {
		want := answers[i]
		if strings.HasSuffix(want, " missing") {
			want = ""
		}
		if got := resolved(g.t, d, text); got != want {
			g.t.Errorf("%s is %q, and git says %q", text, got, want)
		}
	}
}

// wantHistory holds the parents of every commit, in order, to git.
func (g *gitRepo) wantHistory(d *db.DB) {
	g.t.Helper()
	g.wantRevisions(d, strings.Fields(g.run("rev-list", "--all"))...)
}

func TestGitNames(t *testing.T) {
	g := newGitRepo(t, "app")
	root := g.commit("refs/heads/v1")
	side := g.commit("refs/remotes/origin/main", root)
	deep := g.commit("refs/heads/pull/7/head", side)
	pull := g.commit("refs/pull/7/head", root)
	merge := g.commit("refs/heads/main", pull, deep, side)
	g.run("symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/main")
	g.run("tag", "-m", "one", "v1", merge)
	g.run("branch", "tags/v1", side)
	tag := g.run("rev-parse", "refs/tags/v1")
	names := append(strings.Fields("HEAD main heads/main refs/heads/main v1 tags/v1 heads/v1 heads/tags/v1 origin origin/HEAD origin/main "+
		"remotes/origin/main remotes/origin refs/pull/7/head pull/7/head heads/pull/7/head tags/main"), tag, tag[:9], merge[:9])
	d := g.build()
	g.wantRevisions(d, names...)

	dbtest.Must(t, d.Update(func(b *db.Batch) error { return b.Add("main~1", root) }))
	if resolved(t, d, "main~1") != "main~1" || resolved(t, d, "main~1^") != root {
		t.Error("an exact name did not win")
	}

	config := filepath.Join(t.TempDir(), "config")
	dbtest.Must(t, os.WriteFile(config, []byte("[safe]\nbareRepository = explicit\n"), 0o600))
	t.Setenv("GIT_CONFIG_GLOBAL", config)
	g.wantRevisions(g.clone("bare.git", "--mirror").build(), "main", "v1")
}

func TestAppendFollowsReplacements(t *testing.T) {
	corpus.SkipIfShort(t)
	g := newGitRepo(t, "app")
	old := g.commit("refs/heads/old", g.commit("refs/heads/old"))
	g.run("update-ref", "-d", "refs/heads/old")
	root := g.commit("refs/heads/main")
	middle := g.commit("refs/heads/main", root)
	tip := g.commit("refs/heads/main", middle)
	d := g.build()
	grafts := filepath.Join(g.dir, ".git", "info", "grafts")
	dbtest.Must(t, os.MkdirAll(filepath.Dir(grafts), 0o700))
	for _, change := range []func(){
		func() { dbtest.Must(t, os.WriteFile(grafts, []byte(root+" "+old+"\n"), 0o600)) },
		func() { dbtest.Must(t, os.Remove(grafts)) },
		func() { g.run("replace", "--graft", tip, old, middle) },
		func() { g.run("replace", "--force", "--graft", tip, middle, old) },
		func() { g.run("replace", "--graft", middle) },
		func() { g.run("replace", "--delete", tip, middle) },
	} {
		change()
		g.appendTo(d)
		g.wantHistory(d)
	}
	dbtest.View(t, d, func(v *query.View) error {
		marked, err := v.WithAttribute("grafted", "*")
		if marked.Len() > 0 {
			t.Error("a commit is still marked")
		}
		return err
	})
}

func TestShallowTipGetsStoredParents(t *testing.T) {
	corpus.SkipIfShort(t)
	g := newGitRepo(t, "app")
	root := g.commit("refs/heads/main")
	d := g.build()
	next := g.commit("refs/heads/main", root)
	g.clone("one", "--depth=1").appendTo(d)
	g.wantHistory(d)

	unseen := g.commit("refs/heads/main", root, next)
	merge := g.commit("refs/heads/main", unseen, next)
	g.clone("two", "--depth=1").appendTo(d)
	if is, err := d.IsAncestor(next, merge); !is || err != nil || resolved(t, d, "main^") != "" || resolved(t, d, unseen) != "" {
		t.Errorf("with only the second parent stored: %t, %v, and main^ is %q", is, err, resolved(t, d, "main^"))
	}
	g.appendTo(d)
	g.wantHistory(d)
}

func TestTwoRepositories(t *testing.T) {
	app, lib := newGitRepo(t, "app"), newGitRepo(t, "lib.git")
	appTip, libTip := app.commit("refs/heads/main"), lib.commit("refs/heads/main")
	for prefix, want := range map[string]map[string]string{
		"":        {"main": libTip},
		"{name}/": {"main": "", "app/main": appTip, "lib/refs/heads/main": libTip},
	} {
		warnings := 0
		opts := &source.Options{RefPrefix: prefix, Warn: func(error) { warnings++ }}
		path := filepath.Join(t.TempDir(), "both.lcadb")
		_, err := db.Build(t.Context(), path, nil, source.File(app.dir, opts), source.File(lib.dir, opts))
		dbtest.Must(t, err)
		d := dbtest.Open(t, path, nil)
		dbtest.Must(t, d.Update(func(b *db.Batch) error {
			return errors.Join(b.Append(source.File(app.dir, opts), nil), b.Append(source.File(lib.dir, opts), &db.AppendOptions{Prune: prefix != ""}))
		}))
		if prefix == "" && warnings != 2 || prefix != "" && warnings != 0 {
			t.Errorf("prefix %q: %d warnings", prefix, warnings)
		}
		for text, name := range want {
			if got := resolved(t, d, text); got != name {
				t.Errorf("prefix %q: %s is %q, want %q", prefix, text, got, name)
			}
		}
	}
}

func TestOrderOfParentsAloneIsAChange(t *testing.T) {
	d, _ := dbtest.Numbered(t, 0)
	dbtest.Must(t, d.Update(func(b *db.Batch) error { return b.Add("c", "a", "b") }))
	before, replica := dbtest.Info(t, d), newReplica(t, d)
	dbtest.Must(t, d.Update(func(b *db.Batch) error {
		return b.Set(index.Record{Name: "c", Parents: []index.Link{{Parent: "b"}, {Parent: "a"}}})
	}))
	if after := dbtest.Info(t, d); after.Digest != before.Digest || after.Generation != before.Generation+1 {
		t.Errorf("%+v became %+v", before, after)
	}
	dbtest.Must(t, restoreTo(replica, deltaOf(t, d, before.Generation), false))
	dbtest.Must(t, d.Compact(t.Context(), nil))
	for i, copied := range []*db.DB{d, dbtest.Open(t, replica, nil), dbtest.Open(t, newReplica(t, d), nil)} {
		if resolved(t, copied, "c^") != "b" || resolved(t, copied, "c^2") != "a" {
			t.Errorf("copy %d lost the order", i)
		}
	}
}
