package source

import (
	"errors"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/index"
)

// depfileEdges returns the edges of a .d file, and checks each vertex's path.
func depfileEdges(t *testing.T, name, input string) (string, error) {
	t.Helper()
	var edges []string
	paths := map[string]string{}
	err := Stream(name, strings.NewReader(input), nil).Read(t.Context(), func(e *Entry) error {
		if path := e.Attribute("path"); path != "" {
			paths[e.Name] = path
		}
		for _, l := range e.Parents {
			edges = append(edges, l.Parent+">"+e.Name)
			if paths[l.Parent] != l.Parent || paths[e.Name] != e.Name {
				t.Errorf("%q: the edge from %q to %q has the paths %q", input, l.Parent, e.Name, paths)
			}
		}
		return nil
	})
	return strings.Join(edges, "|"), err
}

var depfiles = map[string]string{
	"app.o: app.c \\\n net.h base.h\n":                                                                 "app.c>app.o|net.h>app.o|base.h>app.o",
	"# made by cc\r\na.o : \\\r\n\ta.c \\ \r\n b.h\r\n":                                                "a.c>a.o|b.h>a.o",
	"a.o a.d: a.c b.h\n\nb.h:\nc.o:c.c b.h # note\n":                                                   "a.c>a.o|b.h>a.o|a.c>a.d|b.h>a.d|c.c>c.o|b.h>c.o",
	"a.o \\\n a.d: a.c\n":                                                                              "a.c>a.o|a.c>a.d",
	"a.o: ./src/a.c src/../b.h \\\n\nc.o: b.h\n":                                                       "src/a.c>a.o|b.h>a.o|b.h>c.o",
	`o\ t.o: a\ b.c d$$x.h h\#1.h c:o.h p%.h e=q.h`:                                                    "a b.c>o t.o|d$x.h>o t.o|h#1.h>o t.o|c:o.h>o t.o|p%.h>o t.o|e=q.h>o t.o",
	`C:\b\a.obj: C:\s\a.c c:/My\ Files/b.h D\:/e.h`:                                                    "C:/s/a.c>C:/b/a.obj|c:/My Files/b.h>C:/b/a.obj|D:/e.h>C:/b/a.obj",
	`a.obj: "C:\My Files\a.c" \\host\share\b.h`:                                                        "C:/My Files/a.c>a.obj|//host/share/b.h>a.obj",
	"app: app.c /usr/include/stdio.h\n":                                                                "app.c>app|/usr/include/stdio.h>app",
	"/t/debug/r: /src/main.rs\n\n# env-dep:X=1\n":                                                      "/src/main.rs>/t/debug/r",
	"f.o m.gcm: f.cc\nm.c++m: m.gcm\n.PHONY: m.c++m\nm.gcm:| f.o\nCXX_IMPORTS += x.c++m \\\n y.c++m\n": "f.cc>f.o|f.cc>m.gcm|m.gcm>m.c++m|f.o>m.gcm",
}

func TestDepfile(t *testing.T) {
	for input, want := range depfiles {
		if got, err := depfileEdges(t, "f", input); got != want || err != nil {
			t.Errorf("%q:\ngot  %q, %v\nwant %q", input, got, err, want)
		}
	}
}

func TestDepfileSpellingsAreAliases(t *testing.T) {
	checkDOT(t, []dotCase{{input: "a.o: ./a.c\n./a.c:\n", want: "a.c~./a.c|a.o|a.c>a.o"}})
}

func TestOtherColonsAreNoDepfile(t *testing.T) {
	for _, input := range []string{
		"app.o: app.c\n\tcc -c app.c\n", "CC = gcc\napp.o: app.c\n", "%.o: %.c\n", "app.o: $(SOURCES)\n", "app.o: app.c ; cc -c app.c\n",
		"name: app\nversion: 1.2.0\n", "server.host: example.com\nserver.port: 80\n", "source: main.c\noutput: main.o\n",
		"Package: libc6\nFilename: pool/libc6.deb\n", "files:\n  - a.c\n", "GO:1 GO:2\nGO:2 GO:3\n", "a.o:1 a.c:2\n", "//a:b.o //c:d.c\n",
		"a.c:12: warning: unused\n",
	} {
		s := Stream("f", strings.NewReader(input), nil)
		_ = s.Read(t.Context(), ignore) // it may be refused, or be another format
		if s.Format() == Depfile {
			t.Errorf("%q is taken for a .d file", input)
		}
	}
}

func TestDepfileFaults(t *testing.T) {
	for input, want := range map[string]string{
		"a.o: a.c\n\tcc -c a.c\n": "f:2: this is a recipe",
		"CC := gcc\n":             "f:1: this is an assignment",
		"a.o: a.c \\\n $(H)\n":    "f:2: this is a variable",
		"%.o: %.c\n":              "f:1: this is a pattern",
		"a.o: a.c\n b.h\n":        `f:2: "b.h" is not a rule`,
		"a.o: a.c \\\nb.o: b.c\n": "f:2: a rule has one colon",
		"a.o: a.c \\\n":           "cut short",
		"import std.stdio;\n":     "f:1: this is a statement",
		"# nothing\n":             "empty",
	} {
		if _, err := readString(t, "f", input, &Options{Format: Depfile}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", input, err, want)
		}
	}
	for _, input := range []string{numbered("t%d.o ", 2000) + ": " + numbered("p%d.c ", 3000), "a.o: a.c " + strings.Repeat("x", index.MaxName+1)} {
		if _, err := readString(t, "f", input, nil); !errors.Is(err, index.ErrLimit) {
			t.Errorf("%.40q: got %v", input, err)
		}
	}
}

func FuzzDepfile(f *testing.F) {
	var seeds []string
	for input := range depfiles {
		seeds = append(seeds, input)
	}
	fuzzStorable(f, Depfile, seeds...)
}
