//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

func needPins(t *testing.T) {
	t.Helper()
	if runtime.GOOS != "linux" {
		t.Skip("readers and a writer share a file only on Linux")
	}
}

func TestEveryReadWorksBesideAWriter(t *testing.T) {
	needPins(t)
	text, path := writeGraph(t, "parent child weight\na b 1\na c 2\n")
	reads, _ := everyUse(t, path, text)
	d := dbtest.Open(t, path, nil)
	dbtest.Must(t, d.Update(func(b *db.Batch) error { return b.Add("newest", "b") }))
	for _, args := range reads {
		var stderr bytes.Buffer
		if code := run(args, strings.NewReader(""), io.Discard, &stderr); code > frame.ExitNone {
			t.Errorf("%q: exit %d, message %q", args, code, &stderr)
		}
	}
	if got := lcadb(t, "", "lca", path, "newest", "c"); got != "a\n" {
		t.Errorf("the LCA is %q", got)
	}
}

// Append i adds i leaves, so its summary shows whose change it reports.
func TestParallelAppendsTakeTurns(t *testing.T) {
	const appends = 8
	_, path := writeGraph(t, "a b\n")
	var finishes []func()
	for i := 1; i <= appends; i++ {
		var edges strings.Builder
		for leaf := range i {
			fmt.Fprintf(&edges, "a leaf-%d-%d\n", i, leaf)
		}
		var stderr bytes.Buffer
		cmd, _ := child(t, "append", "--format", "edges", "--cycles", "reject", path, "-")
		cmd.Stdin = strings.NewReader(edges.String())
		cmd.Stderr = &stderr
		dbtest.Must(t, cmd.Start())
		finishes = append(finishes, func() {
			err := cmd.Wait()
			if err != nil || !strings.Contains(stderr.String(), fmt.Sprintf("(+%d, +%d)", i, i)) {
				t.Errorf("append %d: %v: %s", i, err, &stderr)
			}
		})
	}
	for _, finish := range finishes {
		finish()
	}
	info := dbtest.Info(t, dbtest.Open(t, path, nil))
	if info.Generation != 1+appends || info.Edges != 1+appends*(appends+1)/2 {
		t.Errorf("generation %d has %d edges", info.Generation, info.Edges)
	}
}

func TestSlowPipeHoldsNobodyUp(t *testing.T) {
	corpus.SkipIfShort(t)
	const rows = 300_000 // more than a pipe holds, and than is spooled in memory
	_, path := writeGraph(t, "a b\n")
	cmd, finish := child(t, "append", path, "-")
	in, err := cmd.StdinPipe()
	dbtest.Must(t, errors.Join(err, cmd.Start()))
	_, err = io.WriteString(in, "b first\n"+strings.Repeat("a b\n", rows))
	dbtest.Must(t, err)

	lcadb(t, "a other\n", "append", "--wait", "0", path, "-")

	_, err = io.WriteString(in, "b last\n")
	dbtest.Must(t, errors.Join(err, in.Close()))
	finish(frame.ExitDone, fmt.Sprintf("read stdin as edges: %d edges; b is a parent of first\n", rows+2)+
		fmt.Sprintf("changed %s: 5 vertices, 4 edges (+2, +2), generation 3\n", path))
}

func TestLongPipeNeedsNoTemporaryFolder(t *testing.T) {
	corpus.SkipIfShort(t)
	_, path := writeGraph(t, "a b\n")
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	lcadb(t, "b first\n"+strings.Repeat("a b\n", 300_000)+"b last\n", "append", path, "-")
	if got := lcadb(t, "", "lca", path, "first", "last"); got != "b\n" {
		t.Errorf("the LCA is %q", got)
	}
}

func TestEveryWriteWaitsForItsTurn(t *testing.T) {
	corpus.SkipIfShort(t)
	const pastTheLibrarysDefault = 700 * time.Millisecond
	text, path := writeGraph(t, "a b\na c\n")
	snapshot := text + ".snapshot"
	lcadb(t, "", "snapshot", path, snapshot)
	d := dbtest.Open(t, path, nil)
	var started []*exec.Cmd
	for _, args := range [][]string{
		{"append", path, text}, {"compact", path}, {"repair", path}, {"migrate", "--rewrite", path},
		{"build", "--force", path, text}, {"restore", "--force", snapshot, path},
	} {
		cmd, _ := child(t, args...)
		dbtest.Must(t, cmd.Start())
		started = append(started, cmd)
	}
	time.Sleep(pastTheLibrarysDefault)
	dbtest.Must(t, d.Close())
	for _, cmd := range started {
		if err := cmd.Wait(); err != nil {
			t.Errorf("%q: %v: %s", cmd.Args, err, cmd.Stderr)
		}
	}
}

func TestSignalWhileWaiting(t *testing.T) {
	_, path := writeGraph(t, "a b\n")
	dbtest.Open(t, path, nil)
	cmd, finish := child(t, "append", "--wait", "1h", path, "-")
	in, err := cmd.StdinPipe()
	dbtest.Must(t, errors.Join(err, cmd.Start()))
	// This is more than a pipe holds, so the child catches signals by the end of it.
	_, err = io.WriteString(in, strings.Repeat("a b\n", 1<<16))
	dbtest.Must(t, errors.Join(err, in.Close()))
	time.Sleep(50 * time.Millisecond) // for it to get from reading to waiting
	dbtest.Must(t, cmd.Process.Signal(syscall.SIGTERM))
	finish(frame.ExitSignal+int(syscall.SIGTERM), "lcadb: interrupted\n")
}

func TestFailingCompactionShows(t *testing.T) {
	_, path := writeGraph(t, "a b\n")
	if strings.Contains(lcadb(t, "", "info", path), "compaction") ||
		!strings.Contains(lcadb(t, "", "info", "--json", path), `"compaction_error":null`) {
		t.Error("a healthy file should have null in JSON, and no line of text")
	}

	obstacle := filepath.Join(filepath.Dir(path), ".g.lcadb.partial")
	dbtest.Must(t, os.Mkdir(obstacle, 0o700))
	var messages bytes.Buffer
	for i := 0; !strings.Contains(messages.String(), "lcadb: warning:"); i++ {
		if i == 100 {
			t.Fatalf("no warning in:\n%s", &messages)
		}
		// Each new label leaves the old one as waste.
		record := fmt.Sprintf(`{"name":"b","label":"%d%s"}`+"\n", i, strings.Repeat("x", 4000))
		args := []string{"append", "--update", "--format", "jsonl", path, "-"}
		if code := run(args, strings.NewReader(record), io.Discard, &messages); code != frame.ExitDone {
			t.Fatalf("exit %d: %s", code, &messages)
		}
	}
	_, cause, _ := strings.Cut(lcadb(t, "", "info", path), "\ncompaction_error\t")
	if !strings.Contains(cause, "in the way") {
		t.Errorf("info gives the cause %q", cause)
	}

	dbtest.Must(t, os.Remove(obstacle))
	if got := lcadb(t, "", "compact", "--json", path); !strings.Contains(got, `"compaction_error":null`) {
		t.Errorf("after a compaction: %s", got)
	}
}
