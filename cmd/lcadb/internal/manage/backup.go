package manage

import (
	"errors"
	"io/fs"
	"time"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
)

// Backup declares "lcadb backup".
func Backup() frame.Declaration {
	return frame.Command{
		Help: frame.Help{
			Args:  "DB FILE",
			Short: "Copy a database with its indexes, even while it is being written",
			Long: `FILE is a database that opens at once, even on read-only media. It appears only
when it is complete and has passed a check, and replaces any database that was
there. Like DB, it may still hold what was removed, until 'lcadb compact --forget'
is run on it. A snapshot is smaller and holds nothing that was removed.`,
			Example: `lcadb backup history.lcadb monday.lcadb`,
		},
		Args:   frame.Exactly(2),
		Writes: true,
		Run:    func(a *frame.App, args []string) error { return backup(a, args[0], args[1]) },
	}
}

func backup(a *frame.App, path, file string) error {
	if file == "-" || frame.IsStream(file) {
		return frame.Usagef("a backup must be a file; 'lcadb snapshot' can write to a pipe")
	}
	var info db.Info
	err := a.Queue(func(wait time.Duration) error {
		return frame.WithDatabase(path, &db.Options{ReadOnly: true, Wait: wait}, func(d *db.DB) (err error) {
			info, err = d.Backup(a.Ctx, file)
			return err
		})
	})
	if errors.Is(err, fs.ErrExist) {
		return frame.Usagef("%s exists and is not a database, so it was left alone; name another file", file)
	}
	if err != nil {
		return err
	}
	if a.Out.JSON {
		printInfo(a.Out, &info)
	}
	return nil
}
