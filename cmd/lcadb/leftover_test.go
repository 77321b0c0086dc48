//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// longChain returns edges that take a moment to copy.
func longChain(prefix string) string {
	var edges strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&edges, "%s%d %s%d\n", prefix, i, prefix, i+1)
	}
	return edges.String()
}

func temporariesOf(t *testing.T, path string) []string {
	t.Helper()
	folder, name := filepath.Split(path)
	found, err := filepath.Glob(folder + "." + name + "*.partial")
	dbtest.Must(t, err)
	return found
}

// killWhileWriting runs a command that replaces path, again and again until a kill
// leaves its temporary file behind. It returns that file.
func killWhileWriting(t *testing.T, path string, args ...string) string {
	t.Helper()
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); {
		cmd := exec.CommandContext(t.Context(), "lcadb", args...)
		dbtest.Must(t, cmd.Start())
		ended := make(chan error, 1)
		go func() { ended <- cmd.Wait() }()
		for len(ended) == 0 && len(temporariesOf(t, path)) == 0 {
			time.Sleep(100 * time.Microsecond)
		}
		_ = cmd.Process.Kill() // it may have ended
		err := <-ended
		if cmd.ProcessState.ExitCode() > 0 {
			t.Fatalf("lcadb %q: %v", args, err)
		}
		if left := temporariesOf(t, path); len(left) > 0 {
			return left[0]
		}
	}
	t.Fatalf("lcadb %q was never killed in time", args)
	return ""
}

// graphInCopy returns the export of what a snapshot or a backup holds.
func graphInCopy(t *testing.T, command, path string) string {
	t.Helper()
	if command == "snapshot" {
		restored := filepath.Join(t.TempDir(), "restored.lcadb")
		lcadb(t, "", "restore", path, restored)
		path = restored
	}
	lcadb(t, "", "check", path)
	return lcadb(t, "", "export", path)
}

func TestKilledCopyLeavesNothingThatTheNextDoesNotClear(t *testing.T) {
	corpus.SkipIfShort(t)
	_, stored := writeGraph(t, longChain("a"))
	dbtest.Must(t, os.Chmod(stored, 0o600))
	want := lcadb(t, "", "export", stored)
	for _, command := range []string{"snapshot", "backup"} {
		path := filepath.Join(t.TempDir(), "copy")
		for range 2 { // without an old file, and with one
			left := killWhileWriting(t, path, command, stored, path)
			wantMode(t, left, 0o600)
			lcadb(t, "", command, stored, path)
			wantMode(t, path, 0o600)
			if left := temporariesOf(t, path); len(left) > 0 {
				t.Errorf("%s left %q", command, left)
			}
		}
		killWhileWriting(t, path, command, stored, path)
		if graphInCopy(t, command, path) != want {
			t.Errorf("a killed %s spoiled the one before", command)
		}
	}
}

func TestCopiesToOnePathDoNotMix(t *testing.T) {
	corpus.SkipIfShort(t)
	_, one := writeGraph(t, longChain("a"))
	_, other := writeGraph(t, longChain("other"))
	for _, command := range []string{"snapshot", "backup"} {
		path := filepath.Join(t.TempDir(), "copy")
		var running []*exec.Cmd
		for _, stored := range []string{one, other, one, other} {
			cmd := exec.CommandContext(t.Context(), "lcadb", command, stored, path)
			cmd.Stderr = new(bytes.Buffer)
			dbtest.Must(t, cmd.Start())
			running = append(running, cmd)
		}
		for _, cmd := range running {
			if err := cmd.Wait(); err != nil {
				t.Errorf("%s: %v: %s", command, err, cmd.Stderr)
			}
		}
		got := graphInCopy(t, command, path)
		if got != lcadb(t, "", "export", one) && got != lcadb(t, "", "export", other) {
			t.Errorf("the %s holds neither graph", command)
		}
		if left := temporariesOf(t, path); len(left) > 0 {
			t.Errorf("%s left %q", command, left)
		}
	}
}
