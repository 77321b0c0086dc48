package ask

import (
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Inbreeding declares "lcadb inbreeding".
func Inbreeding() frame.Declaration {
	return frame.Question{
		Help: frame.Help{
			Args:  "DB [NAME...]",
			Short: "Print the coefficient of inbreeding of those named, or of everyone",
			Long: `A line is a name and the kinship of its parents, which is 0 if one is unknown.
Lines come deepest first, then by name. An ancestor with more than two parents,
or on a cycle, is refused. DB may also be a source.`,
			Example: `lcadb inbreeding studbook.csv
lcadb inbreeding family.lcadb Ada Ben`,
		},
		Names: frame.AtLeast(0),
		Answer: func(c *frame.Call, ids []query.ID) error {
			if len(ids) == 0 {
				ids = nil // everyone
			}
			return printEach(c.Out, c.View.Inbreedings(c.Ctx, ids), func(f query.Coefficient) {
				c.Out.Name("name", f.Vertex)
				c.Out.Decimal("inbreeding", f.Value)
			})
		},
	}
}
