package manage

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
)

// Restore declares "lcadb restore".
func Restore() frame.Declaration {
	var opts db.RestoreOptions
	return frame.Command{
		Help: frame.Help{
			Args:  "FILE DB",
			Short: "Make a database from a snapshot, or bring one forward by a delta",
			Long: `FILE may be - for standard input. It is read and verified before anything shows.
A full snapshot replaces DB. A delta is applied in place, and only to the state
it was made from. Other processes may go on reading. Only a database that was
itself restored and not written since is changed without --force.`,
			Example: `lcadb restore history.snap replica.lcadb
lcadb snapshot --since 41 history.lcadb - | lcadb restore - replica.lcadb`,
		},
		Args:   frame.Exactly(2),
		Writes: true,
		Flags: func(f *pflag.FlagSet) {
			f.BoolVar(&opts.Force, "force", false, "overwrite DB even if it is not an untouched replica")
			f.BoolVar(&opts.Trust, "trust", false, "lift the bounds on the memory and disk that a small snapshot may take")
		},
		Run: func(a *frame.App, args []string) error { return restore(a, args[0], args[1], &opts) },
	}
}

func restore(a *frame.App, file, path string, opts *db.RestoreOptions) error {
	if path == "-" {
		return frame.Usagef("a database must be a file; the snapshot comes first, then the database")
	}
	in, err := openSnapshot(a, file, path)
	if err != nil {
		return err
	}
	var info db.Info
	err = notingUpgrade(a, path, func() (err error) {
		opts.Wait = a.Wait()
		info, err = db.Restore(a.Ctx, path, in, opts)
		return err
	})
	switch {
	case errors.Is(err, fs.ErrExist):
		return frame.Usagef("%s exists already and is not an untouched replica; give --force to overwrite it", path)
	case errors.Is(err, db.ErrLimit) && !opts.Trust:
		return fmt.Errorf("%w; give --trust if you know where it came from", err)
	case errors.Is(err, db.ErrNotSnapshot) && namesDatabase(file):
		return fmt.Errorf("%s is a database and %w", file, db.ErrNotSnapshot)
	case errors.Is(err, db.ErrCorruptSnapshot) && file != "-":
		return fmt.Errorf("%s: %w", file, err)
	case err != nil:
		return err
	}
	a.Log.ClearProgress()
	if a.Out.JSON {
		printInfo(a.Out, &info)
	}
	return nil
}

// openSnapshot returns the bytes of the file that is to be restored at path.
func openSnapshot(a *frame.App, file, path string) (io.Reader, error) {
	if file == "-" {
		if a.StdinIsTerminal() {
			return nil, frame.Usagef("a snapshot cannot be typed; name a file, or pipe one in")
		}
		return a.Stdin(), nil
	}
	from, err := os.Stat(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file; check the path, or make a snapshot with 'lcadb snapshot'", file)
	}
	if err != nil {
		return nil, err
	}
	if to, err := os.Stat(path); err == nil && os.SameFile(from, to) {
		return nil, frame.Usagef("%s cannot be both the snapshot and the database", path)
	}
	return a.Open(file), nil
}
