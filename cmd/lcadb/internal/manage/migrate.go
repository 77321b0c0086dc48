package manage

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/migrate"
)

// Migrate declares "lcadb migrate".
func Migrate() frame.Declaration {
	var opts db.MigrateOptions
	return frame.Command{
		Help: frame.Help{
			Args:  "DB",
			Short: "Bring a database to the format of this release",
			Long: `Writes a new file, verifies it and renames it into place. No answer changes. A
file that is current is left alone, and one of a later release is refused.`,
			Example: `lcadb migrate --dry-run history.lcadb
lcadb migrate history.lcadb`,
		},
		Args:   frame.Exactly(1),
		Writes: true,
		Flags: func(f *pflag.FlagSet) {
			f.BoolVar(&opts.DryRun, "dry-run", false, "say what would be done, and write nothing")
			f.BoolVar(&opts.Rewrite, "rewrite", false, "rewrite from the graph of record even if the format is current")
		},
		Run: func(a *frame.App, args []string) error { return runMigration(a, args[0], &opts) },
	}
}

func runMigration(a *frame.App, path string, opts *db.MigrateOptions) error {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return frame.MissingDatabase(path)
	}
	opts.Wait = a.Wait()
	m, err := db.Migrate(a.Ctx, path, opts)
	if err != nil {
		return err
	}
	a.Log.ClearProgress()
	if !opts.DryRun {
		noteUpgrade(a, path, m.From, m.To)
	}
	if a.Out.JSON {
		printMigration(a.Out, m, opts.DryRun)
		return nil
	}
	if len(m.Steps) == 0 {
		a.Out.Text("done", fmt.Sprintf("%s has format %d, which is current; nothing to do", path, m.From))
		return nil
	}
	verb := "migrated"
	if opts.DryRun {
		verb = "would migrate"
	}
	for _, step := range m.Steps {
		a.Out.Text("done", fmt.Sprintf("%s %s from format %d to %d: %s", verb, path, step.From, step.To, step.Summary))
		if err := a.Out.EndRow(); err != nil {
			return err
		}
	}
	return nil
}

func printMigration(p *output.Printer, m db.Migration, dryRun bool) {
	p.Integer("from", int64(m.From))
	p.Integer("to", int64(m.To))
	p.Boolean("changed", len(m.Steps) > 0 && !dryRun)
	output.Objects(p, "steps", m.Steps, func(step migrate.Step) {
		p.Integer("from", int64(step.From))
		p.Integer("to", int64(step.To))
		p.Text("summary", step.Summary)
	})
}
