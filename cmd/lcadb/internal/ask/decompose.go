package ask

import (
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/query"
)

// Decompose declares "lcadb decompose".
func Decompose() frame.Declaration {
	var (
		chains       frame.ChainLimit
		order, edges bool
	)
	return frame.Question{
		Help: frame.Help{
			Args:  "DB",
			Short: "Split the graph into chains and antichains",
			Long: `Prints a line for each part: chain or antichain, then its names from the top.
In a chain each vertex is an ancestor of the next, and in an antichain none is an
ancestor of another. With --chains N, n vertices fall into at most N chains and
2n/N antichains. DB may also be a source.`,
			Example: `lcadb decompose family.lcadb
lcadb decompose --chains 4 --order family.lcadb
lcadb decompose --edges history.lcadb`,
		},
		Names: frame.Exactly(0),
		Flags: func(f *pflag.FlagSet) {
			f.Var(&chains, "chains", "most chains; 0 gives the levels (default chosen to give few parts)")
			f.BoolVar(&order, "order", false, "print the compact topological order, a name a line")
			f.BoolVar(&edges, "edges", false, "go by edges, not ancestry: a chain is a path, and no edge joins two of an antichain")
		},
		Answer: func(c *frame.Call, _ []query.ID) error {
			c.BeginLongWork()
			d, err := c.View.Decompose(c.Ctx, &query.DecomposeOptions{Chains: int(chains), Edges: edges})
			switch {
			case errors.Is(err, db.ErrLimit):
				return fmt.Errorf("%w; --edges decomposes a graph of any size", err)
			case err != nil:
				return err
			case order:
				c.Out.Column("order", d.Order)
				return nil
			}
			if err := printParts(c.Out, "chain", d.Chains); err != nil {
				return err
			}
			return printParts(c.Out, "antichain", d.Antichains)
		},
	}
}

func printParts(out *output.Printer, kind string, parts [][]query.ID) error {
	for _, part := range parts {
		out.Text("kind", kind)
		out.Names("vertices", part)
		if err := out.EndRow(); err != nil {
			return err
		}
	}
	return nil
}
