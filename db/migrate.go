package db

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/migrate"
)

// MigrateOptions say how to migrate. Nil means the defaults.
type MigrateOptions struct {
	// DryRun plans the steps and writes nothing.
	DryRun bool
	// Rewrite writes the file afresh from its graph of record, even if its
	// format is current.
	Rewrite bool
	// Wait is how long to queue for the write lock, as in [Options].
	Wait time.Duration
}

// A Migration is what [Migrate] did, or would do.
type Migration struct {
	// From and To are the format versions before and after.
	From, To int
	// Steps is in the order of running, and empty if there is nothing to do.
	Steps []migrate.Step
}

// errCurrent ends a migration that another process has just made.
var errCurrent = errors.New("the format is current")

// Migrate brings the file at path to the format that this release writes, and
// keeps its graph, generation, settings and log. A file that is current is left
// alone. So is one of a later release, for which Migrate returns [ErrNewerFormat].
//
// The steps write a new file, which is verified and then renamed into place, so
// a failure leaves the old one as it was. That costs about as much as a build.
// Readers stay on the old file. If a writer has it open, Migrate returns
// [ErrLocked].
func Migrate(ctx context.Context, path string, opts *MigrateOptions) (Migration, error) {
	if opts == nil {
		opts = new(MigrateOptions)
	}
	m := Migration{To: migrate.Current}
	plan := func(r *layout.Reader) (err error) {
		if err := r.Tx().Writable(); err != nil {
			return err
		}
		m.From = r.Tx().Version()
		m.Steps, err = migrate.Plan(r.Tx(), opts.Rewrite)
		return err
	}
	if err := readFileWaiting(ctx, path, opts.Wait, plan); err != nil {
		return Migration{}, err
	}
	if opts.DryRun || len(m.Steps) == 0 {
		return m, nil
	}
	_, err := replaceFile(ctx, path, opts.Wait, func(out *boltfile.Replacement) error {
		return readFile(path, func(r *layout.Reader) error {
			// Another file may have taken the path before it was locked.
			if err := plan(r); err != nil {
				return err
			}
			if len(m.Steps) == 0 {
				return errCurrent
			}
			if err := migrate.Run(ctx, path, r.Tx(), out, opts.Rewrite); err != nil {
				return err
			}
			return verifyMigrated(ctx, path, r, out)
		})
	})
	if err != nil && !errors.Is(err, errCurrent) {
		return Migration{}, err
	}
	return m, nil
}

// verifyMigrated makes sure that a replacement is sound and holds what old does.
func verifyMigrated(ctx context.Context, path string, old *layout.Reader, out *boltfile.Replacement) error {
	return readReplacement(out, func(r *layout.Reader) error {
		if err := verifyChecksums(ctx, r); err != nil {
			return err
		}
		if r.Totals != old.Totals || r.Identity != old.Identity {
			return boltfile.WithPath(path, fmt.Errorf("%w: its records do not migrate to the digest and settings that it declares", ErrCorrupt))
		}
		return ctx.Err()
	})
}
