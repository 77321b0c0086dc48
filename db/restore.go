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
// of the original. It reads r once, to its end, and then costs what a build
// does, for a delta too. An empty delta leaves a replica alone.
//
// The new file is verified and then renamed into place, so a failure leaves
// the old one as it was. Readers stay on that until [DB.Reload]. If a writer
// has it open, Restore returns [ErrLocked].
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
	info, err := replaceFile(ctx, path, opts.Wait, func(out *boltfile.Replacement) error {
		job.out = out
		if in.Delta {
			return job.restoreDelta(ctx)
		}
		return job.restoreFull(ctx)
	})
	if errors.Is(err, errUpToDate) {
		return job.existing, nil
	}
	return info, err
}

// errUpToDate abandons a replacement that would equal the file it replaces.
var errUpToDate = errors.New("up to date")

// A restorer fills one replacement from one snapshot or delta.
type restorer struct {
	RestoreOptions
	path string
	in   *snapshot.Reader
	out  *boltfile.Replacement

	existing Info // describes the old file, after errUpToDate
}

func (rs *restorer) restoreFull(ctx context.Context) error {
	if rs.out.Replaces() && !rs.Force {
		// A file that cannot be read is not known to be a replica.
		if err := readFile(rs.path, rs.mayOverwrite); err != nil {
			return rs.notReplicaError()
		}
	}
	return rs.write(ctx, draft.New(layout.Identity{}))
}

func (rs *restorer) restoreDelta(ctx context.Context) error {
	if !rs.out.Replaces() {
		return fmt.Errorf("%w: it needs %v, and %s: %w; restore a full snapshot first", ErrWrongBase, rs.in.Base, rs.path, fs.ErrNotExist)
	}
	return readFile(rs.path, func(base *layout.Reader) error {
		if at := snapshot.StateOf(base); at != rs.in.Base {
			advice := "take a delta since that generation, or a full snapshot"
			if at == rs.in.State {
				advice = "it has been applied already"
			} else if at.Generation == rs.in.Base.Generation || !base.Replica {
				advice = "a full snapshot is required"
			}
			return fmt.Errorf("%w: it needs %v, and %s is at %v; %s", ErrWrongBase, rs.in.Base, rs.path, at, advice)
		}
		if err := rs.mayOverwrite(base); err != nil {
			return err
		}
		return rs.write(ctx, draft.Over(base))
	})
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

// write reads the body into d, and fills and verifies the replacement.
func (rs *restorer) write(ctx context.Context, d *draft.Draft) error {
	if err := rs.in.Fill(ctx, d); err != nil {
		return err
	}
	vertices := int(d.Len()) // as counted, not as declared
	if base := d.Base(); base != nil {
		if base.Identity == rs.identity() && rs.matchesHeader(base) {
			rs.existing = infoOf(base)
			return errUpToDate
		}
		vertices += int(base.Vertices)
	}
	d.Identity = rs.identity()
	d.Forget = true // a replica has no change log
	d.Settings = rs.boundedSettings(vertices)
	err := build.Rewrite(ctx, d, rs.out)
	if errors.Is(err, ErrInvalid) || errors.Is(err, ErrCycle) || errors.Is(err, ErrLimit) {
		return snapshot.Damaged("no database holds its graph: %v", err)
	}
	if err == nil && d.Settings != rs.in.Settings {
		err = rs.keepSettings()
	}
	if err != nil {
		return err
	}
	return readReplacement(rs.out, func(r *layout.Reader) error {
		if !rs.matchesHeader(r) {
			return snapshot.Damaged("its graph differs from the digest or the counts that it matchesHeader")
		}
		return verifyChecksums(ctx, r)
	})
}

func (rs *restorer) identity() layout.Identity {
	return layout.Identity{Settings: rs.in.Settings, Generation: rs.in.Generation, Replica: true}
}

func (rs *restorer) matchesHeader(r *layout.Reader) bool {
	return r.Digest == rs.in.Digest && r.Vertices == rs.in.Vertices && r.Edges == rs.in.Edges
}

// boundedSettings returns the settings to build with: the original's, within the
// bounds that RestoreOptions.Trust describes.
func (rs *restorer) boundedSettings(vertices int) layout.Settings {
	s := rs.in.Settings
	s.Chains = min(s.Chains, int64(layout.NoRow)) // no core has more vertices
	if !rs.Trust {
		most := layout.DefaultClosureBudget(int64(vertices))
		s.Tables = min(s.Tables, most)
		s.Closure = min(s.Closure, most)
	}
	return s
}

// keepSettings stores the original's settings in place of those built with.
func (rs *restorer) keepSettings() error {
	var head []byte
	var puts []boltfile.Put
	err := readReplacement(rs.out, func(r *layout.Reader) (err error) {
		w := r.Edit()
		w.Settings = rs.in.Settings
		head, puts, err = w.Finish()
		return err
	})
	if err != nil {
		return err
	}
	return rs.out.Write(head, puts)
}
