package ask

import (
	"errors"
	"strings"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// readSet appends to set the vertex of each line of the file. Unknown names are skipped and
// counted if skipUnknown is set. Otherwise it reports the first few, and fails.
func readSet(c *frame.Call, file frame.SetFlag, set []query.ID, skipUnknown bool) ([]query.ID, error) {
	const mostReported = 10
	refused := 0
	resolve := c.View.Resolve
	if skipUnknown {
		resolve = c.View.TryResolve
	}
	err := file.EachLine(c.App, func(line frame.SetLine) error {
		name := strings.TrimSpace(line.Text)
		id, err := c.View.Lookup(line.Text)
		if err != nil {
			id, err = resolve(name)
		}
		switch {
		case err == nil && id == query.None:
			c.Skip(name)
		case err == nil:
			set = append(set, id)
		case errors.Is(err, query.ErrUnknownVertex):
			c.Log.Printf("lcadb: %s: line %d: %v", line.File, line.Number, err)
			refused++
			if refused == mostReported {
				return frame.ErrReported
			}
		default:
			return err
		}
		return nil
	})
	if err == nil && refused > 0 {
		return nil, frame.ErrReported
	}
	return set, err
}
