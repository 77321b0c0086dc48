package source

import (
	"github.com/lcadb/lcadb/build/source/internal/foreign"
	"github.com/lcadb/lcadb/build/source/internal/gitlog"
	"github.com/lcadb/lcadb/build/source/internal/parents"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/spelling"
	"github.com/lcadb/lcadb/build/source/internal/table"
)

// readTable reads a table, and makes the checks that need all of its rows.
func (s *Source) readTable(f *format, t *table.Table) error {
	r := t.Reading
	switch r.GuessedBy {
	case reader.BySignature:
		r.DirectionGuessed = false
	case reader.ByObjectIDs, reader.ByShortIDs:
		r.DirectionGuessed = !gitlog.SettlesDirection(t)
	case reader.ByThirdNames:
		r.DirectionGuessed = true
	default:
	}

	var names *spelling.Check
	// Nobody types the hashes of commits, and a history may have millions.
	if f.typedNames && s.opts.Warn != nil && !parents.HoldsObjectIDs(t) {
		names = new(spelling.Check)
	}
	rows, hasEdge := 0, false
	emit := r.Emit
	r.Emit = func(e *reader.Entry) error {
		rows++
		hasEdge = hasEdge || len(e.Parents) > 0
		if names != nil {
			names.Add(e)
		}
		return emit(e)
	}
	defer func() { r.Emit = emit }() // the reading outlives the names
	if err := f.readTable(t); err != nil {
		return err
	}

	if r.GuessedBy == reader.ByTwoColumns && rows >= foreign.ManyRows && !hasEdge {
		return foreign.NoEdges(rows)
	}
	if names == nil {
		return nil
	}
	if warning := names.Warning(); warning != nil {
		r.Warn(warning)
	}
	return nil
}
