package manage

import (
	"slices"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
)

// Remove declares "lcadb remove".
func Remove() frame.Declaration {
	return frame.Command{
		Help: frame.Help{
			Args:  "DB NAME...",
			Short: "Remove vertices",
			Long: `Their children stay, and lose those parents. The names must be exact: an alias,
a label or a shortened hash will not do. If one is unknown, nothing is removed.`,
			Example: `lcadb remove family.lcadb Felix Nora`,
		},
		Args:   frame.AtLeast(2),
		Writes: true,
		Run: func(a *frame.App, args []string) error {
			return change(a, args[0], func(b *db.Batch) error {
				names, err := exactNames(b, args[1:])
				if err != nil {
					return err
				}
				slices.Sort(names)
				for _, name := range slices.Compact(names) { // a second removal would fail
					if err := b.Remove(name); err != nil {
						return err
					}
				}
				return nil
			})
		},
	}
}
