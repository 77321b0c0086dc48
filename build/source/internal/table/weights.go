package table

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

// A WeightColumn checks the weights of one source against each other.
type WeightColumn struct {
	kind      weight.Kind
	firstLine int  // of the first weight, which sets the kind
	commas    bool // a weight has a comma that can only be a decimal one
	points    bool // a weight has a point with three digits after it
}

func hasDecimalComma(s string) bool {
	return strings.IndexByte(s, ',') >= 0 && commaNumber().MatchString(s)
}

// Learn notes what a weight shows about the decimal mark.
func (c *WeightColumn) Learn(s string) {
	if hasDecimalComma(s) && !groupedNumber().MatchString(s) {
		c.commas = true
	}
}

// Parse checks a weight and returns the text to store.
func (c *WeightColumn) Parse(s string, line int) (string, error) {
	c.Learn(s)
	if n := len(s) - len(".000"); n > 0 && s[n] == '.' && (c.commas || !c.points) && groupedNumber().MatchString(s) {
		c.points = true
	}
	if c.commas && c.points {
		return "", text.Errorf(line, "weight %.40q: with decimal commas in the column, the point in one like 1.234 may mark thousands; "+
			"use one decimal mark and no grouping", s)
	}
	if hasDecimalComma(s) {
		if !c.commas {
			return "", text.Errorf(line, "weight %q has two readings: write %s or %s",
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
		return "", text.Errorf(line, "weight %.40q is a %v, but the one on line %d is a %v", s, v.Kind(), c.firstLine, c.kind)
	}
	return s, nil
}

// SpacedDate returns the date that blanks have split into the fields from
// column on, such as "2024-01-31 12:00". It is empty if they are not one.
func (t *Table) SpacedDate(r Row, column int) string {
	if t.Separator != text.Blanks || column < 0 {
		return ""
	}
	s := strings.Join(r.Fields[column:], " ")
	// Otherwise the extra column of "2024-01-31 1200" would pass for a time.
	if shapeOf(s) != dateShape || shapeOf(r.Fields[column]) == dateShape && !strings.Contains(s, ":") {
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
	if IsInteger(s) {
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

// HasWeight reports whether all that follows two names is a weight, or nothing.
func (t *Table) HasWeight(r Row) bool {
	if len(r.Fields) > 3 {
		return t.SpacedDate(r, 2) != ""
	}
	return len(r.Fields) < 3 || shapeOf(r.Fields[2]) != wordShape
}

// NameShapes records the longest name of each shape, or 0 for none.
type NameShapes [shapeCount]int

// NameShapes returns the shapes of the names in the sample.
func (t *Table) NameShapes() NameShapes {
	var names NameShapes
	for _, r := range t.Sample {
		names.Add(r)
	}
	return names
}

// Add notes the two names of a row.
func (n *NameShapes) Add(r Row) {
	for _, name := range r.Fields[:min(2, len(r.Fields))] {
		s := shapeOf(name)
		n[s] = max(n[s], len(name))
	}
}

// Unlike reports whether a weight could not be one of the names: it has another
// shape, or is as long as a Unix time beside much shorter ids.
func (n *NameShapes) Unlike(w string) bool {
	const timeDigits = 9
	s := shapeOf(w)
	return n[s] == 0 || s == integerShape && len(w) >= timeDigits && len(w) > n[s]+2
}

// IsWord reports whether a field looks like neither a number nor a date.
func IsWord(s string) bool { return shapeOf(s) == wordShape }

// Begun reports whether the column has had a weight.
func (c *WeightColumn) Begun() bool { return c.firstLine > 0 }
