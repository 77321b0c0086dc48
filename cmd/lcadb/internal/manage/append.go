package manage

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/db"
)

type appendFlags struct {
	source       frame.SourceFlags
	cycles       frame.CyclePolicy
	opts         db.AppendOptions
	sync, dryRun bool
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
taken, so a slow one holds up no other writer.

With --sync, DB becomes equal to a fresh build of the sources: whatever they no
longer give is removed, and only the difference is written.`,
			Example: `lcadb append family.lcadb births.csv
lcadb append --update family.lcadb corrections.csv
lcadb append --prune history.lcadb path/to/repository
lcadb append --sync --dry-run family.lcadb family.ged`,
		},
		Args:   frame.AtLeast(2),
		Writes: true,
		Flags: func(set *pflag.FlagSet) {
			set.BoolVar(&f.opts.Update, "update", false, "replace the parents and label of each vertex that a source defines")
			set.StringVar(&f.opts.Prefix, "prefix", "", "put `TEXT` before every name and alias of the sources")
			set.BoolVar(&f.opts.Prune, "prune", false, "drop the aliases that the source does not give, such as deleted branches")
			set.BoolVar(&f.sync, "sync", false, "also remove all that the sources do not give; with --prefix, only under it")
			set.BoolVar(&f.dryRun, "dry-run", false, "with --sync, list the vertices that would go, and write nothing")
			f.source.Add(set)
			f.cycles.Add(set, "fail unless DB was built with this setting, which appends keep")
		},
		Run: f.run,
	}
}

func (f *appendFlags) run(a *frame.App, args []string) error {
	switch {
	case f.sync && (f.opts.Update || f.opts.Prune):
		return frame.Usagef("--sync does all that --update and --prune do; give it without them")
	case f.dryRun && !f.sync:
		return frame.Usagef("--dry-run needs --sync")
	case f.opts.Prune && len(args) > 2:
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
	if f.sync {
		return f.runSync(a, path, sources)
	}
	return changeWith(a, path, func(d *db.DB, before *db.Info) error {
		if err := f.checkCycles(path, before); err != nil {
			return err
		}
		return f.appendAll(a, d, path, sources)
	})
}

// appendAll appends the sources in one batch. It then looks for faults only among the
// people read, so that the cost still follows what is added.
func (f *appendFlags) appendAll(a *frame.App, d *db.DB, path string, sources []*source.Source) error {
	var people []string
	err := d.UpdateContext(a.Ctx, func(b *db.Batch) error {
		for _, s := range sources {
			read := tally{prefix: f.opts.Prefix}
			opts := f.opts
			opts.Seen = func(e *source.Entry) {
				read.add(e)
				if e.Defines && s.Format().IsFamily() {
					people = append(people, strings.Clone(opts.Prefix+e.Name))
				}
			}
			if err := b.Append(s, &opts); err != nil {
				return err
			}
			read.show(a.Log, s)
		}
		return nil
	})
	if err == nil && people != nil {
		warnOfFaults(a, d, path, people)
	}
	return err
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

// A tally tells what was read from a source, so that a wrong format or direction
// shows at once.
type tally struct {
	prefix  string
	edges   int
	example string
}

func (t *tally) add(e *source.Entry) {
	t.edges += len(e.Parents)
	if t.example == "" && len(e.Parents) > 0 {
		t.example = fmt.Sprintf("; %s is a parent of %s", t.prefix+e.Parents[0].Parent, t.prefix+e.Name)
	}
}

func (t *tally) show(log *output.Logger, s *source.Source) {
	log.Printf("read %s as %s: %s%s", s.Name(), s.Format(), edges(t.edges), t.example)
}
