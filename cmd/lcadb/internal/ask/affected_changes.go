package ask

import (
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// statusColumn begins a line of git diff --name-status.
var statusColumn = lazy.Regexp(`^[ACDMRTU]\d*\t`)

// readChanges returns the arguments, and then the lines of the file of --set that
// are not blank. A line may also end as on Windows, or as under git's -z.
func readChanges(c *frame.Call, file string) ([]string, error) {
	var in io.Reader
	switch {
	case file == "-":
		in = c.Stdin()
	case file != "":
		in = c.Open(file)
	case len(c.Args) == 0: // as from an empty $(git diff), or a pipe that nothing reads
		c.Log.Printf("no change was given; --set - reads them from standard input")
		return nil, nil
	default:
		return c.Args, nil
	}
	// PowerShell redirects in UTF-16, with a byte-order mark.
	text, err := io.ReadAll(transform.NewReader(in, unicode.BOMOverride(transform.Nop)))
	if err != nil {
		return nil, frame.Usagef("cannot read the changes of --set: %w", err)
	}

	changes := slices.Clone(c.Args)
	endsLine := func(r rune) bool { return r == '\n' || r == '\r' || r == 0 }
	for line := range strings.FieldsFuncSeq(string(text), endsLine) {
		if _, err := c.View.Lookup(line); err == nil { // a name may begin or end with spaces
			changes = append(changes, line)
			continue
		}
		if statusColumn().MatchString(line) {
			return nil, frame.Usagef("%.200q is a status and a path; give git diff --name-only, not --name-status", line)
		}
		line = strings.TrimSpace(line)
		if line != "" {
			changes = append(changes, line)
		}
	}
	return changes, nil
}
