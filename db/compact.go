package db

import (
	"context"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// CompactOptions say how to compact. Nil means the defaults.
type CompactOptions struct {
	// Forget drops the change log, so that nothing removed is left in the
	// file. No delta can then be cut from before this moment.
	Forget bool
}

func compaction(r *layout.Reader, opts *CompactOptions) *draft.Draft {
	d := draft.Over(r)
	d.Forget = opts != nil && opts.Forget
	return d
}

// Compact renumbers the vertices, brings the tables up to date and shrinks the
// file, by swapping in a new one. Open views finish on the old one, and the
// generation stays. Updates compact by themselves when waste has piled up.
func (d *DB) Compact(ctx context.Context, opts *CompactOptions) error {
	return d.write(ctx, func() error { return d.compact(ctx, opts) })
}

func (d *DB) compact(ctx context.Context, opts *CompactOptions) error {
	return d.change(ctx, func(r *layout.Reader) (*draft.Draft, error) {
		return compaction(r, opts), nil
	})
}

// tidy compacts after a commit, if that is due. The commit stands whatever
// happens here, so a failure only puts the next attempt off.
func (d *DB) tidy(ctx context.Context) {
	due := false
	err := d.read(func(r *layout.Reader) error {
		if due = r.Generation >= d.tidyFrom && build.Wasteful(r, d.file.FreeBytes()); due {
			d.tidyFrom = r.Generation + 16 + uint64(r.Vertices)/256
		}
		return nil
	})
	if err == nil && due && d.compact(ctx, nil) == nil {
		d.tidyFrom = 0
	}
}

// Compact is [DB.Compact] for a file that no writer holds, and describes the
// result. Readers of the file stay on the old one.
func Compact(ctx context.Context, path string, opts *CompactOptions) (Info, error) {
	return replace(path, func(out *boltfile.Replacement) error {
		return readFile(path, func(r *layout.Reader) error {
			return build.Rewrite(ctx, compaction(r, opts), out)
		})
	})
}
