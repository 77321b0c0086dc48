// Package foreign refuses the texts that no reader is for, and says what they seem
// to be. Almost any text splits into rows and columns, so without it many would give
// a wrong graph.
//
// No refusal here suggests an option that would force such a reading.
package foreign

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// examined is how much of a text is searched for the marks of a kind.
const examined = 32 << 10

// A kind of file has marks by which it is known, and a remedy: how to get a file that
// can be read.
type kind struct {
	what, remedy string
	matches      func(head string) bool
}

// Refuse returns an error if a text opens as a kind that has no reader.
func Refuse(head string) error {
	head = head[:min(len(head), examined)]
	kinds := textKinds
	switch {
	case isJSON(head):
		kinds = jsonKinds
	case isXML(head):
		kinds = xmlKinds
	}
	i := slices.IndexFunc(kinds, func(k kind) bool { return k.matches(head) })
	if i < 0 {
		return nil
	}
	return text.Errorf(0, "this looks like %s, which lcadb does not read; %s", kinds[i].what, kinds[i].remedy)
}

// isJSON reports whether a text opens as a JSON object or array does.
var isJSON = text.BeginsWith(`(?:[\[\s]*(?:\{\s*"[^"]*"\s*:|\[\s*"[^"]*"\s*[,\]])|\[\s*(?:\[\s*)+-?\d|\[\s*\]\s*$|\[[ \t]*\n)`)

var isXML = text.BeginsWith(`<(?:\?xml|!--|(?i:!doctype|html)|[A-Za-z][\w:.-]*(?:\s+[\w:.-]+\s*=\s*["']|>\s*<[A-Za-z][^>\n]*(?:=|>[^<]*</)))`)

// has returns a test of whether a text holds all the given strings.
func has(marks ...string) func(string) bool {
	return func(head string) bool {
		return !slices.ContainsFunc(marks, func(mark string) bool { return !strings.Contains(head, mark) })
	}
}

// hasLine returns a test of whether some line begins with a pattern. Only a text that
// holds mark is searched, so that most pay for no pattern.
func hasLine(mark, pattern string) func(string) bool {
	compiled := lazy.Regexp(`(?m)^` + pattern)
	return func(head string) bool { return strings.Contains(head, mark) && compiled().MatchString(head) }
}

// either returns a test that passes if any of the given ones does.
func either(tests ...func(string) bool) func(string) bool {
	return func(head string) bool {
		return slices.ContainsFunc(tests, func(test func(string) bool) bool { return test(head) })
	}
}
