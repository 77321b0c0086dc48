package ask

import (
	"iter"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Ancestors declares "lcadb ancestors".
func Ancestors() frame.Declaration {
	return relatives("ancestor", (*query.View).Ancestors, (*query.View).CountAncestors)
}

// Descendants declares "lcadb descendants".
func Descendants() frame.Declaration {
	return relatives("descendant", (*query.View).Descendants, (*query.View).CountDescendants)
}

// relatives declares either command. noun is what it calls one vertex of its answer.
func relatives(
	noun string,
	list func(*query.View, ...query.ID) iter.Seq2[query.ID, error],
	count func(*query.View, ...query.ID) (int, error),
) frame.Question {
	var onlyCount bool
	return frame.Question{
		Help: frame.Help{
			Args:  "DB A...",
			Short: "Print the proper " + noun + "s of any of the vertices",
			Long: `They are printed deepest first, then by name. A given vertex is printed only if
it is among the ` + noun + `s of another. If there are none the exit code is 1,
but --count prints 0 and exits 0. DB may also be a source.`,
			Example: "lcadb " + noun + "s family.lcadb Ada Maud\nlcadb " + noun + "s --count history.lcadb v1.0",
		},
		Names: frame.AtLeast(1),
		Flags: func(f *pflag.FlagSet) {
			f.BoolVar(&onlyCount, "count", false, "print only how many there are")
		},
		Answer: func(c *frame.Call, ids []query.ID) error {
			if !onlyCount {
				return printEach(c.Out, list(c.View, ids...), func(id query.ID) { c.Out.Name(noun, id) })
			}
			n, err := count(c.View, ids...)
			if err != nil {
				return err
			}
			c.Out.Integer("count", int64(n))
			return nil
		},
	}
}
