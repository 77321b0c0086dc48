package frame

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

// SelectionFlags go with an expression of sets.
type SelectionFlags struct {
	file        SetFlag
	skipUnknown bool
}

// Add defines the flags in f.
func (s *SelectionFlags) Add(f *pflag.FlagSet) {
	s.file.Add(f, "`FILE` of the names that input() stands for")
	f.BoolVar(&s.skipUnknown, "skip-unknown", false, "take an unknown name in the expression or in --set for nothing, and count it")
}

// Check refuses flags that do not fit a command on the graph at path. selecting says
// whether there is an expression.
func (s *SelectionFlags) Check(a *App, path string, selecting bool) error {
	if !selecting && (s.file != "" || s.skipUnknown) {
		return Usagef("--set and --skip-unknown need --select")
	}
	return s.file.Check(a, path)
}

// Select returns the vertices that an expression stands for. It reports a fault in
// the expression itself, with a caret at the place.
func (s *SelectionFlags) Select(a *App, v *query.View, expression string) (set query.Set, err error) {
	var opts query.SelectOptions
	if s.file != "" {
		opts.Input, err = s.readNames(a, v)
		if err != nil {
			return set, err
		}
	}
	var skipped []string
	if s.skipUnknown {
		opts.SkipUnknown = func(name string) { skipped = append(skipped, name) }
	}
	set, err = v.Select(expression, &opts)
	var fault *query.ExpressionError
	if errors.As(err, &fault) {
		s.report(a, fault)
		return set, ErrReported
	}
	if err == nil && len(skipped) > 0 {
		a.Log.Printf("skipped %s, such as %.200q", output.Count(len(skipped), "unknown name", "unknown names"), skipped[0])
	}
	return set, err
}

// readNames returns the lines of the file that are not blank. It is never nil.
func (s *SelectionFlags) readNames(a *App, v *query.View) ([]string, error) {
	names := []string{}
	err := s.file.EachLine(a, func(line SetLine) error {
		name := line.Text
		if _, err := v.Lookup(name); err != nil { // the name itself may begin or end with spaces
			name = strings.TrimSpace(name)
		}
		names = append(names, name)
		return nil
	})
	return names, err
}

// report writes the cause, and below it the expression around the place.
func (s *SelectionFlags) report(a *App, fault *query.ExpressionError) {
	const mostShown = 60 // characters on either side
	before := []rune(fault.Expression[:fault.Offset])
	after := fault.Expression[fault.Offset:]
	advice := ""
	if errors.As(fault, new(*query.UnknownError)) && strings.HasPrefix(after, "input(") {
		advice = "; --skip-unknown passes over such names"
	} else if s.file == "" && strings.HasPrefix(after, "input()") && !errors.Is(fault, query.ErrUnknownVertex) {
		advice = "; input() stands for the names in --set FILE"
	}
	a.Log.Printf("lcadb: %v%s", fault, advice)

	if len(before) > mostShown {
		before = append([]rune("..."), before[len(before)-mostShown:]...)
	}
	shown := fmt.Sprintf("%s%.*s", string(before), mostShown, after)
	a.Log.Printf("  %s", strings.Map(visible, shown))
	a.Log.Printf("  %*s^", columnsOf(before), "")
}

// visible turns a character that the log would escape into a space.
func visible(c rune) rune {
	if unicode.IsControl(c) || unicode.IsSpace(c) {
		return ' '
	}
	return c
}

// columnsOf estimates the width of a text on a terminal.
func columnsOf(text []rune) (n int) {
	for _, c := range text {
		if unicode.In(c, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul) {
			n += 2
		} else if !unicode.Is(unicode.Mn, c) {
			n++
		}
	}
	return n
}
