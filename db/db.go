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
	mark     callmark.Mark // on the stack of every callback, to detect nested calls

	// writerLock holds a token while a goroutine changes or closes the handle. It
	// is a channel so that a context can end the wait.
	writerLock      chan struct{}
	nextAutoCompact uint64 // the first generation that may compact; guarded by writerLock

	reloadLock sync.Mutex // admits one Reload

	mu         sync.Mutex // guards what follows; never held over a commit
	file       *boltfile.File
	current    *state   // nil once closed or broken
	broken     error    // why there is no current state, if not because of Close
	views      int      // how many are open, of any state
	committing bool     // a commit may be under way
	unreleased []*state // their last view ended during that commit
}

// Open opens the database at path. It does not read the graph, so a large file
// opens as quickly as a small one.
//
// If another handle excludes this one, Open tries for 0.3 seconds and then
// returns [ErrLocked]. It returns [fs.ErrNotExist] if the file is missing and may
// not be created. It returns [ErrNotDatabase] if the file is empty or is
// something else, and leaves it alone.
func Open(path string, opts *Options) (*DB, error) {
	if opts == nil {
		opts = new(Options)
	}
	file, err := boltfile.Open(path, !opts.ReadOnly)
	if errors.Is(err, fs.ErrNotExist) && !opts.ReadOnly && !opts.MustExist {
		err = create(path, opts.Index)
		if err == nil || errors.Is(err, fs.ErrExist) {
			file, err = boltfile.Open(path, true)
		}
	}
	if err != nil {
		return nil, err
	}
	current, err := beginState(file)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &DB{
		path:       file.Path(),
		readOnly:   opts.ReadOnly,
		mark:       callmark.New(),
		writerLock: make(chan struct{}, 1),
		file:       file,
		current:    current,
	}, nil
}

// create writes an empty database. It returns fs.ErrExist if another handle has
// just done so.
func create(path string, opts build.Options) error {
	if err := checkOptions(opts); err != nil {
		return err
	}
	_, err := replaceFile(path, func(out *boltfile.Replacement) error {
		if out.Replaces() {
			return fs.ErrExist
		}
		return build.Rewrite(context.Background(), draft.New(layout.Identity{Settings: settingsOf(opts)}), out)
	})
	return err
}

// Close waits for a running update or compaction, and then closes the handle. It
// does not wait for open views: they go on, and the file stays locked until they
// end. Closing twice is harmless.
func (d *DB) Close() error {
	if err := d.lockWriter(context.Background()); err != nil {
		return err
	}
	defer d.unlockWriter()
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
