package source

import (
	"errors"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/lazy"
	"github.com/lcadb/lcadb/internal/textfmt/weight"
)

var (
	commaNumber = lazy.Regexp(`^[-+]?\d*,\d+(?:[eE][-+]?\d+)?$`)
	// groupedNumber is a fraction in one country and thousands in another.
	groupedNumber = lazy.Regexp(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
)

// A weightColumn checks the weights of one source against each other.
type weightColumn struct {
	kind      weight.Kind
	firstLine int  // of the first weight, which sets the kind
	commas    bool // a weight has a comma that can only be a decimal one
	points    bool // a weight has a point with three digits after it
}

func hasDecimalComma(s string) bool {
	return strings.IndexByte(s, ',') >= 0 && commaNumber().MatchString(s)
}

// learn notes what a weight shows about the decimal mark.
func (c *weightColumn) learn(s string) {
	if hasDecimalComma(s) && !groupedNumber().MatchString(s) {
		c.commas = true
	}
}

// parse checks a weight and returns the text to store.
func (c *weightColumn) parse(s string, line int) (string, error) {
	c.learn(s)
	if n := len(s) - len(".000"); n > 0 && s[n] == '.' && (c.commas || !c.points) && groupedNumber().MatchString(s) {
		c.points = true
	}
	if c.commas && c.points {
		return "", errorAt(line, "weight %.40q: with decimal commas in the column, the point in one like 1.234 may mark thousands; "+
			"use one decimal mark and no grouping", s)
	}
	if hasDecimalComma(s) {
		if !c.commas {
			return "", errorAt(line, "weight %q has two readings: write %s or %s",
				s, strings.Replace(s, ",", ".", 1), strings.Replace(s, ",", "", 1))
		}
		s = strings.Replace(s, ",", ".", 1)
	}
	if err := index.CheckText("weight", s); err != nil {
		return "", &text.LineError{Line: line, Err: err}
	}
	v, err := weight.Parse(s)
	switch {
	case err != nil:
		return "", &text.LineError{Line: line, Err: err}
	case c.firstLine == 0:
		c.kind, c.firstLine = v.Kind(), line
	case v.Kind() != c.kind:
		return "", errorAt(line, "weight %.40q is a %v, but the one on line %d is a %v", s, v.Kind(), c.firstLine, c.kind)
	}
	return s, nil
}

// spacedDate returns the date that blanks have split into the fields from
// column on, such as "2024-01-31 12:00". It is empty if they are not one.
func (t *table) spacedDate(r row, column int) string {
	if t.Separator != text.Blanks || column < 0 {
		return ""
	}
	s := strings.Join(r.fields[column:], " ")
	// Otherwise the extra column of "2024-01-31 1200" would pass for a time.
	if shapeOf(s) != dateShape || shapeOf(r.fields[column]) == dateShape && !strings.Contains(s, ":") {
		return ""
	}
	return s
}

// A shape is what a field looks like.
type shape uint8

const (
	wordShape shape = iota
	integerShape
	fractionShape
	dateShape
	shapeCount
)

// shapeOf classes a field. A weight that is well formed but unusable, such as
// 01/02/2024, still has its shape, so that it is refused for its real fault.
func shapeOf(s string) shape {
	if isInteger(s) {
		return integerShape
	}
	if hasDecimalComma(s) {
		return fractionShape
	}
	if !strings.ContainsAny(s, "0123456789") {
		return wordShape
	}
	v, err := weight.Parse(s)
	switch {
	case errors.Is(err, weight.ErrSyntax):
		return wordShape
	case err != nil || v.Kind() == weight.Date:
		return dateShape
	}
	return fractionShape
}

func isInteger(s string) bool {
	s = strings.TrimPrefix(s, "-")
	return s != "" && strings.Trim(s, "0123456789") == ""
}

// hasWeight reports whether all that follows two names is a weight, or nothing.
func (t *table) hasWeight(r row) bool {
	if len(r.fields) > 3 {
		return t.spacedDate(r, 2) != ""
	}
	return len(r.fields) < 3 || shapeOf(r.fields[2]) != wordShape
}

// nameShapes records the longest name of each shape, or 0 for none.
type nameShapes [shapeCount]int

func (t *table) nameShapes() nameShapes {
	var names nameShapes
	for _, r := range t.sample {
		names.add(r)
	}
	return names
}

func (n *nameShapes) add(r row) {
	for _, name := range r.fields[:min(2, len(r.fields))] {
		s := shapeOf(name)
		n[s] = max(n[s], len(name))
	}
}

// unlike reports whether a weight could not be one of the names: it has another
// shape, or is as long as a Unix time beside much shorter ids.
func (n *nameShapes) unlike(w string) bool {
	const timeDigits = 9
	s := shapeOf(w)
	return n[s] == 0 || s == integerShape && len(w) >= timeDigits && len(w) > n[s]+2
}

// thirdColumnIsWeights reports whether it holds weights that do not look like
// the names.
func (t *table) thirdColumnIsWeights() bool {
	if !t.every(t.hasWeight) {
		return false
	}
	names := t.nameShapes()
	return !t.every(func(r row) bool { return len(r.fields) < 3 || len(r.fields) == 3 && !names.unlike(r.fields[2]) })
}
