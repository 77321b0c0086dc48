package db

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db/internal/snapshot"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// RestoreOptions say how to restore. Nil means the defaults.
type RestoreOptions struct {
	// Force allows any file to be overwritten, even one that is damaged or no
	// database. Otherwise Restore returns fs.ErrExist for anything but an
	// untouched replica.
	Force bool
	// Trust lifts two bounds on what a small stream may cost. The tables and the
	// closure each get at most the larger of 256 MiB and 1 KiB a vertex, whatever
	// the settings allow; the settings are kept, and no answer changes. And a
	// stream that inflates to 32 MiB more than 1,000 times its size is refused
	// with ErrLimit.
	Trust bool
	// Wait is how long to queue for the write lock, as in [Options].
	Wait time.Duration
}

// Restore makes the database at path what a snapshot or a delta says, and
// describes it. The result is a replica, with the generation and the settings
// of the original.
//
// A full snapshot costs what a build does, and replaces the file. A delta costs
// what an update of the same changes does, and is added to the replica's change
// log. An empty delta leaves a replica alone. Either is verified before it shows,
// so one that is refused changes nothing. Shared handles then see the result, and
// other readers after [DB.Reload].
//
// Restore reads r to its end before it takes the write lock, so a slow stream
// holds nobody up. It returns [ErrLocked] if [RestoreOptions.Wait] passes first.
//
// The stream may come from anywhere: any damage to it gives [ErrCorruptSnapshot].
// A delta applies only to the generation and digest that it was made from.
// Otherwise, as when it was applied already, Restore returns [ErrWrongBase].
func Restore(ctx context.Context, path string, r io.Reader, opts *RestoreOptions) (Info, error) {
	if opts == nil {
		opts = new(RestoreOptions)
	}
	in, err := snapshot.NewReader(r)
	if err != nil {
		return Info{}, err
	}
	defer in.Close()
	in.Trusted = opts.Trust
	job := restorer{RestoreOptions: *opts, path: path, in: in}
	if in.Kind == snapshot.Full {
		return job.restoreFull(ctx)
	}
	return job.restoreDelta(ctx)
}

// A restorer brings one file to the state of one snapshot or delta.
type restorer struct {
	RestoreOptions
	path string
	in   *snapshot.Reader
}

func (rs *restorer) restoreFull(ctx context.Context) (Info, error) {
	var graph *draft.Draft
	read := func() (err error) {
		if graph == nil {
			graph, err = rs.in.ReadFull(ctx)
		}
		return err
	}
	// A stream that is about to be refused is not worth reading first.
	err := rs.mayOverwriteFile()
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		if err := read(); err != nil {
			return Info{}, err
		}
	}
	return replaceFile(ctx, rs.path, rs.Wait, func(out *boltfile.Replacement) error {
		// A file that cannot be read is not known to be a replica.
		if out.Replaces() && rs.mayOverwriteFile() != nil {
			return rs.notReplicaError()
		}
		if err := read(); err != nil {
			return err
		}
		graph.BudgetCap = rs.budgetCap(graph)
		return rs.rewrite(ctx, graph, out)
	})
}

func (rs *restorer) mayOverwriteFile() error {
	if rs.Force {
		return nil
	}
	return readFile(rs.path, rs.mayOverwrite)
}

func (rs *restorer) mayOverwrite(old *layout.Reader) error {
	if old.Replica || rs.Force {
		return nil
	}
	return rs.notReplicaError()
}

func (rs *restorer) notReplicaError() error {
	return fmt.Errorf("%s: %w, and is not an untouched replica", rs.path, fs.ErrExist)
}

// budgetCap returns the bound on indexes that RestoreOptions.Trust describes, or 0.
func (rs *restorer) budgetCap(d *draft.Draft) int64 {
	if rs.Trust {
		return 0
	}
	vertices := int64(d.Len()) // as counted, not as declared
	if base := d.Base(); base != nil {
		vertices += base.Vertices
	}
	return layout.DefaultClosureBudget(vertices)
}

// rewrite fills a replacement from a draft, and verifies it.
func (rs *restorer) rewrite(ctx context.Context, d *draft.Draft, out *boltfile.Replacement) error {
	if err := build.Rewrite(ctx, d, out); err != nil {
		return blameSnapshot(err)
	}
	return readReplacement(out, func(r *layout.Reader) error { return rs.verifyNewFile(ctx, r) })
}

func (rs *restorer) verifyNewFile(ctx context.Context, r *layout.Reader) error {
	if err := rs.in.Verify(r); err != nil {
		return err
	}
	return verifyChecksums(ctx, r)
}

// blameSnapshot reports a graph that cannot be stored as damage to the snapshot,
// since that was cut from a stored graph.
func blameSnapshot(err error) error {
	if errors.Is(err, ErrInvalid) || errors.Is(err, ErrCycle) || errors.Is(err, ErrLimit) {
		return snapshot.Damaged("no database holds its graph: %v", err)
	}
	return err
}
