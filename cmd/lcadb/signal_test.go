//go:build unix

package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
)

// child prepares lcadb to run in a folder that is also its temporary one. The
// function returned waits, and checks the end as a shell would see it.
func child(t *testing.T, args ...string) (*exec.Cmd, func(code int, message string)) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, "lcadb", args...)
	cmd.Dir = t.TempDir()
	cmd.Stderr = &stderr
	cmd.Env = append(os.Environ(), "TMPDIR="+cmd.Dir)
	return cmd, func(code int, message string) {
		t.Helper()
		err := cmd.Wait()
		got := cmd.ProcessState.ExitCode()
		if status, ok := cmd.ProcessState.Sys().(syscall.WaitStatus); ok && status.Signaled() {
			got = frame.ExitSignal + int(status.Signal())
		}
		if got != code || stderr.String() != message {
			t.Errorf("ended with %d (%v) and %q, want %d and %q", got, err, &stderr, code, message)
		}
		if left, err := os.ReadDir(cmd.Dir); err != nil || len(left) > 0 {
			t.Errorf("left %v behind (%v)", left, err)
		}
	}
}

func TestSignalWhileReading(t *testing.T) {
	for _, args := range [][]string{{"build", "g.lcadb", "-"}, {"lca", "-", "a", "b"}, {"lca", "/dev/stdin", "a", "b"}} {
		t.Run(strings.Join(args, " "), func(t *testing.T) {
			cmd, finish := child(t, args...)
			in, err := cmd.StdinPipe()
			if err := errors.Join(err, cmd.Start()); err != nil {
				t.Fatal(err)
			}
			// This is more than a pipe holds, so the child has begun to read
			// by the end of it. The pipe then stays open and silent.
			_, err = io.WriteString(in, strings.Repeat("a b\n", 1<<16))
			if err := errors.Join(err, cmd.Process.Signal(syscall.SIGTERM)); err != nil {
				t.Fatal(err)
			}
			finish(frame.ExitSignal+int(syscall.SIGTERM), "lcadb: interrupted\n")
		})
	}
}

func TestClosedPipe(t *testing.T) {
	text, stored := writeGraph(t, "parent child\na b\na c\n")
	for _, path := range []string{text, stored} {
		cmd, finish := child(t, "lca", "--stdin", path)
		cmd.Stdin = strings.NewReader("b c\n")
		r, w, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		cmd.Stdout = w
		if err := errors.Join(r.Close(), cmd.Start(), w.Close()); err != nil {
			t.Fatal(err)
		}
		finish(frame.ExitSignal+int(syscall.SIGPIPE), "")
	}
}
