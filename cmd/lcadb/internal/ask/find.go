package ask

import (
	"strings"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Find declares "lcadb find".
func Find() frame.Declaration {
	return frame.Question{
		Help: frame.Help{
			Args:  "DB TEXT...",
			Short: "Print the vertices whose name, alias or label contains some words",
			Long: `Prints the name and the label of each, deepest first, then by name. Case, accents
and the order of the words are ignored. People are also found by their other
names and their years, which a terminal shows. If nothing matches the exit code
is 1. DB may also be a source.`,
			Example: `lcadb find family.ged lea muller
lcadb find family.ged tom yew 1801
lcadb find deps.dot "grpc server"`,
		},
		Names:    frame.AtLeast(1),
		FreeText: true,
		Answer:   printMatches,
	}
}

func printMatches(c *frame.Call, _ []query.ID) error {
	c.Out.Labels = false // they have a field of their own
	matches := c.View.Find(strings.Join(c.Args, " "))
	return printEach(c.Out, matches, c.Out.Person)
}
