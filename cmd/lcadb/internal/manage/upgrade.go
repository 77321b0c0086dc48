package manage

import (
	"errors"
	"time"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/migrate"
)

// noteUpgrade says that a file has a newer format than it had, if so.
func noteUpgrade(a *frame.App, path string, before, after int) {
	if before < after {
		a.Log.Printf("upgraded %s from format %d to %d; older releases can no longer open it", path, before, after)
	}
}

// notingUpgrade calls write, which may replace the database at path, and says
// whether that upgraded it.
func notingUpgrade(a *frame.App, path string, write func() error) error {
	before, err := storedFormat(a, path)
	if errors.Is(err, db.ErrLocked) {
		return err
	}
	isOld := err == nil && before < migrate.Current // write deals with a missing or damaged file
	if err := write(); err != nil || !isOld {
		return err
	}
	if after, err := storedFormat(a, path); err == nil {
		noteUpgrade(a, path, before, after)
	}
	return nil
}

func storedFormat(a *frame.App, path string) (format int, err error) {
	err = a.Queue(func(wait time.Duration) error {
		return frame.WithDatabase(path, &db.Options{ReadOnly: true, Wait: wait}, func(d *db.DB) error {
			info, err := d.Info()
			format = info.Format
			return err
		})
	})
	return format, err
}
