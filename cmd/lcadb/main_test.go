package main

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
)

// lcadb runs a command line that must succeed, and returns what it printed.
func lcadb(tb testing.TB, stdin string, args ...string) string {
	tb.Helper()
	var stdout, stderr bytes.Buffer
	if code := run(args, strings.NewReader(stdin), &stdout, &stderr); code != frame.ExitDone {
		tb.Fatalf("lcadb %q: exit %d: %s", args, code, &stderr)
	}
	return stdout.String()
}

// writeGraph returns the paths of a file of edges and of its database.
func writeGraph(tb testing.TB, edges string) (text, stored string) {
	tb.Helper()
	dir := tb.TempDir()
	text = filepath.Join(dir, "g.edges")
	stored = filepath.Join(dir, "g.lcadb")
	if err := os.WriteFile(text, []byte(edges), 0o600); err != nil {
		tb.Fatal(err)
	}
	lcadb(tb, "", "build", stored, text)
	return text, stored
}

func allCommands() []frame.Entry {
	var all []frame.Entry
	for _, group := range commands {
		all = append(all, group.Commands...)
	}
	return all
}

func TestHelpListsCommandsInOrder(t *testing.T) {
	help := lcadb(t, "", "--help")
	var want []string
	for _, group := range commands {
		want = append(want, "\n"+group.Title+":")
		for _, entry := range group.Commands {
			want = append(want, "\n  "+entry.Name+" ")
		}
	}
	rest := help
	for _, line := range want {
		_, after, found := strings.Cut(rest, line)
		if !found || strings.Count(help, line) != 1 {
			t.Fatalf("%q is missing, repeated or out of order in:\n%s", line, help)
		}
		rest = after
	}
}

func TestOnlyTheNamedCommandIsBuilt(t *testing.T) {
	var built []string
	var entries []frame.Entry
	for _, entry := range allCommands() {
		entries = append(entries, frame.Entry{Name: entry.Name, Declare: func() frame.Declaration {
			built = append(built, entry.Name)
			return entry.Declare()
		}})
	}
	program := frame.Program{Groups: []frame.Group{{Commands: entries}}}
	program.Run([]string{"path", "--help"}, nil, io.Discard, io.Discard)
	if !slices.Equal(built, []string{"path"}) {
		t.Errorf("built %q", built)
	}
}

func TestVersionFromTheLinker(t *testing.T) {
	version = "v9.8.7"
	defer func() { version = "" }()
	if got := lcadb(t, "", "--version"); got != "lcadb version v9.8.7\n" {
		t.Errorf("got %q", got)
	}
}

// A hint names a field of one of these structs, and the advice turns that name
// into a flag. Append is the command that takes both.
func TestEveryOptionIsAFlag(t *testing.T) {
	help := lcadb(t, "", "append", "--help")
	_, flags, _ := strings.Cut(help, "\nFlags:\n")
	flags += lcadb(t, "", "help", "sources")
	wordStart := regexp.MustCompile(`\B[A-Z]`)
	for _, options := range []reflect.Type{reflect.TypeFor[source.Options](), reflect.TypeFor[db.AppendOptions]()} {
		for _, field := range reflect.VisibleFields(options) {
			if field.Type.Kind() == reflect.Func || !field.IsExported() {
				continue
			}
			flag := "--" + strings.ToLower(wordStart.ReplaceAllString(field.Name, "-$0"))
			if !strings.Contains(flags, "   "+flag+" ") {
				t.Errorf("%v.%s has no flag %s", options, field.Name, flag)
			}
		}
	}
}

func TestEveryCommandIsDocumented(t *testing.T) {
	manual, err := os.ReadFile("../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range allCommands() {
		name := entry.Name
		text := lcadb(t, "", name, "--help")
		_, examples, _ := strings.Cut(text, "\nExamples:\n")
		examples, _, _ = strings.Cut(examples, "\nFlags:\n")
		if !strings.Contains(examples, "lcadb "+name) {
			t.Errorf("the help of %s has no example:\n%s", name, text)
		}
		if !bytes.Contains(manual, []byte("`"+name+" ")) {
			t.Errorf("docs/commands.md does not list %s", name)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("disk full") }

func TestFailedOutput(t *testing.T) {
	_, path := writeGraph(t, "a b\na c\n")
	for _, args := range [][]string{{"lca", path, "b", "c"}, {"lca", "--stdin", path}, {"is-ancestor", "--json", path, "b", "c"}} {
		var stderr bytes.Buffer
		code := run(args, strings.NewReader("b c\n"), fullDisk{}, &stderr)
		if want := "lcadb: cannot print the answer: disk full\n"; code != frame.ExitDatabase || stderr.String() != want {
			t.Errorf("%q: exit %d, message %q", args, code, &stderr)
		}
	}
}
