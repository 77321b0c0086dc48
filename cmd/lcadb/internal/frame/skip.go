package frame

import (
	"errors"
	"strings"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

// skippedNames counts the names that a command has left out.
type skippedNames struct {
	count int
	first string
}

// IsUnknown reports whether err says that no vertex has a name. An ambiguous or
// obsolete name does mean something, so leaving it out would give a wrong answer.
func IsUnknown(err error) bool { return errors.As(err, new(*query.UnknownError)) }

// Skip counts a name that stands for no vertex and is left out. When the command
// ends, the frame gives the count on standard error.
func (c *Call) Skip(name string) {
	if c.skipped.count == 0 {
		c.skipped.first = strings.Clone(name)
	}
	c.skipped.count++
}

func (c *Call) reportSkipped() {
	if c.skipped.count == 0 {
		return
	}
	which := ":"
	if c.skipped.count > 1 {
		which = ", of which the first is"
	}
	c.Log.Printf("lcadb: skipped %s%s %.200q", output.Count(c.skipped.count, "unknown name", "unknown names"), which, c.skipped.first)
}
