package manage

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/db"
)

const rebuildAdvice = "restore a snapshot with 'lcadb restore', or build it from its sources with 'lcadb build'"

// Check declares "lcadb check".
func Check() frame.Declaration {
	return frame.Command{
		Help: frame.Help{
			Args:  "DB",
			Short: "Examine a database for damage",
			Long: `It walks the pages, verifies every checksum, and compares the graph of record
with its digest and each derived section with the graph. That takes about
as long as a build. Each fault is a line: the section, then what is wrong. The
exit code is 3 if there is any.`,
			Example: `lcadb check history.lcadb
lcadb check history.lcadb || lcadb repair history.lcadb`,
		},
		Args: frame.Exactly(1),
		Run:  func(a *frame.App, args []string) error { return check(a, args[0]) },
	}
}

func check(a *frame.App, path string) error {
	report, err := db.Check(a.Ctx, path)
	if err := printReport(a, path, &report, err); err != nil {
		return err
	}
	switch {
	case err == nil && !a.Out.JSON:
		a.Out.Text("done", fmt.Sprintf("%s is sound at generation %d", path, report.Generation))
	case err != nil && report.Repairable:
		return &frame.DamageError{Err: err, Advice: "the graph of record is whole, so 'lcadb repair' can mend it"}
	case err != nil:
		return &frame.DamageError{Err: err, Advice: "it cannot be repaired, so " + rebuildAdvice}
	}
	return nil
}

// printReport prints the faults that a check or a repair found, and in JSON a
// last object with the rest of the report. If checkErr, the result of that work,
// is an error other than damage, it prints nothing and returns the error.
func printReport(a *frame.App, path string, report *db.Report, checkErr error) error {
	a.Log.ClearProgress()
	if errors.Is(checkErr, fs.ErrNotExist) {
		return frame.MissingDatabase(path)
	}
	if checkErr != nil && !errors.Is(checkErr, db.ErrCorrupt) {
		return checkErr
	}
	p := a.Out
	for _, d := range report.Damage {
		p.Text("section", d.Section)
		p.Text("detail", d.Detail)
		if err := p.EndRow(); err != nil {
			return err
		}
	}
	if p.JSON {
		printReportFields(p, report)
	} else if report.Omitted > 0 {
		p.Text("omitted", "and "+output.Count(report.Omitted, "more fault", "more faults"))
	}
	return p.EndRow()
}

func printReportFields(p *output.Printer, report *db.Report) {
	p.Boolean("sound", len(report.Damage) == 0)
	p.Integer("faults", int64(len(report.Damage)+report.Omitted))
	p.Integer("generation", int64(report.Generation))
	p.Boolean("commit_in_doubt", report.CommitInDoubt)
	p.Boolean("repairable", report.Repairable)
	p.Boolean("repaired", report.Repaired)
	p.Boolean("log_dropped", report.LogDropped)
	if report.Original == "" {
		p.Null("original")
	} else {
		p.Text("original", report.Original)
	}
}
