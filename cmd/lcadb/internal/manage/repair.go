package manage

import (
	"fmt"
	"time"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
)

// Repair declares "lcadb repair".
func Repair() frame.Declaration {
	return frame.Command{
		Help: frame.Help{
			Args:  "DB",
			Short: "Rebuild a damaged database from its graph of record",
			Long: `A sound file is left alone. A damaged change log is dropped, and a damaged meta
page may cost the last commit: repair says so, and then keeps the old file as
DB.damaged. If the graph of record or the manifest is damaged, nothing changes
and the exit code is 3.`,
			Example: `lcadb repair history.lcadb`,
		},
		Args:   frame.Exactly(1),
		Writes: true,
		Run:    func(a *frame.App, args []string) error { return repair(a, args[0]) },
	}
}

func repair(a *frame.App, path string) error {
	var report db.Report
	err := notingUpgrade(a, path, func() error {
		return a.Queue(func(time.Duration) (err error) {
			report, err = db.Repair(a.Ctx, path)
			return err
		})
	})
	if err := printReport(a, path, &report, err); err != nil {
		return err
	}
	if err != nil {
		return &frame.DamageError{Err: err, Advice: rebuildAdvice}
	}
	if report.CommitInDoubt {
		a.Log.Printf("lcadb: the last commit may be lost: generation %d is recovered, and any change after it must be made again", report.Generation)
	}
	if report.LogDropped {
		a.Log.Printf("lcadb: the change log was damaged and is dropped, so replicas behind generation %d need a full snapshot", report.Generation)
	}
	if report.Original != "" {
		a.Log.Printf("lcadb: the damaged file is kept as %s", report.Original)
	}
	switch {
	case a.Out.JSON: // printReport has printed everything
	case report.Repaired:
		a.Out.Text("done", fmt.Sprintf("repaired %s at generation %d", path, report.Generation))
	default:
		a.Out.Text("done", path+" is sound, and was left alone")
	}
	return nil
}
