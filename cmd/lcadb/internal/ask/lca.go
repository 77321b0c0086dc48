package ask

import (
	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// LCA declares "lcadb lca".
func LCA() frame.Declaration {
	var all, ofAny, down, skipUnknown bool
	return frame.Question{
		Help: frame.Help{
			Args:  "DB A...",
			Short: "Print the lowest common ancestor of one or more vertices",
			Long: `An LCA is a common ancestor with no other common ancestor below it. Of several,
the deepest is printed, and of those the first by name. If there is none,
nothing is printed and the exit code is 1. DB may also be a source.`,
			Example: `lcadb lca family.lcadb Ada Ben
lcadb lca --all history.lcadb main topic
lcadb lca --any history.lcadb topic main next
lcadb lca --down history.lcadb topic fix
lcadb lca --skip-unknown taxa.lcadb 9606 10090 999999
lcadb lca --stdin history.lcadb < pairs.tsv
lcadb lca flock.csv -- -107 -212`,
		},
		Names: frame.AtLeast(1),
		Batch: true,
		// Under --any, skipping A would put another in its role.
		MaySkip: func(i int) bool { return skipUnknown && (i > 0 || !ofAny) },
		Flags: func(f *pflag.FlagSet) {
			f.BoolVar(&all, "all", false, "print every LCA, deepest first")
			f.BoolVar(&ofAny, "any", false, "meet A with the ancestors of any of the rest, as git merge-base does")
			f.BoolVar(&down, "down", false, "print every common descendant that has no other above it")
			f.BoolVar(&skipUnknown, "skip-unknown", false, "leave out the names that no vertex has, and count them on standard error")
		},
		Exclusive: [][]string{{"any", "down"}},
		Answer: func(c *frame.Call, ids []query.ID) error {
			switch {
			case down:
				highest, err := c.View.HighestCommonDescendants(ids...)
				return printColumn(c, "descendants", highest, err)
			case ofAny:
				return printLCAsAny(c, ids, all)
			case all:
				lcas, err := c.View.LCAs(ids...)
				return printColumn(c, "lcas", lcas, err)
			}
			lca, err := c.View.LCAOf(ids...)
			return printLCA(c, lca, err)
		},
	}
}

func printLCAsAny(c *frame.Call, ids []query.ID, all bool) error {
	lcas, err := c.View.LCAsAny(ids[0], ids[1:]...)
	switch {
	case all:
		return printColumn(c, "lcas", lcas, err)
	case len(lcas) == 0:
		return printLCA(c, query.None, err)
	}
	return printLCA(c, lcas[0], err)
}

func printLCA(c *frame.Call, lca query.ID, err error) error {
	if err != nil {
		return err
	}
	c.Out.Name("lca", lca)
	return frame.NoneUnless(lca != query.None)
}
