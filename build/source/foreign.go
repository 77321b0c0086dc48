package source

import (
	"fmt"

	"github.com/lcadb/lcadb/internal/support/lazy"
)

// foreignFormats have no reader. They are recognised because many of their
// files would otherwise pass for an edge list, and give a wrong graph.
var foreignFormats = []*format{
	{signature: beginsWith(`[\[\s]*(?:\{\s*"[^"]*"\s*:|\[\s*"[^"]*"\s*[,\]])`), read: refuse("JSON that is not one object to a line")},
	{signature: beginsWith(`<(?:\?xml|(?i:!doctype|html))`), read: refuse("XML or HTML")},
}

// beginsWith returns a test for a pattern below any blank lines and comments.
func beginsWith(signature string) func(head string) bool {
	const preamble = "^(?:\\s+|(?:[#!]|// |%[ %]|```).*\\n)*"
	pattern := lazy.Regexp(preamble + signature)
	return func(head string) bool { return pattern().MatchString(head) }
}

func refuse(what string) func(*reading) error {
	return func(*reading) error {
		return fmt.Errorf("this looks like %s, which is not among the formats %v; if it is one, say so with --format", what, Formats())
	}
}
