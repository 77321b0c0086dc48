package frame

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/query"
)

// IsSource reports whether the DB argument of a query is a source. A missing
// or empty file is not, so that it fails as a database.
func IsSource(path string) bool {
	if path == "-" {
		return true
	}
	if db.IsDatabase(path) {
		return false
	}
	info, err := os.Stat(path)
	return err == nil && (info.Size() > 0 || !info.Mode().IsRegular())
}

// WithDatabase opens the database at path, calls use, and closes it.
func WithDatabase(path string, opts *db.Options, use func(*db.DB) error) error {
	d, err := open(path, opts)
	if err != nil {
		return err
	}
	return useAndClose(d, use)
}

// WithWriter is WithDatabase for a command that changes an existing database. It
// queues for the write lock, and holds it until use has returned.
func (a *App) WithWriter(path string, use func(*db.DB) error) error {
	var d *db.DB
	err := a.Queue(func(wait time.Duration) (err error) {
		d, err = open(path, &db.Options{MustExist: true, Wait: wait})
		return err
	})
	if err != nil {
		return err
	}
	return useAndClose(d, use)
}

func open(path string, opts *db.Options) (*db.DB, error) {
	d, err := db.Open(path, opts)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, MissingDatabase(path)
	}
	return d, err
}

func useAndClose(d *db.DB, use func(*db.DB) error) error {
	err := use(d)
	closeErr := d.Close()
	if closeErr != nil && !isFailure(err) {
		return closeErr
	}
	return err
}

// WithReadOnly is WithDatabase for a command that changes nothing.
func WithReadOnly(path string, use func(*db.DB) error) error {
	return WithDatabase(path, &db.Options{ReadOnly: true}, use)
}

// MissingDatabase returns the error for a DB argument that names no file.
func MissingDatabase(path string) error {
	return fmt.Errorf("%s: no such file; check the path, or make a database with 'lcadb build'", path)
}

// WithStored is WithReadOnly for a command that also takes a source in place of
// DB. Once the file has opened, it refuses any flag of sourceOnly that was
// given, and ends that message with advice.
func WithStored(path string, sourceOnly *pflag.FlagSet, advice string, use func(*db.DB) error) error {
	return WithReadOnly(path, func(d *db.DB) error {
		misplaced := ""
		sourceOnly.VisitAll(func(flag *pflag.Flag) {
			if flag.Changed {
				misplaced = flag.Name
			}
		})
		if misplaced != "" {
			return Usagef("--%s applies to a source, and %s is a database%s", misplaced, path, advice)
		}
		return use(d)
	})
}

// WithSource indexes the source at path in a temporary database, calls use, and
// removes the database. If the direction of the edges was a guess, it shows one.
func (a *App) WithSource(path string, flags *SourceFlags, opts build.Options, use func(*db.DB) error) error {
	a.BeginLongWork()
	sources, err := a.Sources(flags, []string{path})
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "lcadb-")
	if err != nil {
		return fmt.Errorf("cannot index %s: %w; set TMPDIR to a folder that can be written", path, err)
	}
	defer func() {
		if err := os.RemoveAll(dir); err != nil {
			a.Warn(err)
		}
	}()
	file := filepath.Join(dir, "source.lcadb")
	if _, err := db.Build(a.Ctx, file, &db.BuildOptions{Index: opts}, sources...); err != nil {
		return err
	}
	a.Log.ClearProgress()
	return WithReadOnly(file, func(d *db.DB) error {
		// Where an open file can be removed, not even a kill leaves it
		// behind. Elsewhere this fails and the deferred removal does it.
		_ = os.RemoveAll(dir)
		if advice := flags.DirectionAdvice(sources, "add"); advice != "" {
			if err := d.View(func(v *query.View) error { return a.ShowEdge(v, advice) }); err != nil {
				return err
			}
		}
		return use(d)
	})
}

// Sources prepares the SOURCE arguments of a command for reading.
func (a *App) Sources(flags *SourceFlags, paths []string) ([]*source.Source, error) {
	return a.sources(flags, paths, func(_ string, stream io.Reader) (io.Reader, error) { return stream, nil })
}

// SpooledSources is Sources for a command that will hold the write lock while it
// reads them. It first reads each stream to its end, so that a slow one holds up
// no other writer.
func (a *App) SpooledSources(flags *SourceFlags, paths []string) ([]*source.Source, error) {
	return a.sources(flags, paths, a.spool)
}

// sources passes each stream through prepare.
func (a *App) sources(flags *SourceFlags, paths []string, prepare func(name string, stream io.Reader) (io.Reader, error)) ([]*source.Source, error) {
	if err := CheckSources(paths); err != nil {
		return nil, err
	}
	opts := flags.options
	opts.Warn = a.Warn
	sources := make([]*source.Source, len(paths))
	for i, name := range paths {
		var stream io.Reader
		switch {
		case name == "-":
			name = "stdin"
			stream = a.Stdin()
		case IsStream(name):
			stream = a.Open(name)
		default:
			sources[i] = source.File(name, &opts)
			continue
		}
		stream, err := prepare(name, stream)
		if err != nil {
			return nil, err
		}
		sources[i] = source.Stream(name, stream, &opts)
	}
	return sources, nil
}

// CheckSources refuses SOURCE arguments that cannot be meant, without reading them.
func CheckSources(paths []string) error {
	for i, path := range paths {
		switch {
		case path == "-" && slices.Contains(paths[:i], "-"):
			return Usagef("standard input can be read only once; give - once")
		case path != "-" && db.IsDatabase(path):
			return Usagef("%s names a database, not a source; the database comes first, then its sources", path)
		}
	}
	return nil
}
