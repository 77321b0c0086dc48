package manage

import (
	"errors"
	"slices"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/query"
)

func anyIsFamily(sources []*source.Source) bool {
	return slices.ContainsFunc(sources, func(s *source.Source) bool { return s.Format().IsFamily() })
}

// warnOfFaults counts the faults of the people with some names, or of everyone if
// that is nil. The change that it follows stands, so it only warns of a failure.
func warnOfFaults(a *frame.App, d *db.DB, path string, names []string) {
	err := d.ViewContext(a.Ctx, func(v *query.View) error {
		var set []query.ID
		for _, name := range names {
			id, err := v.Lookup(name)
			if errors.Is(err, db.ErrUnknownVertex) { // a placeholder that was not needed
				continue
			}
			if err != nil {
				return err
			}
			set = append(set, id)
		}
		faults, err := v.Lint(set)
		if len(faults) == 0 {
			return err
		}
		among := "the tree has"
		if names != nil {
			among = "the people read have"
		}
		a.Log.Printf("lcadb: warning: %s %s, such as: %s; 'lcadb lint %s' lists each with its remedy",
			among, output.Count(len(faults), "fault", "faults"), faults[0].Problem, path)
		return nil
	})
	if err != nil {
		a.Warn(err)
	}
}
