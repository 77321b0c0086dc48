// Package parents reads lists of parents, such as git rev-list --parents prints.
package parents

import (
	"slices"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// Read reads a table with a row "child parent..." for each vertex.
func Read(t *table.Table) error {
	r := t.Reading
	// The format was given in spite of a header, which can only be skipped.
	if h := t.Header; h != nil {
		if h.Child != 0 {
			return text.Errorf(h.Line, "the header does not put the child first, as the format parents does").Try("Format", "edges", "")
		}
		r.DirectionGuessed = h.Layout == table.Arrows && h.Pedigree == nil
		t.SkipHeader()
	} else if err := t.DoubtHeader(0, 1); err != nil {
		return err
	}
	e := reader.Entry{Defines: true}
	return t.EachRow(func(row table.Row) error {
		if err := checkParentsRow(t); err != nil {
			return r.Fault(err)
		}
		e.SetParents(row.Fields)
		e.Line = row.Line
		return r.Emit(&e)
	})
}

func checkParentsRow(t *table.Table) error {
	if t.Fields[0] == "" {
		return text.Errorf(t.Line, "the first column, which names the child, is empty")
	}
	for _, name := range t.Fields {
		if err := t.CheckName(name); err != nil {
			return err
		}
		if t.Reading.GuessedBy == reader.ByObjectIDs && name != "" && !table.HasObjectIDLength(name) {
			return text.Errorf(t.Line, "%.70q is not an object id like the names above it", name).Try("Format", "parents", "if the file is whole")
		}
	}
	return t.CheckLone(t.Fields[0])
}

// HoldsObjectIDs reports whether every name in the sample is a commit's hash.
func HoldsObjectIDs(t *table.Table) bool { return t.Every(allObjectIDs) }

func allObjectIDs(r table.Row) bool {
	return !slices.ContainsFunc(r.Fields, func(name string) bool { return name != "" && !table.IsObjectID(name) })
}
