package ask

import (
	"errors"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

// Inbreeding declares "lcadb inbreeding".
func Inbreeding() frame.Declaration {
	var keepGoing bool
	return frame.Question{
		Help: frame.Help{
			Args:  "DB [NAME...]",
			Short: "Print the coefficient of inbreeding of those named, or of everyone",
			Long: `A line is a name and the kinship of its birth parents, which is 0 if one is
unknown. Lines come deepest first, then by name. An ancestor with more than two
birth parents, or on a cycle, is refused. DB may also be a source.`,
			Example: `lcadb inbreeding studbook.csv
lcadb inbreeding family.lcadb Ada Ben
lcadb inbreeding --keep-going family.ged`,
		},
		Names: frame.AtLeast(0),
		Flags: func(f *pflag.FlagSet) {
			f.BoolVar(&keepGoing, "keep-going", false, "print all who can be computed, and name the rest on standard error")
		},
		AllowsCycles: func() bool { return keepGoing },
		Answer: func(c *frame.Call, ids []query.ID) error {
			if len(ids) == 0 {
				ids = nil // everyone
			}
			refusal := printInbreeding(c, ids)
			if !errors.Is(refusal, query.ErrNotPedigree) {
				return refusal
			}
			split, err := c.View.SplitPedigree(ids)
			if err != nil {
				return err
			}
			offenders := output.Count(len(split.Offenders), "offender", "offenders")
			if !keepGoing {
				return frame.Usagef("%w (%s in all); 'lcadb lint' lists the faults, and --keep-going prints the %d of %d who can be computed",
					refusal, offenders, len(split.Sound), len(split.Sound)+len(split.Blocked))
			}
			c.Log.Printf("lcadb: warning: %s in the tree, which 'lcadb lint' describes; %d of %d cannot be computed:",
				offenders, len(split.Blocked), len(split.Sound)+len(split.Blocked))
			for _, id := range split.Blocked {
				c.Log.Printf("  %s", c.Out.VertexText(id, true))
			}
			return printInbreeding(c, split.Sound)
		},
	}
}

func printInbreeding(c *frame.Call, set []query.ID) error {
	return printEach(c.Out, c.View.Inbreedings(c.Ctx, set), func(f query.Coefficient) {
		c.Out.Name("name", f.Vertex)
		c.Out.Decimal("inbreeding", f.Value)
	})
}
