package ask

import (
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Independent declares "lcadb independent".
func Independent() frame.Declaration {
	return frame.Question{
		Help: frame.Help{
			Args:  "DB A...",
			Short: "Print those of the vertices that are not an ancestor of another",
			Long: `They are printed deepest first, then by name. A vertex that is given twice counts
once. DB may also be a source.`,
			Example: `lcadb independent history.lcadb main next topic`,
		},
		Names: frame.AtLeast(1),
		Answer: func(c *frame.Call, ids []query.ID) error {
			kept, err := c.View.Independent(ids...)
			return printColumn(c, "independent", kept, err)
		},
	}
}
