package ask

import (
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// AheadBehind declares "lcadb ahead-behind".
func AheadBehind() frame.Declaration {
	return frame.Question{
		Help: frame.Help{
			Args:  "DB A B",
			Short: "Count the ancestors that only A has, and those that only B has",
			Long: `Every vertex is its own ancestor, so the counts are those of
git rev-list --left-right --count A...B. DB may also be a source.`,
			Example: `lcadb ahead-behind history.lcadb topic main
lcadb ahead-behind --stdin history.lcadb < pairs.tsv`,
		},
		Names: frame.Exactly(2),
		Batch: true,
		Answer: func(c *frame.Call, ids []query.ID) error {
			ahead, behind, err := c.View.AheadBehind(ids[0], ids[1])
			if err != nil {
				return err
			}
			c.Out.Integer("ahead", int64(ahead))
			c.Out.Integer("behind", int64(behind))
			return nil
		},
	}
}
