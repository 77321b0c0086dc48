package query

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query/internal/expr"
	"github.com/lcadb/lcadb/query/internal/sets"
)

// SelectOptions give an expression the names that it does not spell out. Each is
// resolved as by [View.Resolve], and is never read as an expression.
type SelectOptions struct {
	// Input holds the names that input() stands for. If it is nil, input() is an
	// error; if it is not, so is an expression without input().
	Input []string
	// Values holds the names that each variable stands for: $base for Values["base"].
	Values map[string][]string
	// SkipUnknown, if set, hears of each name that no vertex has, which then stands
	// for nothing. An ambiguous or obsolete name is still an error.
	SkipUnknown func(name string)
}

// An ExpressionError is a fault at one place in the expression given to [View.Select].
type ExpressionError struct {
	Expression string
	// Offset is the number of bytes before the place.
	Offset int
	// Err is the cause. Its class is db.ErrInvalid, db.ErrLimit or [ErrUnknownVertex].
	Err error
}

// Error gives the place, counted in characters from 1, and the cause.
func (e *ExpressionError) Error() string {
	before := e.Expression[:min(max(e.Offset, 0), len(e.Expression))]
	return fmt.Sprintf("at character %d: %v", utf8.RuneCountInString(before)+1, e.Err)
}

// Unwrap returns the cause.
func (e *ExpressionError) Unwrap() error { return e.Err }

// Select returns the vertices that an expression stands for, such as
// "ancestors(main) - ancestors(v1.0)". docs/select.md describes the language, whose
// operations are the methods of [Set]. opts may be nil.
//
// A text that is exactly a name or an alias means that vertex, whatever marks it
// holds. A program should not splice its users' names into the text, but pass them:
//
//	v.Select("$base..$head", &query.SelectOptions{
//		Values: map[string][]string{"base": {base}, "head": {head}},
//	})
//
// No name can take the place of a variable, nor of input() when there is an Input.
//
// An expression has at most 65,536 bytes and 100 levels of parentheses. A fault in
// it, or in a name that it uses, is an [*ExpressionError].
func (v *View) Select(expression string, opts *SelectOptions) (Set, error) {
	s := &selection{view: v, text: expression, resolved: map[string]ID{}}
	if opts != nil {
		s.SelectOptions = *opts
	}
	var tree *expr.Node
	err := v.run(func() error {
		var fault *expr.Error
		tree, fault = expr.Parse(expression, s)
		if fault != nil {
			return &ExpressionError{Expression: expression, Offset: fault.Offset, Err: fault.Err}
		}
		return nil
	})
	if err != nil {
		return Set{}, err
	}
	set, err := s.evaluate(tree)
	if err == nil && s.Input != nil && !s.usedInput {
		return Set{}, s.locate(0, fmt.Errorf("%w expression: names were given for input(), which it does not use", index.ErrInvalid))
	}
	return set, err
}

// Aliases returns, in bytewise order, the aliases of a vertex that match a glob, as in
// [View.Named].
func (v *View) Aliases(id ID, glob string) ([]string, error) {
	g, err := sets.ParseGlob(glob)
	if err != nil {
		return nil, err
	}
	return answer(v, []ID{id}, func() []string {
		var rec index.Record
		v.r.Texts(pos(id), &rec)
		matching := slices.DeleteFunc(slices.Clone(rec.Aliases), func(alias string) bool { return !g.Match(alias) })
		slices.Sort(matching)
		return matching
	})
}

// A selection is one call of Select. It is the parser's expr.Scope.
type selection struct {
	SelectOptions
	view      *View
	text      string
	resolved  map[string]ID // None for a name that was skipped
	usedInput bool
}

func (s *selection) IsName(text string) bool {
	r := &s.view.r
	r.Stop.Poll()
	has := func(name string) bool { return r.Find(name) != noPos || r.FindAlias(name) != noPos }
	return (has(text) || has(norm.NFC.String(text))) && !s.holdsValues(text)
}

func (s *selection) IsLabel(text string) bool {
	return !s.holdsValues(text) && len(s.view.r.FindLabel(text)) > 0
}

func (s *selection) IsVariable(word string) bool {
	_, found := s.Values[word]
	return found
}

// holdsValues reports whether a text refers to names that the options give.
func (s *selection) holdsValues(text string) bool {
	for variable := range s.Values {
		if strings.Contains(text, "$"+variable) {
			return true
		}
	}
	return s.Input != nil && strings.Contains(text, "input()")
}

// locate gives a place to an error that is the expression's fault.
func (s *selection) locate(offset int, err error) error {
	if errors.Is(err, ErrUnknownVertex) || errors.Is(err, index.ErrInvalid) || errors.Is(err, index.ErrLimit) {
		return &ExpressionError{Expression: s.text, Offset: offset, Err: err}
	}
	return err
}
