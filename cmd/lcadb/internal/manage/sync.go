package manage

import (
	"fmt"
	"strings"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/db"
)

// runSync carries out "lcadb append --sync".
func (f *appendFlags) runSync(a *frame.App, path string, sources []*source.Source) error {
	var report db.SyncReport
	syncTo := func(d *db.DB, before *db.Info) (err error) {
		if err := f.checkCycles(path, before); err != nil {
			return err
		}
		report, err = f.syncTo(a, d, sources)
		if err == nil && !f.dryRun && anyIsFamily(sources) {
			warnOfFaults(a, d, path, nil)
		}
		return err
	}
	var err error
	if f.dryRun {
		err = preview(a, path, syncTo)
	} else {
		err = changeWith(a, path, syncTo)
	}
	if err != nil {
		return err
	}
	return printSync(a, &report, f.dryRun)
}

// preview is changeWith for a dry run. It opens the database only for reading.
func preview(a *frame.App, path string, try func(d *db.DB, before *db.Info) error) error {
	return frame.WithReadOnly(path, func(d *db.DB) error {
		info, err := d.Info()
		if err != nil {
			return err
		}
		if err := try(d, &info); err != nil {
			return err
		}
		a.Log.Printf("%s is left as it is (--dry-run): %s", path, counts(&info))
		if a.Out.JSON {
			printInfo(a.Out, &info)
		}
		return nil
	})
}

// syncTo makes d equal to the sources, and tells what was read and what differed.
func (f *appendFlags) syncTo(a *frame.App, d *db.DB, sources []*source.Source) (db.SyncReport, error) {
	tallies := map[*source.Source]*tally{}
	for _, s := range sources {
		tallies[s] = &tally{prefix: f.opts.Prefix}
	}
	opts := &db.SyncOptions{Prefix: f.opts.Prefix, DryRun: f.dryRun}
	opts.Seen = func(s *source.Source, e *source.Entry) { tallies[s].add(e) }
	report, err := d.SyncTo(a.Ctx, opts, sources...)
	if err != nil {
		return report, err
	}
	for _, s := range sources {
		tallies[s].show(a.Log, s)
	}

	remove := "removed"
	add := "added"
	change := "changed"
	if f.dryRun {
		remove = "would remove"
		add = "add"
		change = "change"
	}
	a.Log.Printf("%s %s%s and %s; %s %s and %s; %s %s",
		remove, vertices(len(report.Removed)), someOf(report.Removed), edges(report.RemovedEdges),
		add, vertices(report.Added), edges(report.AddedEdges), change, vertices(report.Changed))
	return report, nil
}

func vertices(n int) string { return output.Count(n, "vertex", "vertices") }

func edges(n int) string { return output.Count(n, "edge", "edges") }

// someOf lists the first few names in brackets, or returns "" for none.
func someOf(names []string) string {
	const shown = 3
	switch {
	case len(names) == 0:
		return ""
	case len(names) > shown:
		return fmt.Sprintf(" (%s, ...)", strings.Join(names[:shown], ", "))
	default:
		return fmt.Sprintf(" (%s)", strings.Join(names, ", "))
	}
}

// printSync adds the report to the JSON. As text, a dry run lists what would go.
func printSync(a *frame.App, report *db.SyncReport, dryRun bool) error {
	p := a.Out
	if p.JSON {
		p.Group("sync", func() {
			p.Boolean("dry_run", dryRun)
			p.Texts("removed", report.Removed)
			p.Integer("added", int64(report.Added))
			p.Integer("changed", int64(report.Changed))
			p.Integer("removed_edges", int64(report.RemovedEdges))
			p.Integer("added_edges", int64(report.AddedEdges))
		})
		return nil
	}
	if !dryRun {
		return nil
	}
	for _, name := range report.Removed {
		p.Text("removed", name)
		if err := p.EndRow(); err != nil {
			return err
		}
	}
	return nil
}
