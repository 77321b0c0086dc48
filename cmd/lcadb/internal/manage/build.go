package manage

import (
	"errors"
	"io/fs"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
)

type buildFlags struct {
	source frame.SourceFlags
	index  frame.IndexFlags
	cycles frame.CyclePolicy
	force  bool
}

// Build declares "lcadb build".
func Build() frame.Declaration {
	var b buildFlags
	return frame.Command{
		Help: frame.Help{
			Args:  "DB SOURCE...",
			Short: "Build a database from files or a git repository",
			Long: `A source is a file, which may be compressed with gzip or zstd, the folder of a
git repository, or - for standard input. Several sources add up to one graph.
DB appears only when it is complete. The summary shows one edge: if that reads
backwards, build again with --reverse.`,
			Example: `lcadb build family.lcadb family.csv
lcadb build history.lcadb path/to/repository
git rev-list --parents --all | lcadb build --force history.lcadb -`,
		},
		Args:   frame.AtLeast(2),
		Writes: true,
		Flags: func(f *pflag.FlagSet) {
			f.BoolVar(&b.force, "force", false, "replace an existing database, atomically")
			b.source.Add(f)
			b.index.Add(f)
			b.cycles.Add(f, frame.CyclesUsage)
		},
		Run: b.run,
	}
}

func (b *buildFlags) run(a *frame.App, args []string) error {
	path := args[0]
	if path == "-" {
		return frame.Usagef("a database must be a file; the database comes first, then its sources")
	}
	sources, err := a.Sources(&b.source, args[1:])
	if err != nil {
		return err
	}
	opts := &db.BuildOptions{Index: b.index.Options(), Force: b.force}
	opts.Index.Condense = b.cycles == frame.CondenseCycles
	var info db.Info
	err = notingUpgrade(a, path, func() (err error) {
		opts.Wait = a.Wait()
		info, err = db.Build(a.Ctx, path, opts, sources...)
		return err
	})
	switch {
	case errors.Is(err, fs.ErrExist) && !frame.IsSource(path):
		return frame.Usagef("%s exists already; give --force to replace it", path)
	case errors.Is(err, fs.ErrExist), errors.Is(err, db.ErrNotDatabase):
		return frame.Usagef("%s exists already and is not a database; the database comes first, then its sources", path)
	case err != nil:
		return err
	}
	summarize(a, path, &info, sources, &b.source)
	if a.Out.JSON {
		printInfo(a.Out, &info)
	}
	return nil
}
