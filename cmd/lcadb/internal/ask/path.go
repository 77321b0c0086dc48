package ask

import (
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Path declares "lcadb path".
func Path() frame.Declaration {
	return frame.Question{
		Help: frame.Help{
			Args:  "DB A B",
			Short: "Print a shortest path down from A to B",
			Long: `Prints the vertices from A to B on one line. If A is no ancestor of B, nothing is
printed and the exit code is 1. DB may also be a source.`,
			Example: `lcadb path family.lcadb Greta Ada
lcadb path --stdin history.lcadb < pairs.tsv`,
		},
		Names: frame.Exactly(2),
		Batch: true,
		Answer: func(c *frame.Call, ids []query.ID) error {
			path, err := c.View.Path(ids[0], ids[1])
			if err != nil {
				return err
			}
			c.Out.Names("path", path)
			return frame.NoneUnless(path != nil)
		},
	}
}
