package frame

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/query"
)

// runOne runs a program of one command, and returns its exit code and what it
// wrote to standard output and to standard error.
func runOne(t *testing.T, d Declaration, stdin string, args ...string) (code int, answers, messages string) {
	t.Helper()
	entry := Entry{Name: "try", Declare: func() Declaration { return d }}
	program := Program{Groups: []Group{{Commands: []Entry{entry}}}}
	var stdout, stderr strings.Builder
	code = program.Run(append([]string{"try"}, args...), strings.NewReader(stdin), &stdout, &stderr)
	return code, stdout.String(), stderr.String()
}

// failing returns a command with the flags of a source that returns err.
func failing(err error) Command {
	return Command{Flags: new(SourceFlags).Add, Run: func(*App, []string) error { return err }}
}

func hinted(err error, hints ...source.Hint) error { return &source.HintError{Err: err, Hints: hints} }

func atLine(line int, err error) *source.Error { return &source.Error{File: "f", Line: line, Err: err} }

var (
	errBad     = errors.New("bad")
	tryEdges   = source.Hint{Option: "Format", Value: "edges"}
	tryReverse = source.Hint{Option: "Reverse", When: "if it is backwards"}
)

func TestEachFaultHasItsOwnLineAndAdvice(t *testing.T) {
	faults := source.Faults{atLine(1, hinted(errBad, tryEdges)), atLine(2, errBad), atLine(3, hinted(errBad, tryReverse))}
	faultLines := []string{"f:1: bad; use --format edges", "f:2: bad", "f:3: bad; use --reverse if it is backwards"}
	for name, c := range map[string]struct {
		err  error
		code int
		want []string
	}{
		"alternatives": {
			atLine(1, hinted(errBad, tryEdges, tryReverse)), ExitUsage,
			[]string{"f:1: bad; use --format edges, or --reverse if it is backwards"},
		},
		"faults": {faults, ExitUsage, faultLines},
		"faults in a join": {
			errors.Join(faults, hinted(io.EOF, tryEdges)), ExitUsage,
			append(faultLines, "EOF; use --format edges"),
		},
		"a hint about a list": {
			hinted(errors.Join(errBad, io.EOF), tryEdges), ExitDatabase,
			[]string{"bad", "EOF; use --format edges"},
		},
		"nested and repeated hints": {
			hinted(fmt.Errorf("in f: %w", hinted(errBad, tryEdges)), tryEdges, tryReverse), ExitDatabase,
			[]string{"in f: bad; use --format edges, or --reverse if it is backwards"},
		},
		"two classes and a line break are one fault": {
			fmt.Errorf("%w a\nb: %w", db.ErrInvalid, hinted(errBad, tryEdges)), ExitUsage,
			[]string{db.ErrInvalid.Error() + ` a\nb: bad; use --format edges`},
		},
		"an option that only append takes": {
			hinted(errBad, source.Hint{Option: "Prefix", When: "for others"}), ExitDatabase,
			[]string{"bad; use 'lcadb append --prefix' for others"},
		},
		"damage has only its own advice": {
			&DamageError{Err: fmt.Errorf("%w%w", db.ErrCorrupt, db.ErrInvalid), Advice: "rebuild"}, ExitDatabase,
			[]string{db.ErrCorrupt.Error() + db.ErrInvalid.Error() + "; rebuild"},
		},
	} {
		code, _, got := runOne(t, failing(c.err), "")
		want := "lcadb: " + strings.Join(c.want, "\nlcadb: ") + "\n"
		if code != c.code || got != want {
			t.Errorf("%s: exit %d with\n%swant exit %d with\n%s", name, code, got, c.code, want)
		}
	}
}

func TestHintNamesFromWhereFormatIsTheOutput(t *testing.T) {
	command := failing(hinted(errBad, tryEdges))
	command.Flags = new(SourceFlags).AddWithFrom
	if _, _, got := runOne(t, command, ""); got != "lcadb: bad; use --from edges\n" {
		t.Errorf("got %q", got)
	}
}

func TestWarningHasAdvice(t *testing.T) {
	command := Command{Flags: new(SourceFlags).Add, Run: func(a *App, _ []string) error {
		a.Warn(atLine(4, hinted(errBad, tryEdges)))
		return nil
	}}
	code, _, got := runOne(t, command, "")
	if code != ExitDone || got != "lcadb: warning: f:4: bad; use --format edges\n" {
		t.Errorf("exit %d with %q", code, got)
	}
}

// writeEdges returns the path of a source with the edges a-b and a-c.
func writeEdges(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "g.edges")
	if err := os.WriteFile(path, []byte("parent child\na b\na c\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestBadLineOfABatchHasAdviceAndNoHalfAnswer(t *testing.T) {
	question := Question{Names: Exactly(1), Batch: true, Answer: func(c *Call, _ []query.ID) error {
		c.Out.Text("half", "an answer")
		return Usagef("%w", hinted(errBad, tryEdges))
	}}
	code, answers, messages := runOne(t, question, "a\n", "--stdin", "--json", writeEdges(t))
	if code != ExitUsage || answers != `{"error":"bad; use --format edges","line":1}`+"\n" ||
		messages != "lcadb: stdin: line 1: bad; use --format edges\n" {
		t.Errorf("exit %d with %q and %q", code, answers, messages)
	}
}
