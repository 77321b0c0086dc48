package git

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// redirecting lists the variables that point git at another repository, or at
// a part of one. A hook inherits several of them.
var redirecting = []string{
	"GIT_DIR", "GIT_WORK_TREE", "GIT_IMPLICIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_PREFIX", "GIT_INDEX_FILE",
	"GIT_OBJECT_DIRECTORY", "GIT_ALTERNATE_OBJECT_DIRECTORIES", "GIT_QUARANTINE_PATH", "GIT_NAMESPACE",
	"GIT_GRAFT_FILE", "GIT_SHALLOW_FILE", "GIT_REPLACE_REF_BASE",
}

// A repository runs git in one folder.
type repository struct {
	dir string
	env []string
}

// openRepository accepts the top of a work tree, or a bare repository.
func openRepository(path string) (*repository, error) {
	dir, err := filepath.EvalSymlinks(path)
	if err != nil {
		return nil, err
	}
	dir, err = filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	// The working folder may itself have been reached through a link.
	dir, err = filepath.EvalSymlinks(dir)
	if err != nil {
		return nil, err
	}
	has := func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return !errors.Is(err, os.ErrNotExist)
	}
	if !has(".git") && !has("HEAD") {
		return nil, errors.New("this folder is not a git repository; give the folder that holds .git, a bare repository, or a file")
	}
	env := slices.DeleteFunc(os.Environ(), func(v string) bool {
		name, _, _ := strings.Cut(v, "=")
		return slices.Contains(redirecting, strings.ToUpper(name))
	})
	return &repository{dir, append(env,
		"GIT_CEILING_DIRECTORIES="+filepath.Dir(dir), // never the repository around it
		"GIT_NO_LAZY_FETCH=1",                        // a partial clone must not fetch a name that it lacks
		"GIT_FLUSH=0",                                // no write for each commit
	)}, nil
}

// output runs git on an input and returns what it prints, less the last LF.
func (g *repository) output(ctx context.Context, input string, args ...string) (string, error) {
	cmd, explain := g.command(ctx, args)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.Output()
	return strings.TrimSuffix(string(out), "\n"), explain(err)
}

// stream runs a git command that reads all its input before it prints. Both
// functions run in the calling goroutine.
func (g *repository) stream(ctx context.Context, write func(io.Writer) error, read func(io.Reader) error, args ...string) error {
	ctx, kill := context.WithCancel(ctx)
	defer kill()
	cmd, explain := g.command(ctx, args)
	in, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return explain(err)
	}
	// A write fails when git has died, and then git's reason is the better one.
	writeErr := errors.Join(write(in), in.Close())
	if err := read(out); err != nil {
		kill()
		_ = cmd.Wait()
		return err
	}
	if err := cmd.Wait(); err != nil {
		return explain(err)
	}
	return writeErr
}

// command prepares git, and returns a function that adds git's own words to
// the error of running it.
func (g *repository) command(ctx context.Context, args []string) (*exec.Cmd, func(error) error) {
	var stderr bytes.Buffer
	// The caller named this very folder, as safe.bareRepository=explicit asks. Naming it
	// in GIT_DIR instead would also turn off git's check of its owner.
	settings := []string{"-c", "safe.bareRepository=all"}
	cmd := exec.CommandContext(ctx, "git", append(settings, args...)...) //nolint:gosec // the arguments are constants of this package
	cmd.Dir = g.dir
	cmd.Env = g.env
	cmd.Stderr = &stderr
	cmd.WaitDelay = time.Second
	return cmd, func(err error) error {
		switch {
		case err == nil:
			return nil
		case errors.Is(err, exec.ErrNotFound):
			return fmt.Errorf("reading a repository needs git: %w", err)
		}
		return fmt.Errorf("git %s: %.1000s (%w)", args[0], strings.TrimSpace(stderr.String()), err)
	}
}
