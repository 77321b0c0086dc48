// Package sourcecase tests a reader on a table of small texts, through package source.
package sourcecase

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/index"
)

// A Case is a text, and what reading it should give.
type Case struct {
	Name    string
	Text    string
	Options source.Options
	// Want lists the facts in any order, with commas between: "parent>child",
	// "parent>child:weight", "name=label", "name in path", or else a bare name.
	// A label that is the name less its version is left out.
	Want string
	// Warning and Error are parts of the message, which begins "line N: ".
	Warning, Error string
}

// File returns the text of a file.
func File(path string) string {
	text, err := os.ReadFile(path) //nolint:gosec // the test chooses the file
	if err != nil {
		panic(err)
	}
	return string(text)
}

// Run checks each case. The format must be detected, unless the options give it.
func Run(t *testing.T, format source.Format, cases []Case) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			var warnings string
			c.Options.Warn = func(err error) { warnings += message(err) }
			src := source.Stream("input", strings.NewReader(c.Text), &c.Options)
			got, err := facts(t, src)
			if src.Format() != format {
				t.Errorf("the format is %q", src.Format())
			}
			wantMessage(t, "error", message(err), c.Error)
			wantMessage(t, "warning", warnings, c.Warning)
			want := slices.Sorted(strings.SplitSeq(c.Want, ", "))
			if c.Error == "" && strings.Join(got, ", ") != strings.Join(want, ", ") {
				t.Errorf("got  %q\nwant %q", got, want)
			}
		})
	}
}

// Fuzz mutates the cases. Any text must give valid entries or an error with a
// place, and the same entries whether or not the format is given.
func Fuzz(f *testing.F, format source.Format, cases []Case) {
	f.Helper()
	for _, c := range cases {
		if len(c.Text) < 1<<14 {
			f.Add(c.Text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		given, err := facts(t, source.Stream("input", strings.NewReader(text), &source.Options{Format: format}))
		var placed *source.Error
		lines := 1 + strings.Count(text, "\n") + strings.Count(text, "\r")
		if err != nil && (!errors.As(err, &placed) || placed.Line > lines) {
			t.Errorf("the error has no place in the text: %v", err)
		}
		src := source.Stream("input", strings.NewReader(text), nil)
		detected, err := facts(t, src)
		if err == nil && src.Format() == format && !slices.Equal(detected, given) {
			t.Errorf("detected, it gives %q, and otherwise %q", detected, given)
		}
	})
}

func message(err error) string {
	var placed *source.Error
	if errors.As(err, &placed) {
		return fmt.Sprintf("line %d: %v", placed.Line, placed.Err)
	}
	if err != nil {
		return err.Error()
	}
	return ""
}

func wantMessage(t *testing.T, kind, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) || want == "" && got != "" {
		t.Errorf("the %s is %q, want %q", kind, got, want)
	}
}

// facts returns the sorted facts of a source, as Case.Want writes them.
func facts(t *testing.T, src *source.Source) ([]string, error) {
	t.Helper()
	var list, names []string
	mentioned := map[string]bool{}
	err := src.Read(t.Context(), func(e *source.Entry) error {
		if err := e.Check(); errors.Is(err, index.ErrInvalid) {
			t.Errorf("line %d: %v", e.Line, err)
		}
		before := len(list)
		for _, p := range e.Parents {
			list = append(list, strings.TrimSuffix(p.Parent+">"+e.Name+":"+p.Weight, ":"))
			mentioned[p.Parent] = true
		}
		if e.Label != "" && !strings.HasPrefix(e.Name+"@", e.Label+"@") {
			list = append(list, e.Name+"="+e.Label)
		}
		if path := e.Attribute("path"); path != "" {
			list = append(list, e.Name+" in "+path)
		}
		mentioned[e.Name] = mentioned[e.Name] || len(list) > before
		names = append(names, e.Name)
		return nil
	})
	list = append(list, slices.DeleteFunc(names, func(name string) bool { return mentioned[name] })...)
	slices.Sort(list)
	return slices.Compact(list), err
}
