package db

import (
	"github.com/lcadb/lcadb/db/internal/callmark"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/query"
)

// View calls f with the last committed state, and returns what f returns. The
// view never changes and never waits for a commit. Keep it short all the same:
// the file cannot reuse pages that an open view may read, and is compacted sooner.
func (d *DB) View(f func(*query.View) error) error {
	return d.read(func(r *layout.Reader) error {
		return callmark.Run(d.mark, func() error { return query.Run(r, f) })
	})
}
