package db

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/lcadb/lcadb/db/internal/snapshot"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

func (rs *restorer) restoreDelta(ctx context.Context) (Info, error) {
	delta, err := rs.in.ReadDelta(ctx)
	if err != nil {
		return Info{}, err
	}
	const oneTry = -1
	d, err := openExisting(ctx, rs.path, &Options{Wait: oneTry})
	if errors.Is(err, ErrLocked) && isShareable(ctx, rs.path) {
		d, err = openExisting(ctx, rs.path, &Options{Wait: rs.Wait})
	} else if errors.Is(err, ErrLocked) || errors.Is(err, fs.ErrPermission) {
		// What is in the way of a writer need not be in the way of a new file.
		return rs.replaceWithDelta(ctx, delta)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return Info{}, rs.noBaseError()
	}
	if err != nil {
		return Info{}, err
	}
	defer d.Close()
	if err := d.asWriter(ctx, func() error { return rs.storeDelta(ctx, d, delta) }); err != nil {
		return Info{}, err
	}
	return d.Info()
}

// isShareable reports whether the file can be written beside its readers.
func isShareable(ctx context.Context, path string) bool {
	file, err := boltfile.Open(ctx, path, 0)
	if err != nil {
		return false
	}
	defer file.Close()
	return file.Shareable()
}

// storeDelta stores a delta as an update would: in place, unless it is large.
func (rs *restorer) storeDelta(ctx context.Context, d *DB, delta *snapshot.Delta) error {
	var old *boltfile.Tx
	return blameSnapshot(d.store(ctx, change{
		prepare: func(base *layout.Reader) (*draft.Draft, error) {
			old = base.Tx()
			changes, err := rs.replay(ctx, delta, base)
			if changes != nil {
				d.budgetCap = changes.BudgetCap
			}
			return changes, err
		},
		verify: func(r *layout.Reader) error {
			if r.Tx() == old { // a commit in place, which is still in memory
				return delta.Verify(r)
			}
			return rs.verifyNewFile(ctx, r)
		},
	}))
}

// errUpToDate abandons a replacement that would equal the file it replaces.
var errUpToDate = errors.New("up to date")

// replaceWithDelta applies a delta to a file that cannot be opened for writing.
func (rs *restorer) replaceWithDelta(ctx context.Context, delta *snapshot.Delta) (Info, error) {
	var unchanged Info
	info, err := replaceFile(ctx, rs.path, rs.Wait, func(out *boltfile.Replacement) error {
		if !out.Replaces() {
			return rs.noBaseError()
		}
		return readFile(rs.path, func(base *layout.Reader) error {
			changes, err := rs.replay(ctx, delta, base)
			if err != nil {
				return err
			}
			if changes == nil {
				unchanged = infoOf(base)
				return errUpToDate
			}
			return rs.rewrite(ctx, changes, out)
		})
	})
	if errors.Is(err, errUpToDate) {
		return unchanged, nil
	}
	return info, err
}

// replay returns the draft that a delta makes of base, or nil if base is already
// what the delta says.
func (rs *restorer) replay(ctx context.Context, delta *snapshot.Delta, base *layout.Reader) (*draft.Draft, error) {
	if snapshot.StateOf(base) != delta.Base {
		return nil, rs.wrongBaseError(base)
	}
	if err := rs.mayOverwrite(base); err != nil {
		return nil, err
	}
	if base.Identity == delta.Identity() {
		return nil, delta.Verify(base)
	}
	changes, err := delta.Replay(ctx, base)
	if err != nil {
		return nil, err
	}
	changes.BudgetCap = rs.budgetCap(changes)
	return changes, nil
}

func (rs *restorer) noBaseError() error {
	return fmt.Errorf("%w: it needs %v, and %s: %w; restore a full snapshot first", ErrWrongBase, rs.in.Base, rs.path, fs.ErrNotExist)
}

func (rs *restorer) wrongBaseError(base *layout.Reader) error {
	at := snapshot.StateOf(base)
	advice := "take a delta since that generation, or a full snapshot"
	if at == rs.in.State {
		advice = "it has been applied already"
	} else if at.Generation == rs.in.Base.Generation || !base.Replica {
		advice = "a full snapshot is required"
	}
	return fmt.Errorf("%w: it needs %v, and %s is at %v; %s", ErrWrongBase, rs.in.Base, rs.path, at, advice)
}
