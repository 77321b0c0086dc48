package manage

import (
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
)

// Unlink declares "lcadb unlink".
func Unlink() frame.Declaration {
	return frame.Command{
		Help: frame.Help{
			Args:  "DB PARENT CHILD",
			Short: "Remove the edge from a parent to a child",
			Long: `Both vertices stay. The names must be exact: an alias, a label or a shortened
hash will not do. If there is no such edge, the exit code is 2.`,
			Example: `lcadb unlink family.lcadb Maud Ada`,
		},
		Args:   frame.Exactly(3),
		Writes: true,
		Run: func(a *frame.App, args []string) error {
			return change(a, args[0], func(b *db.Batch) error {
				names, err := exactNames(b, args[1:])
				if err != nil {
					return err
				}
				return b.Unlink(names[0], names[1])
			})
		},
	}
}
