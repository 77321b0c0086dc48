package db

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db/internal/callmark"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// Options say how to open a database. Nil means read-write, created if missing.
//
// Any number of handles may read a file while one writes it. That needs Linux, a
// local file system and a file of the current format. Elsewhere a file has either
// one writer or any number of readers.
type Options struct {
	// ReadOnly never changes or creates the file, and needs no write access. Unless
	// the handle is Shared, it keeps the generation that it opened until [DB.Reload].
	ReadOnly bool
	// MustExist refuses to create the file.
	MustExist bool
	// Shared makes each view see the newest commit of any process, through
	// compactions and restores. The handle takes the write lock only around its
	// updates, so others can write in between. Without Shared, a handle that writes
	// keeps the lock until it is closed; it does so too on a system where readers
	// cannot work beside a writer.
	Shared bool
	// Wait is how long to queue for the write lock: in Open, or in each update of a
	// Shared handle. Zero means 0.3 seconds, and less than zero one try.
	Wait time.Duration
	// Index says what a file that Open creates will store. An existing file
	// keeps its own settings.
	Index build.Options
}

// A DB is an open database.
type DB struct {
	path     string
	readOnly bool
	wait     time.Duration
	mark     callmark.Mark // on the stack of every callback, to detect nested calls
	sharing  *sharing      // nil unless the handle is Shared

	// writerLock holds a token while a goroutine changes or closes the handle, and
	// guards the next four fields. It is a channel so that a context can end the wait.
	writerLock      chan struct{}
	writer          *boltfile.Writer // nil unless the handle has the write lock
	inDoubt         bool             // an earlier writer's last commit may not be durable
	nextAutoCompact uint64           // the first generation that may compact
	budgetCap       int64            // for the compaction that an untrusted delta brings on

	reloadLock sync.Mutex // admits one Reload

	mu              sync.Mutex // guards what follows; never held over a commit
	file            *boltfile.File
	current         *state // nil once closed or broken
	broken          error  // why there is no current state, if not because of Close
	views           int    // how many are open, of any state
	compactionError string // in case it could not be stored; see Info
}

// Open opens the database at path. It does not read the graph, so a large file
// opens as quickly as a small one. A file of an older format is left as it is
// until the first write, which upgrades it.
//
// If another handle excludes this one, Open tries for [Options.Wait] and then
// returns [ErrLocked]. It returns [fs.ErrNotExist] if the file is missing and may
// not be created. It returns [ErrNotDatabase] if the file is empty or is
// something else, and leaves it alone.
func Open(path string, opts *Options) (*DB, error) {
	if opts == nil {
		opts = new(Options)
	}
	ctx := context.Background()
	d, err := openExisting(ctx, path, opts)
	if errors.Is(err, fs.ErrNotExist) && !opts.ReadOnly && !opts.MustExist {
		// Whoever is in the way may be creating the file too.
		err = create(ctx, path, opts)
		if _, statErr := os.Stat(path); err == nil || statErr == nil && (errors.Is(err, fs.ErrExist) || errors.Is(err, ErrLocked)) {
			return openExisting(ctx, path, opts)
		}
	}
	return d, err
}

func openExisting(ctx context.Context, path string, opts *Options) (*DB, error) {
	d := &DB{readOnly: opts.ReadOnly, wait: opts.Wait, mark: callmark.New(), writerLock: make(chan struct{}, 1)}
	shared := opts.Shared
	var err error
	if opts.ReadOnly || shared {
		err = d.openAsReader(ctx, path)
	}
	if err == nil && !opts.ReadOnly && (!shared || !d.file.Shareable()) {
		shared = false
		err = d.openAsWriter(ctx, path)
	}
	if err == nil && !opts.ReadOnly {
		err = d.current.Tx().Writable()
	}
	if err != nil {
		d.setState(nil, nil)
		return nil, errors.Join(err, d.closeFiles())
	}
	d.path = d.file.Path()
	if shared {
		d.startSharing()
	}
	return d, nil
}

func (d *DB) openAsReader(ctx context.Context, path string) error {
	file, err := boltfile.Open(ctx, path, d.wait)
	if err != nil {
		return err
	}
	return d.moveTo(file)
}

func (d *DB) openAsWriter(ctx context.Context, path string) (err error) {
	// The handle's own lock as a reader would be in the way.
	d.setState(nil, nil)
	if err := d.closeFiles(); err != nil {
		return err
	}
	d.writer, err = boltfile.OpenWriter(ctx, path, d.wait)
	if err != nil {
		return err
	}
	return d.moveToFileOf(d.writer)
}

// closeFiles closes the file and gives up the write lock, as far as the handle has
// them.
func (d *DB) closeFiles() error {
	var err error
	if d.file != nil {
		err = d.file.Close()
	}
	if d.writer != nil {
		err = errors.Join(err, d.writer.Close())
		d.writer = nil
	}
	return err
}

// create writes an empty database. It returns fs.ErrExist if another handle has
// just done so.
func create(ctx context.Context, path string, opts *Options) error {
	if err := checkOptions(opts.Index); err != nil {
		return err
	}
	_, err := replaceFile(ctx, path, opts.Wait, func(out *boltfile.Replacement) error {
		if out.Replaces() {
			return fs.ErrExist
		}
		return build.Rewrite(ctx, draft.New(layout.Identity{Settings: settingsOf(opts.Index)}), out)
	})
	return err
}

// Close waits for a running update or compaction, and then closes the handle. It
// does not wait for open views: they go on, and keep the file open until they end.
// Closing twice is harmless.
func (d *DB) Close() error {
	if err := d.lockWriter(context.Background()); err != nil {
		return err
	}
	defer d.unlockWriter()
	d.mu.Lock()
	defer d.mu.Unlock()
	d.setState(nil, nil)
	return d.closeFiles()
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

// WaitingStage is the stage that [WithProgress] reports while work queues for the
// write lock.
const WaitingStage = boltfile.WaitingStage

// WithWarnings returns a context under which work calls warn with each fault that
// does not stop it, such as a file whose owner could not be kept.
func WithWarnings(ctx context.Context, warn func(error)) context.Context {
	return progress.WithWarnings(ctx, warn)
}
