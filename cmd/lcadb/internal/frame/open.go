package frame

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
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
	d, err := db.Open(path, opts)
	if errors.Is(err, fs.ErrNotExist) {
		return MissingDatabase(path)
	}
	if err != nil {
		return err
	}
	err = use(d)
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
// removes the database.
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
		return use(d)
	})
}

// Sources prepares the SOURCE arguments of a command for reading.
func (a *App) Sources(flags *SourceFlags, paths []string) ([]*source.Source, error) {
	opts := flags.options
	opts.Warn = a.Warn
	sources := make([]*source.Source, len(paths))
	stdinTaken := false
	for i, path := range paths {
		switch {
		case path == "-" && stdinTaken:
			return nil, Usagef("standard input can be read only once; give - once")
		case path == "-":
			stdinTaken = true
			sources[i] = source.Stream("stdin", a.Stdin(), &opts)
		case db.IsDatabase(path):
			return nil, Usagef("%s names a database, not a source; the database comes first, then its sources", path)
		case IsStream(path):
			sources[i] = source.Stream(path, a.Open(path), &opts)
		default:
			sources[i] = source.File(path, &opts)
		}
	}
	return sources, nil
}
