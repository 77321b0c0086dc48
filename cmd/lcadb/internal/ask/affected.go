package ask

import (
	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

type affectedFlags struct {
	set    string
	depth  int
	strict bool
}

// Affected declares "lcadb affected".
func Affected() frame.Declaration {
	var flags affectedFlags
	return frame.Question{
		Help: frame.Help{
			Args:  "DB [NAME...]",
			Short: "Print what changed and all that depends on it, in an order to build in",
			Long: `A word that is no vertex is a path from the root of the workspace. It means the
vertices whose path is the longest match or, in Bazel's graph, that source file.
A BUILD file means its package's targets. What matches nothing is skipped and
counted. The exit code is 0 even if nothing is affected. DB may also be a source.`,
			Example: `git diff --name-only main... | lcadb affected graph.json --set -
lcadb affected deps.lcadb lib/rpc.h --depth 1`,
		},
		Names:        frame.AtLeast(0),
		FreeText:     true,
		AllowsCycles: func() bool { return true },
		Flags: func(f *pflag.FlagSet) {
			f.StringVar(&flags.set, "set", "", "read more changes from `FILE`, one to a line; - is standard input")
			f.IntVar(&flags.depth, "depth", 0, "go at most `N` edges from a change; 0 prints only what changed")
			f.BoolVar(&flags.strict, "strict", false, "exit 2 if a change matches nothing")
		},
		CheckFlags: flags.check,
		Answer:     flags.answer,
	}
}

func (flags *affectedFlags) check(a *frame.App, f *pflag.FlagSet, path string) error {
	switch {
	case flags.depth < 0:
		return frame.Usagef("--depth cannot be negative; leave it out for no bound")
	case f.Changed("set") && flags.set == "":
		return frame.Usagef("--set needs a file, or - for standard input")
	case a.IsStdin(path) && a.IsStdin(flags.set):
		return frame.Usagef("standard input cannot hold both the graph and the changes of --set")
	}
	return nil
}

func (flags *affectedFlags) answer(c *frame.Call, _ []query.ID) error {
	changes, err := readChanges(c, flags.set)
	if err != nil {
		return err
	}
	depth := -1
	if c.Given("depth") {
		depth = flags.depth
	}
	affected, unmatched, err := c.View.Affected(changes, depth)
	if err != nil {
		return err
	}
	if err := flags.reportUnmatched(c, unmatched, len(changes)); err != nil {
		return err
	}
	for id, err := range affected.ParentsFirst() {
		if err != nil {
			return err
		}
		c.Out.Name("name", id)
		if err := c.Out.EndRow(); err != nil {
			return err
		}
	}
	return nil
}

func (flags *affectedFlags) reportUnmatched(c *frame.Call, unmatched []string, total int) error {
	if len(unmatched) == 0 {
		return nil
	}
	changes := output.Count(total, "change", "changes")
	if !flags.strict {
		c.Log.Printf("skipped %d of %s as matching nothing, such as %.200q", len(unmatched), changes, unmatched[0])
		return nil
	}
	const mostListed = 20
	for _, change := range unmatched[:min(len(unmatched), mostListed)] {
		c.Log.Printf("lcadb: %.200q is no vertex, and belongs to none", change)
	}
	return frame.Usagef("%d of %s matched nothing; leave out --strict to skip them", len(unmatched), changes)
}
