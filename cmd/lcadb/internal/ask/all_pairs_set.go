package ask

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// chooseVertices returns the distinct vertices among those named on the command
// line and in the file of --set. If neither was given it returns nil, which
// stands for every vertex. An empty file gives an empty set, which is not nil.
func chooseVertices(c *frame.Call, named []query.ID, file string) ([]query.ID, error) {
	if len(named) == 0 && file == "" {
		return nil, nil
	}
	set := append([]query.ID{}, named...)
	var err error
	if file == "-" {
		set, err = resolveLines(c, "stdin", c.Stdin(), set)
	} else if file != "" {
		set, err = resolveLines(c, file, c.Open(file), set)
	}
	if err != nil {
		return nil, err
	}
	slices.Sort(set)
	return slices.Compact(set), nil
}

// resolveLines appends to set a vertex for each line that is not blank. It stops
// after a few unknown names, since each takes a pass over the vertices.
func resolveLines(c *frame.Call, file string, r io.Reader, set []query.ID) ([]query.ID, error) {
	const mostReported = 10
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, frame.MaxLine)
	unknown := 0
	for line := 1; unknown < mostReported && lines.Scan(); line++ {
		name := lines.Text()
		if line == 1 {
			name = strings.TrimPrefix(name, "\ufeff")
		}
		trimmed := strings.TrimSpace(name)
		if trimmed == "" {
			continue
		}
		id, err := c.View.Lookup(name) // the name itself may begin or end with spaces
		if err != nil {
			id, err = c.View.Resolve(trimmed)
		}
		if errors.Is(err, query.ErrUnknownVertex) {
			unknown++
			c.Log.Printf("lcadb: %s: line %d: %v", file, line, err)
		} else if err != nil {
			return nil, err
		}
		set = append(set, id)
	}
	switch {
	case lines.Err() != nil:
		return nil, frame.Usagef("cannot read the names of --set: %w", lines.Err())
	case unknown > 0:
		return nil, frame.ErrReported
	default:
		return set, nil
	}
}
