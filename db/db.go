// Package db is an embedded database for ancestry in directed acyclic graphs.
//
// [Open] a file, change it with [DB.Update], and ask questions in [DB.View].
// [Build] makes a file from sources in one go.
//
// A handle may be shared by any number of goroutines. Between processes, a
// file has many readers or one writer.
package db

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"sync"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db/internal/callmark"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/support/progress"
	"github.com/lcadb/lcadb/query"
)

// Options say how to open a database. Nil means read-write, created if missing.
type Options struct {
	// ReadOnly shares the file with other readers, and never creates it.
	ReadOnly bool
	// MustExist refuses to create the file.
	MustExist bool
	// Index says what a file that Open creates will store. An existing file
	// keeps its own settings.
	Index build.Options
}

// A DB is an open database.
type DB struct {
	path     string
	readOnly bool
	mark     callmark.Mark // on the stack of every callback
	turn     chan struct{} // holds a token while a writer is at work
	tidyFrom uint64        // the first generation at which that writer may compact

	reloading sync.Mutex // admits one Reload

	mu       sync.Mutex // guards what follows; never held over a commit
	file     *boltfile.File
	current  *state   // nil once closed
	views    int      // how many are open, of any state
	applying bool     // a commit may be under way
	spent    []*state // ended meanwhile, and left for the writer to finish
	broken   error    // why there is no current state, if not for Close
}

// Open opens the database at path, in time independent of its size. It is
// [ErrLocked] at once if another handle excludes this one, and [fs.ErrNotExist]
// if the file is missing and may not be created. A file that is empty or is not
// a database is [ErrNotDatabase], and is left alone.
func Open(path string, opts *Options) (*DB, error) {
	if opts == nil {
		opts = new(Options)
	}
	file, err := boltfile.Open(path, !opts.ReadOnly)
	if errors.Is(err, fs.ErrNotExist) && !opts.ReadOnly && !opts.MustExist {
		if err = create(path, opts.Index); err == nil || errors.Is(err, fs.ErrExist) {
			file, err = boltfile.Open(path, true)
		}
	}
	if err != nil {
		return nil, err
	}
	current, err := begin(file)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &DB{
		path: absolute(path), readOnly: opts.ReadOnly, mark: callmark.New(),
		turn: make(chan struct{}, 1), file: file, current: current,
	}, nil
}

func create(path string, opts build.Options) error {
	if err := validate(opts); err != nil {
		return err
	}
	_, err := replace(path, func(out *boltfile.Replacement) error {
		if out.Replaces() {
			return fs.ErrExist
		}
		return build.Rewrite(context.Background(), draft.New(layout.Identity{Settings: settingsOf(opts)}), out)
	})
	return err
}

// Close waits for a running update, then ends the handle. Views in flight
// finish, and the file stays locked until they have. Closing twice is harmless.
func (d *DB) Close() error {
	if err := d.takeTurn(context.Background()); err != nil {
		return err
	}
	defer d.endTurn()
	d.mu.Lock()
	defer d.mu.Unlock()
	d.setState(nil, nil)
	return d.file.Close()
}

// View calls f with the last committed state, and returns what f returns. The
// view never changes and never waits for a commit. Keep it short all the same:
// the file cannot reuse pages that an open view may read.
func (d *DB) View(f func(*query.View) error) error {
	return d.read(func(r *layout.Reader) error {
		return callmark.Run(d.mark, func() error { return query.Run(r, f) })
	})
}

// IsDatabase reports whether path looks like a database, sound or damaged, or is
// named as one by the extension .lcadb.
func IsDatabase(path string) bool {
	return strings.EqualFold(filepath.Ext(path), ".lcadb") || boltfile.IsDatabase(path)
}

// WithProgress returns a context under which long work calls report, often and
// one call at a time, with the units of a stage that are done. The total is 0
// when it is not known.
func WithProgress(ctx context.Context, report func(stage string, done, total int64)) context.Context {
	return progress.With(ctx, report)
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}
