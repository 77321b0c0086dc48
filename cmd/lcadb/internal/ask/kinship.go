package ask

import (
	"errors"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Kinship declares "lcadb kinship".
func Kinship() frame.Declaration {
	return frame.Question{
		Help: frame.Help{
			Args:  "DB A B",
			Short: "Print the coefficient of kinship of A and B",
			Long: `It is the chance that an allele drawn from each is identical by descent: 0.125
for half siblings, and 0, with exit code 0, for the unrelated. An unknown parent
is an unrelated founder. Only birth parents count, and identical twins share one
genome. An ancestor with over two parents, or on a cycle, is refused.
DB may also be a source.`,
			Example: `lcadb kinship family.lcadb Ada Ben
lcadb kinship --stdin flock.lcadb < matings.tsv`,
		},
		Names: frame.Exactly(2),
		Batch: true,
		Answer: func(c *frame.Call, ids []query.ID) error {
			value, err := c.View.Kinship(ids[0], ids[1])
			if errors.Is(err, query.ErrNotPedigree) {
				return frame.Usagef("%w; 'lcadb lint' lists the faults of the tree", err)
			}
			if err != nil {
				return err
			}
			c.Out.Decimal("kinship", value)
			return nil
		},
	}
}
