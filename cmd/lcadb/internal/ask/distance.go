package ask

import (
	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Distance declares "lcadb distance".
func Distance() frame.Declaration {
	var viaLCA bool
	return frame.Question{
		Help: frame.Help{
			Args:  "DB A B",
			Short: "Print the fewest edges from A up to a common ancestor and down to B",
			Long: `If the two have no common ancestor, nothing is printed and the exit code is 1.
DB may also be a source.`,
			Example: `lcadb distance family.lcadb Ada Ben
lcadb distance --via-lca --stdin terms.lcadb < pairs.tsv`,
		},
		Names: frame.Exactly(2),
		Batch: true,
		Flags: func(f *pflag.FlagSet) {
			f.BoolVar(&viaLCA, "via-lca", false, "go by way of an LCA, not of any common ancestor")
		},
		Answer: func(c *frame.Call, ids []query.ID) error {
			measure := (*query.View).Distance
			if viaLCA {
				measure = (*query.View).LCADistance
			}
			distance, err := measure(c.View, ids[0], ids[1])
			if err != nil {
				return err
			}
			if distance == query.Unrelated {
				c.Out.Null("distance")
				return frame.ErrNone
			}
			c.Out.Integer("distance", int64(distance))
			return nil
		},
	}
}
