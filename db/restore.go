package db

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db/internal/snapshot"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// RestoreOptions say how to restore. Nil means the defaults.
type RestoreOptions struct {
	// Force allows any file to be overwritten, even one that is damaged or no
	// database. Otherwise anything but an untouched replica is fs.ErrExist.
	Force bool
	// Trust lifts two bounds on what a small stream may cost. The tables and the
	// closure each get at most the larger of 256 MiB and 1 KiB a vertex, whatever
	// the settings allow; the settings are kept, and no answer changes. And a
	// stream that inflates to 32 MiB more than 1,000 times its size is ErrLimit.
	Trust bool
}

// Restore makes the database at path what a snapshot or a delta says, and
// describes it. The result is a replica, with the generation and the settings
// of the original. It reads r once, to its end, and then costs what a build
// does, for a delta too. An empty delta leaves a replica alone.
//
// The new file is verified and then renamed into place, so a failure leaves
// the old one as it was. Readers stay on that until [DB.Reload]; a file that a
// writer holds is [ErrLocked].
//
// The stream may come from anywhere: all damage to it is [ErrCorruptSnapshot].
// A delta applies only to the generation and digest that it was made from, and
// is [ErrWrongBase] otherwise, as when it was applied already.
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
	job := restoration{RestoreOptions: *opts, path: path, in: in}
	info, err := replace(path, func(out *boltfile.Replacement) error {
		if job.out = out; in.Delta {
			return job.delta(ctx)
		}
		return job.full(ctx)
	})
	if errors.Is(err, errUpToDate) {
		return job.standing, nil
	}
	return info, err
}

// errUpToDate abandons a successor that would equal the file it replaces.
var errUpToDate = errors.New("up to date")

type restoration struct {
	RestoreOptions
	path string
	in   *snapshot.Reader
	out  *boltfile.Replacement

	standing Info // of the file, with errUpToDate
}

func (j *restoration) full(ctx context.Context) error {
	if j.out.Replaces() && !j.Force {
		// A file that cannot be read is not known to be a replica.
		if readFile(j.path, j.mayOverwrite) != nil {
			return j.occupied()
		}
	}
	return j.write(ctx, draft.New(layout.Identity{}))
}

func (j *restoration) delta(ctx context.Context) error {
	if !j.out.Replaces() {
		return fmt.Errorf("%w: it needs %v, and %s: %w; restore a full snapshot first", ErrWrongBase, j.in.Base, j.path, fs.ErrNotExist)
	}
	return readFile(j.path, func(base *layout.Reader) error {
		if at := snapshot.StateOf(base); at != j.in.Base {
			advice := "take a delta since that generation, or a full snapshot"
			if at == j.in.State {
				advice = "it has been applied already"
			} else if at.Generation == j.in.Base.Generation || !base.Replica {
				advice = "a full snapshot is required"
			}
			return fmt.Errorf("%w: it needs %v, and %s is at %v; %s", ErrWrongBase, j.in.Base, j.path, at, advice)
		}
		if err := j.mayOverwrite(base); err != nil {
			return err
		}
		return j.write(ctx, draft.Over(base))
	})
}

func (j *restoration) mayOverwrite(old *layout.Reader) error {
	if old.Replica || j.Force {
		return nil
	}
	return j.occupied()
}

func (j *restoration) occupied() error {
	return fmt.Errorf("%s: %w, and is not an untouched replica", j.path, fs.ErrExist)
}

// write reads the body into d, and fills and verifies the successor.
func (j *restoration) write(ctx context.Context, d *draft.Draft) error {
	if err := j.in.Fill(ctx, d); err != nil {
		return err
	}
	vertices := int(d.Len()) // as counted, not as declared
	if base := d.Base(); base != nil {
		if base.Identity == j.identity() && j.declares(base) {
			j.standing = infoOf(base)
			return errUpToDate
		}
		vertices += int(base.Vertices)
	}
	d.Identity, d.Forget = j.identity(), true
	d.Settings = j.affordable(vertices)
	err := build.Rewrite(ctx, d, j.out)
	if errors.Is(err, ErrInvalid) || errors.Is(err, ErrCycle) || errors.Is(err, ErrLimit) {
		return snapshot.Damaged("no database holds its graph: %v", err)
	}
	if err == nil && d.Settings != j.in.Settings {
		err = j.keepSettings()
	}
	if err != nil {
		return err
	}
	return inspect(j.out, func(r *layout.Reader) error {
		if !j.declares(r) {
			return snapshot.Damaged("its graph differs from the digest or the counts that it declares")
		}
		return verify(ctx, r)
	})
}

func (j *restoration) identity() layout.Identity {
	return layout.Identity{Settings: j.in.Settings, Generation: j.in.Generation, Replica: true}
}

func (j *restoration) declares(r *layout.Reader) bool {
	return r.Digest == j.in.Digest && r.Vertices == j.in.Vertices && r.Edges == j.in.Edges
}

// affordable returns the settings to build with.
func (j *restoration) affordable(vertices int) layout.Settings {
	s := j.in.Settings
	s.Chains = min(s.Chains, int64(layout.NoRow)) // no core has more vertices
	if !j.Trust {
		most := layout.DefaultClosureBudget(int64(vertices))
		s.Tables, s.Closure = min(s.Tables, most), min(s.Closure, most)
	}
	return s
}

// keepSettings stores the original's settings in place of those built with.
func (j *restoration) keepSettings() error {
	var head []byte
	var puts []boltfile.Put
	err := inspect(j.out, func(r *layout.Reader) (err error) {
		w := r.Edit()
		w.Settings = j.in.Settings
		head, puts, err = w.Finish()
		return err
	})
	if err != nil {
		return err
	}
	return j.out.Write(head, puts)
}
