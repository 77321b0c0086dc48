package db

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db/internal/callmark"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// A Report says what [Check] found, and what [Repair] did about it.
type Report struct {
	// Damage is empty for a sound file. It names every damaged section that
	// was found, with at most ten faults of each.
	Damage []Damage
	// Omitted counts the faults beyond those.
	Omitted int
	// Repairable says that there is damage, and that the manifest and the graph
	// of record are whole, so that Repair can mend it.
	Repairable bool
	// Generation is that of the commit examined, or 0 if none can be read.
	Generation uint64
	// CommitInDoubt says that a meta page is damaged, so that a later commit
	// than this one may be lost.
	CommitInDoubt bool

	// Repaired says that Repair has put a sound file in place.
	Repaired bool
	// LogDropped says that the new file lacks the change log, which was damaged.
	LogDropped bool
	// Original is where Repair has kept the damaged file, as it does whenever
	// something may be lost. Otherwise it is empty.
	Original string
}

// A Damage is one fault of a file.
type Damage struct {
	// Section is the name of a [Section], or else "meta", "pages", "freelist"
	// or "manifest".
	Section string
	// Detail says what is wrong, for people to read.
	Detail string
}

// faultsListed is the most faults of one section that a report lists.
const faultsListed = 10

// Check examines the last commit of a file, even one that [Open] refuses:
// its pages, every checksum, the graph of record against its digest, the log,
// and each derived section against the graph. It takes about the time and the
// memory of a build, and changes nothing.
//
// If there is damage, the report lists it and the error is [ErrCorrupt].
func Check(ctx context.Context, path string) (Report, error) {
	var report Report
	err := report.examineFile(ctx, path, func(*layout.Reader) error { return report.damageError(path) })
	return report, err
}

// Check is [Check] for the last committed state. It reads the file afresh, and
// holds up neither views nor updates.
func (d *DB) Check(ctx context.Context) (Report, error) {
	var report Report
	err := d.read(func(r *layout.Reader) error {
		return callmark.Run(d.mark, func() error {
			_, err := report.examine(ctx, r.Tx())
			return err
		})
	})
	if err == nil {
		err = report.damageError(d.path)
	}
	return report, err
}

// verifyChecksums checks the pages and every checksum, at about the speed of
// reading them. It returns the first fault.
func verifyChecksums(ctx context.Context, r *layout.Reader) error {
	var report Report
	if err := r.Tx().CheckPages(ctx, report.add); err != nil {
		return err
	}
	if err := r.VerifySums(ctx, report.addSection); err != nil || len(report.Damage) == 0 {
		return err
	}
	return fmt.Errorf("%w: %s", ErrCorrupt, report.Damage[0].Detail)
}

// examineFile examines a file, and calls then while it is still open. The reader
// is nil if there is no manifest to read.
func (rep *Report) examineFile(ctx context.Context, path string, then func(*layout.Reader) error) error {
	tx, err := boltfile.Salvage(ctx, path, rep.add)
	if err != nil {
		return err
	}
	if tx == nil {
		return then(nil)
	}
	defer tx.End()
	r, err := rep.examine(ctx, tx)
	if err != nil {
		return err
	}
	return then(r)
}

// examine fills the report, and returns a reader if the manifest allows one.
// Its error is never for damage.
func (rep *Report) examine(ctx context.Context, tx *boltfile.Tx) (*layout.Reader, error) {
	if err := progress.Report(ctx, "checking pages", 0, 0); err != nil {
		return nil, err
	}
	if err := tx.CheckPages(ctx, rep.add); err != nil {
		return nil, err
	}
	r, err := layout.NewReader(tx)
	if err != nil {
		rep.add(boltfile.ManifestPart, err)
		return nil, nil
	}
	rep.Generation = r.Generation
	if err := r.VerifySums(ctx, rep.addSection); err != nil {
		return nil, err
	}
	isDamaged := func(s layout.Section) bool { return rep.faults(string(s)) > 0 }
	if err := build.Verify(ctx, r, isDamaged, rep.addSection); err != nil {
		return nil, err
	}
	rep.Repairable = len(rep.Damage) > 0 && !isDamaged(layout.Graph)
	return r, nil
}

func (rep *Report) addSection(s layout.Section, damage error) { rep.add(string(s), damage) }

func (rep *Report) add(section string, damage error) {
	fault := Damage{Section: section, Detail: chunk.Detail(damage)}
	rep.CommitInDoubt = rep.CommitInDoubt || section == boltfile.MetaPart
	switch {
	case slices.Contains(rep.Damage, fault):
	case rep.faults(section) == faultsListed:
		rep.Omitted++
	default:
		rep.Damage = append(rep.Damage, fault)
	}
}

// faults counts the listed faults of a section.
func (rep *Report) faults(section string) (n int) {
	for _, d := range rep.Damage {
		if d.Section == section {
			n++
		}
	}
	return n
}

// damageError returns an error that names the damaged sections, if there are any.
func (rep *Report) damageError(path string) error {
	var sections []string
	for _, d := range rep.Damage {
		if !slices.Contains(sections, d.Section) {
			sections = append(sections, d.Section)
		}
	}
	if sections == nil {
		return nil
	}
	return boltfile.WithPath(path, fmt.Errorf("%w: damage in %s", ErrCorrupt, strings.Join(sections, ", ")))
}
