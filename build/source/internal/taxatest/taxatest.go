// Package taxatest holds what the tests of the readers of taxonomies share.
package taxatest

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
)

// A Result is all that reading a source gave.
type Result struct {
	Format source.Format
	// Graph has the entries between bars, each as
	// "parent>name:weight (label) key=value =alias".
	Graph    string
	Parents  map[string][]string
	Warnings string
	Err      error
}

// Read reads the source that open makes with the options it is given.
func Read(ctx context.Context, format source.Format, open func(*source.Options) *source.Source) Result {
	r := Result{Parents: map[string][]string{}}
	src := open(&source.Options{Format: format, Warn: func(w error) { r.Warnings += w.Error() + "\n" }})
	var entries []string
	r.Err = src.Read(ctx, func(e *source.Entry) error {
		entries = append(entries, describe(e))
		parents := r.Parents[e.Name]
		for _, edge := range e.Parents {
			parents = append(parents, edge.Parent)
		}
		r.Parents[e.Name] = parents
		return nil
	})
	r.Format = src.Format()
	r.Graph = strings.Join(entries, " | ")
	return r
}

// Text reads an input named "f". An empty format is detected.
func Text(ctx context.Context, format source.Format, input string) Result {
	return Read(ctx, format, func(o *source.Options) *source.Source { return source.Stream("f", strings.NewReader(input), o) })
}

// File reads a file or a folder, whose format is detected.
func File(ctx context.Context, path string) Result {
	return Read(ctx, "", func(o *source.Options) *source.Source { return source.File(path, o) })
}

func describe(e *source.Entry) string {
	s := e.Name
	for _, edge := range e.Parents {
		s = strings.TrimSuffix(edge.Parent+">"+s+":"+edge.Weight, ":")
	}
	if e.Label != "" {
		s += " (" + e.Label + ")"
	}
	for _, a := range e.Attributes {
		s += fmt.Sprintf(" %s=%s", a.Key, a.Value)
	}
	for _, alias := range e.Aliases {
		s += " =" + alias
	}
	return s
}

// A Case is an input, with either its graph or a part of its error. Warning is a part
// of the warnings, or empty if there must be none.
type Case struct{ Input, Graph, Warning, Error string }

// Check reports how a result differs from what a case wants.
func (c Case) Check(t *testing.T, format source.Format, got Result) {
	t.Helper()
	switch {
	case got.Format != format:
		t.Errorf("%.200q: taken for %q: %v", c.Input, got.Format, got.Err)
	case c.Error != "":
		if got.Err == nil || !strings.Contains(got.Err.Error(), c.Error) {
			t.Errorf("%.200q: got the error %v, want %q", c.Input, got.Err, c.Error)
		}
	case got.Err != nil || got.Graph != c.Graph:
		t.Errorf("%.200q: %v\n got %s\nwant %s", c.Input, got.Err, got.Graph, c.Graph)
	case !strings.Contains(got.Warnings, c.Warning) || c.Warning == "" && got.Warnings != "":
		t.Errorf("%.200q: got the warnings %q, want %q", c.Input, got.Warnings, c.Warning)
	}
}

// Run checks cases that must be detected as a format, as they are and as Windows
// saves them.
func Run(t *testing.T, format source.Format, cases []Case) {
	t.Helper()
	for _, c := range cases {
		c.Check(t, format, Text(t.Context(), "", c.Input))
		c.Check(t, format, Text(t.Context(), "", "\ufeff"+strings.ReplaceAll(c.Input, "\n", "\r\n")))
	}
}

// Fuzz reads any input both as a format and by detection. If trees holds, whatever
// is read without an error must give no vertex two parents.
func Fuzz(f *testing.F, format source.Format, cases []Case, trees bool) {
	for _, c := range cases {
		f.Add(c.Input)
	}
	f.Fuzz(func(t *testing.T, input string) {
		got := Text(t.Context(), format, input)
		if detected := Text(t.Context(), "", input); detected.Format == format && detected.Graph != got.Graph {
			t.Fatalf("detected: %s\n   given: %s", detected.Graph, got.Graph)
		}
		for name, parents := range got.Parents {
			if name == "" || trees && got.Err == nil && len(parents) > 1 {
				t.Fatalf("%q has the parents %q", name, parents)
			}
		}
	})
}
