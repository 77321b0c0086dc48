package ask

import (
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// IsAncestor declares "lcadb is-ancestor".
func IsAncestor() frame.Declaration {
	return frame.Question{
		Help: frame.Help{
			Args:  "DB A B",
			Short: "Tell by the exit code whether A is an ancestor of B",
			Long: `The exit code is 0 if it is and 1 if it is not. Every vertex is its own ancestor.
Only --stdin and --json print the answer, as true or false. DB may also be a
source.`,
			Example: `lcadb is-ancestor history.lcadb v1.0 main && echo merged
lcadb is-ancestor --stdin history.lcadb < pairs.tsv`,
		},
		Names: frame.Exactly(2),
		Batch: true,
		Answer: func(c *frame.Call, ids []query.ID) error {
			yes, err := c.View.IsAncestor(ids[0], ids[1])
			if err != nil {
				return err
			}
			if c.Out.Batch || c.Out.JSON {
				c.Out.Boolean("is_ancestor", yes)
			}
			return frame.NoneUnless(yes)
		},
	}
}
