package manage

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/db"
)

type appendFlags struct {
	source frame.SourceFlags
	cycles frame.CyclePolicy
	opts   db.AppendOptions
}

// Append declares "lcadb append".
func Append() frame.Declaration {
	var f appendFlags
	return frame.Command{
		Help: frame.Help{
			Args:  "DB SOURCE...",
			Short: "Add vertices and edges to a database",
			Long: `What is stored already is skipped. Of a git repository only the new commits are
read, and the aliases of its branches move. All the sources are stored, or none
of them. DB must exist. A pipe is read to its end before the write lock is
taken, so a slow one holds up no other writer.`,
			Example: `lcadb append family.lcadb births.csv
lcadb append --update family.lcadb corrections.csv
lcadb append --prune history.lcadb path/to/repository`,
		},
		Args:   frame.AtLeast(2),
		Writes: true,
		Flags: func(set *pflag.FlagSet) {
			set.BoolVar(&f.opts.Update, "update", false, "replace the parents and label of each vertex that a source defines")
			set.StringVar(&f.opts.Prefix, "prefix", "", "put `TEXT` before every name and alias of the sources")
			set.BoolVar(&f.opts.Prune, "prune", false, "drop the aliases that the source does not give, such as deleted branches")
			f.source.Add(set)
			f.cycles.Add(set, "fail unless DB was built with this setting, which appends keep")
		},
		Run: f.run,
	}
}

func (f *appendFlags) run(a *frame.App, args []string) error {
	if f.opts.Prune && len(args) > 2 {
		return frame.Usagef("--prune takes one source, since each would drop the aliases of the others")
	}
	path := args[0]
	if err := frame.CheckSources(args[1:]); err != nil {
		return err
	}
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return frame.MissingDatabase(path) // without waiting for the end of a pipe
	}
	sources, err := a.SpooledSources(&f.source, args[1:])
	if err != nil {
		return err
	}
	return change(a, path, func(b *db.Batch, before *db.Info) error {
		if err := f.checkCycles(path, before); err != nil {
			return err
		}
		for _, s := range sources {
			if err := appendSource(a.Log, b, s, f.opts); err != nil {
				return err
			}
		}
		return nil
	})
}

// checkCycles refuses a --cycles that the database was not built with.
func (f *appendFlags) checkCycles(path string, info *db.Info) error {
	stored := frame.RejectCycles
	if info.Index.Condense {
		stored = frame.CondenseCycles
	}
	if f.cycles == "" || f.cycles == stored {
		return nil
	}
	return frame.Usagef("%s was built with --cycles %s, which appends keep; to change that, use 'lcadb build --force --cycles %s'",
		path, stored, f.cycles)
}

// appendSource appends a source and tells what was read, so that a wrong
// format or direction shows at once.
func appendSource(log *output.Logger, b *db.Batch, s *source.Source, opts db.AppendOptions) error {
	edges := 0
	example := ""
	opts.Seen = func(e *source.Entry) {
		edges += len(e.Parents)
		if example == "" && len(e.Parents) > 0 {
			example = fmt.Sprintf("; %s is a parent of %s", opts.Prefix+e.Parents[0].Parent, opts.Prefix+e.Name)
		}
	}
	if err := b.Append(s, &opts); err != nil {
		return err
	}
	log.Printf("read %s as %s: %s%s", s.Name(), s.Format(), output.Count(edges, "edge", "edges"), example)
	return nil
}
