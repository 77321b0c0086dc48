package dbtest

import (
	"testing"

	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// Forge commits a change to the file at path, under sound checksums, without the
// rules that an update keeps.
func Forge(tb testing.TB, path string, change func(*layout.Writer)) {
	tb.Helper()
	writer, err := boltfile.OpenWriter(tb.Context(), path, 0)
	Must(tb, err)
	defer writer.Close()
	file, err := writer.OpenReader()
	Must(tb, err)
	defer file.Close()
	Must(tb, read(file.Begin, func(r *layout.Reader) error {
		w := r.Edit()
		change(w)
		head, puts, err := w.Finish()
		if err != nil {
			return err
		}
		return writer.Commit(head, puts)
	}))
}
