package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// execute runs a command. Its error holds what the command complained of.
func execute(cmd *exec.Cmd) error {
	var complaint strings.Builder
	cmd.Stderr = &complaint
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd, err, strings.TrimSpace(complaint.String()))
	}
	return nil
}

func output(cmd *exec.Cmd) (string, error) {
	var text strings.Builder
	cmd.Stdout = &text
	err := execute(cmd)
	return text.String(), err
}

// lines runs a command that prints an LCA a line, or exits with 1 for none.
func lines(cmd *exec.Cmd) (answer, error) {
	text, err := output(cmd)
	if exit := new(exec.ExitError); errors.As(err, &exit) && exit.ExitCode() == 1 {
		err = nil
	}
	return splitLines(text), err
}

func splitLines(text string) answer {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}

// goTool returns a go command that runs at the root of lcadb's checkout.
func goTool(ctx context.Context, args ...string) (*exec.Cmd, error) {
	root, err := output(exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}", "github.com/lcadb/lcadb"))
	if err != nil {
		return nil, skip("this needs the go command, run inside lcadb's checkout: " + err.Error())
	}
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir = strings.TrimSpace(root)
	return cmd, nil
}

// needCommand builds lcadb as it is released, unless there is one already.
func (b *bench) needCommand(ctx context.Context) error {
	if b.command != "" {
		return nil
	}
	path := filepath.Join(b.scratch, "lcadb.exe") // the name suits every system
	cmd, err := goTool(ctx, "build", "-o", path, "./cmd/lcadb")
	if err != nil {
		return skip("without --lcadb, " + err.Error())
	}
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
	if err := execute(cmd); err != nil {
		return err
	}
	b.command = path
	return nil
}

func (b *bench) lcadb(ctx context.Context, args ...string) *exec.Cmd {
	return exec.CommandContext(ctx, b.command, args...)
}

// timeBuild runs lcadb build for a new file, and returns its nanoseconds and
// its peak resident bytes, which are 0 where the system does not tell.
func (b *bench) timeBuild(ctx context.Context, database string, args ...string) (ns float64, peak int64, err error) {
	if err := os.RemoveAll(database); err != nil {
		return 0, 0, err
	}
	cmd := b.lcadb(ctx, append([]string{"build", database}, args...)...)
	measurable := forgetPeak()
	ns, err = elapsed(func() error { return execute(cmd) })
	if err == nil && measurable {
		peak = peakMemory(cmd.ProcessState)
	}
	return ns, peak, err
}
