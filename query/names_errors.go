package query

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// ErrUnknownVertex is the class of every [UnknownError], [AmbiguousError] and
// [ReplacedError].
var ErrUnknownVertex = errors.New("unknown vertex")

// An UnknownError says that no vertex has a name.
type UnknownError struct {
	Name string
	// Near holds a few names, aliases or labels that are close to it. Only
	// Resolve looks for them, and only for the first failures in a view: three in
	// a large graph, and up to 300 in a small one. Past 300,000 vertices it finds
	// only what is one slip of the keyboard away.
	Near []string
}

// Error names the vertex and the near ones.
func (e *UnknownError) Error() string {
	s := fmt.Sprintf("unknown vertex %.200q", e.Name)
	if len(e.Near) > 0 {
		s += "; did you mean " + quoteAll(e.Near, " or ") + "?"
	}
	return s
}

// Unwrap returns [ErrUnknownVertex].
func (e *UnknownError) Unwrap() error { return ErrUnknownVertex }

// An AmbiguousError says that a label or a prefix fits several vertices.
type AmbiguousError struct {
	Text string
	// Candidates holds their names.
	Candidates []string
	// Years holds the [View.Years] of each, which tell namesakes apart.
	Years []string
}

// Error lists the first candidates.
func (e *AmbiguousError) Error() string {
	const shown = 20
	var first []string
	for i, name := range e.Candidates[:min(len(e.Candidates), shown)] {
		text := strconv.Quote(name)
		if i < len(e.Years) && e.Years[i] != "" {
			text += fmt.Sprintf(" (%.60s)", e.Years[i])
		}
		first = append(first, text)
	}
	s := fmt.Sprintf("%.200q is ambiguous: it could be %s", e.Text, strings.Join(first, ", "))
	if more := len(e.Candidates) - shown; more > 0 {
		s += fmt.Sprintf(" or %d more", more)
	}
	return s
}

// Unwrap returns [ErrUnknownVertex].
func (e *AmbiguousError) Unwrap() error { return ErrUnknownVertex }

// A ReplacedError says that a vertex is obsolete: it has replacements, and no
// edges.
type ReplacedError struct {
	Name string
	// ReplacedBy holds the names of the replacements, which the graph may lack.
	ReplacedBy []string
}

// Error names the vertex and what replaces it.
func (e *ReplacedError) Error() string {
	return fmt.Sprintf("%.200q is obsolete: it is replaced by %.2000s", e.Name, quoteAll(e.ReplacedBy, " and "))
}

// Unwrap returns [ErrUnknownVertex].
func (e *ReplacedError) Unwrap() error { return ErrUnknownVertex }

func quoteAll(texts []string, separator string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = strconv.Quote(text)
	}
	return strings.Join(quoted, separator)
}
