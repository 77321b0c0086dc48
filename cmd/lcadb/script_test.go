package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

// patience bounds a wait that ends at once unless the program hangs.
const patience = time.Minute

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"lcadb": main})
}

func TestScripts(t *testing.T) {
	samples, err := filepath.Abs("../../testdata")
	if err != nil {
		t.Fatal(err)
	}
	pattern := "testdata/script/*.txtar"
	if testing.Short() { // every line of a script starts a process
		pattern = "testdata/script/lca.txtar"
	}
	runScripts(t, pattern, "SAMPLES="+samples)
}

func TestCorpusScripts(t *testing.T) {
	runScripts(t, "testdata/script/corpus/*.txtar",
		"HISTORY="+corpus.Path(t, "history/git.parents.gz"), "BASES="+corpus.Path(t, "history/git.merge-bases.tsv"))
}

func runScripts(t *testing.T, pattern string, vars ...string) {
	t.Helper()
	files, err := filepath.Glob(pattern)
	if err != nil || len(files) == 0 {
		t.Fatalf("no script matches %s: %v", pattern, err)
	}
	testscript.Run(t, testscript.Params{
		Files:               files,
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, vars...)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":    scriptExits,
			"converse": scriptConverse,
			"compress": scriptCompress,
			"unpack":   scriptUnpack,
			"truncate": scriptTruncate,
			"spoil":    scriptSpoil,
			"hold":     scriptHold,
			"same":     scriptSame,
			"only":     scriptOnly,
			"columns":  scriptColumns,
		},
	})
}

// "exits CODE PROGRAM ARG..." is exec with an exact exit code.
func scriptExits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	var exit *exec.ExitError
	err := ts.Exec(args[1], args[2:]...)
	if errors.As(err, &exit) {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// "converse FILE ARG..." sends lcadb each line of FILE only after it has
// answered the one before.
func scriptConverse(ts *testscript.TestScript, _ bool, args []string) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, "lcadb", args[1:]...)
	cmd.Dir = ts.MkAbs(".")
	in, err := cmd.StdinPipe()
	ts.Check(err)
	out, err := cmd.StdoutPipe()
	ts.Check(err)
	ts.Check(cmd.Start())
	answers := bufio.NewReader(out)
	for line := range strings.Lines(ts.ReadFile(args[0])) {
		_, err = io.WriteString(in, line)
		ts.Check(err)
		answer, err := answers.ReadString('\n')
		ts.Check(err)
		_, err = io.WriteString(ts.Stdout(), answer)
		ts.Check(err)
	}
	ts.Check(in.Close())
	ts.Check(cmd.Wait())
}

// "compress FROM TO" writes zstd if TO ends in .zst, and otherwise gzip.
func scriptCompress(ts *testscript.TestScript, _ bool, args []string) {
	f, err := os.Create(ts.MkAbs(args[1]))
	ts.Check(err)
	var w io.WriteCloser = gzip.NewWriter(f)
	if filepath.Ext(args[1]) == ".zst" {
		w, err = zstd.NewWriter(f)
		ts.Check(err)
	}
	_, err = io.WriteString(w, ts.ReadFile(args[0]))
	ts.Check(errors.Join(err, w.Close(), f.Close()))
}

// "unpack FROM TO" inflates a gzipped sample database.
func scriptUnpack(ts *testscript.TestScript, _ bool, args []string) {
	z, err := gzip.NewReader(strings.NewReader(ts.ReadFile(args[0])))
	ts.Check(err)
	content, err := io.ReadAll(z)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), content, 0o600))
}

// "truncate FILE SIZE" cuts a file short.
func scriptTruncate(ts *testscript.TestScript, _ bool, args []string) {
	size, err := strconv.ParseInt(args[1], 10, 64)
	ts.Check(err)
	ts.Check(os.Truncate(ts.MkAbs(args[0]), size))
}

// "hold DB" keeps a database open for writing until the script ends,
// "hold -r DB" for reading, and "hold -s DB" as a Shared handle.
func scriptHold(ts *testscript.TestScript, _ bool, args []string) {
	d, err := db.Open(ts.MkAbs(args[len(args)-1]), &db.Options{ReadOnly: args[0] == "-r", Shared: args[0] == "-s"})
	ts.Check(err)
	ts.Defer(func() { ts.Check(d.Close()) })
}

// "same DB DB" checks that two databases have one digest.
func scriptSame(ts *testscript.TestScript, negated bool, args []string) {
	var digests [2]string
	for i := range digests {
		ts.Check(frame.WithReadOnly(ts.MkAbs(args[i]), func(d *db.DB) error {
			info, err := d.Info()
			digests[i] = info.Digest
			return err
		}))
	}
	if (digests[0] == digests[1]) == negated {
		ts.Fatalf("the digests are %q", digests)
	}
}

// "only DIR NAME..." checks that a folder holds just these, given in order.
func scriptOnly(ts *testscript.TestScript, _ bool, args []string) {
	entries, err := os.ReadDir(ts.MkAbs(args[0]))
	ts.Check(err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if !slices.Equal(names, args[1:]) {
		ts.Fatalf("%s holds %q, want %q", args[0], names, args[1:])
	}
}

// "columns FILE N HEAD REST" writes the first N fields of each line to HEAD,
// and the others, sorted, to REST.
func scriptColumns(ts *testscript.TestScript, _ bool, args []string) {
	n, err := strconv.Atoi(args[1])
	ts.Check(err)
	var head, rest []byte
	for line := range strings.Lines(ts.ReadFile(args[0])) {
		fields := strings.Fields(line)
		slices.Sort(fields[n:])
		head = fmt.Appendln(head, strings.Join(fields[:n], "\t"))
		rest = fmt.Appendln(rest, strings.Join(fields[n:], "\t"))
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), head, 0o600))
	ts.Check(os.WriteFile(ts.MkAbs(args[3]), rest, 0o600))
}

// "spoil FILE TEXT" flips a bit wherever TEXT stands in a file, and
// "spoil FILE" in its first meta page.
func scriptSpoil(ts *testscript.TestScript, _ bool, args []string) {
	const insideMeta = 40
	b := []byte(ts.ReadFile(args[0]))
	if len(args) == 1 {
		b[insideMeta] ^= 1
	} else {
		spoilt := []byte(args[1])
		spoilt[0] ^= 1
		b = bytes.ReplaceAll(b, []byte(args[1]), spoilt)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), b, 0o666))
}
