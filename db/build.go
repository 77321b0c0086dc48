package db

import (
	"context"
	"io/fs"
	"os"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// BuildOptions say how to build a database. Nil means the defaults.
type BuildOptions struct {
	// Index says what the file stores beside the graph.
	Index build.Options
	// Force allows a file to be at the path already. Otherwise Build returns
	// fs.ErrExist. Even so, only an empty file or one for which IsDatabase
	// holds is replaced, and never a source that was named by mistake.
	Force bool
	// Wait is how long to queue for the write lock, as in [Options].
	Wait time.Duration
}

// Build makes a database of the union of the sources, and describes it.
//
// It writes a temporary file and renames it into place, so a build that fails
// or is cancelled leaves the old file as it was. Readers of that file stay on
// it. If a writer has it open, Build returns [ErrLocked].
func Build(ctx context.Context, path string, opts *BuildOptions, sources ...*source.Source) (Info, error) {
	if opts == nil {
		opts = new(BuildOptions)
	}
	if err := checkOptions(opts.Index); err != nil {
		return Info{}, err
	}
	return replaceFile(ctx, path, opts.Wait, func(out *boltfile.Replacement) error {
		if out.Replaces() && !opts.Force {
			return boltfile.WithPath(path, fs.ErrExist)
		}
		if info, err := os.Stat(path); err == nil && info.Size() > 0 && !IsDatabase(path) {
			return boltfile.WithPath(path, ErrNotDatabase)
		}
		d := draft.New(layout.Identity{Settings: settingsOf(opts.Index), Generation: 1})
		for _, src := range sources {
			l := loader{draft: d, src: src}
			if err := l.load(ctx); err != nil {
				return err
			}
		}
		return build.Rewrite(ctx, d, out)
	})
}
