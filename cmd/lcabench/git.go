package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// A repository is a bare one with an empty commit for each vertex of a subject,
// a packed branch for each tip, and a commit-graph.
type repository struct {
	program string
	env     []string
	dir     string
	hashes  []string          // by vertex
	names   map[string]string // by hash
}

func (b *bench) repository(ctx context.Context, s *subject) (*repository, error) {
	program, err := exec.LookPath("git")
	if err != nil {
		return nil, skip("git is needed: " + err.Error())
	}
	// Neither the user's settings nor a repository named by the environment apply.
	env := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "GIT_") })
	r := &repository{program: program, env: append(env, "GIT_CONFIG_NOSYSTEM=1", "GIT_CONFIG_GLOBAL="+os.DevNull)}
	dir, err := b.kept(s.key()+".git", func(path string) error {
		r.dir = path
		return r.fill(ctx, s.graph)
	})
	if err != nil {
		return nil, err
	}
	r.dir = dir
	_, err = os.Stat(r.commitGraph())
	if errors.Is(err, fs.ErrNotExist) {
		err = r.writeCommitGraph(ctx)
	}
	version, errVersion := output(r.git(ctx, "version"))
	b.note("%s, on a repository of the same shape with dates that follow depth", strings.TrimSpace(version))
	return r, errors.Join(err, errVersion, r.readMarks(s.graph))
}

func (r *repository) git(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, r.program, append([]string{"--git-dir", r.dir}, args...)...)
	cmd.Env = r.env
	return cmd
}

func (r *repository) marks() string { return filepath.Join(r.dir, "marks") }

func (r *repository) commitGraph() string {
	return filepath.Join(r.dir, "objects", "info", "commit-graph")
}

func (r *repository) writeCommitGraph(ctx context.Context) error {
	return execute(r.git(ctx, "commit-graph", "write", "--reachable", "--no-progress"))
}

func (r *repository) fill(ctx context.Context, g *gen.Graph) error {
	if err := execute(r.git(ctx, "init", "--bare", "--quiet", "--template=")); err != nil {
		return err
	}
	load := r.git(ctx, "fast-import", "--quiet", "--export-marks="+r.marks())
	// Otherwise glibc returns the memory of the compressor after every commit.
	load.Env = append(slices.Clone(r.env), "MALLOC_TOP_PAD_=16777216")
	load.Stdin = importStream(g)
	if err := execute(load); err != nil {
		return err
	}
	return execute(r.git(ctx, "pack-refs", "--all"))
}

// importStream describes g to git fast-import. Vertex v has the mark v+1.
func importStream(g *gen.Graph) *bytes.Buffer {
	const epoch, branch = 1_000_000_000, "refs/heads/import"
	stream := new(bytes.Buffer)
	depths, isParent := g.Depths(), make([]bool, g.Len())
	for v := range g.Vertices() {
		message := strconv.Itoa(int(v)) // tells apart commits with the same parents
		fmt.Fprintf(stream, "reset %s\ncommit %[1]s\nmark :%d\ncommitter <> %d +0000\ndata %d\n%s\n",
			branch, v+1, epoch+int64(depths[v]), len(message), message)
		verb := "from"
		for _, p := range g.Parents(v) {
			fmt.Fprintf(stream, "%s :%d\n", verb, p+1)
			verb, isParent[p] = "merge", true
		}
	}
	for v := range g.Vertices() {
		if !isParent[v] {
			fmt.Fprintf(stream, "reset refs/heads/tip-%d\nfrom :%d\n", v, v+1)
		}
	}
	return stream
}

func (r *repository) readMarks(g *gen.Graph) error {
	text, err := os.ReadFile(r.marks())
	if err != nil {
		return err
	}
	r.hashes, r.names = make([]string, g.Len()), make(map[string]string, g.Len())
	for line := range strings.Lines(string(text)) {
		number, hash, _ := strings.Cut(strings.Trim(line, ":\n"), " ")
		mark, err := strconv.Atoi(number)
		if err != nil || mark < 1 || mark > g.Len() {
			return fmt.Errorf("%s: %q is no mark of this graph", r.marks(), line)
		}
		r.hashes[mark-1], r.names[hash] = hash, g.Name(gen.Vertex(mark-1))
	}
	return nil
}

func (r *repository) mergeBases(ctx context.Context, p pair) (answer, error) {
	got, err := lines(r.git(ctx, "merge-base", "--all", r.hashes[p[0]], r.hashes[p[1]]))
	for i, hash := range got {
		got[i] = r.names[hash]
	}
	return got, err
}
