// Package edges reads edge lists.
package edges

import (
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// An edgeReader turns the rows of a table into entries.
type edgeReader struct {
	*table.Table
	parent, child, weight int // columns; weight is -1 for none
	width                 int
	weights               table.WeightColumn
	entry                 reader.Entry
	link                  [1]index.Link
}

// Read reads a table with a row "parent child [weight]" for each edge.
func Read(t *table.Table) (err error) {
	r := t.Reading
	er := &edgeReader{Table: t, parent: 0, child: 1, weight: 2, width: 3}
	if t.Header == nil {
		err = t.DoubtHeader(0, 1)
	} else {
		err = er.useHeader(t.Header)
	}
	if err != nil {
		return err
	}
	for _, row := range t.Sample {
		er.weights.Learn(row.Field(er.weight))
	}
	return t.EachRow(func(row table.Row) error {
		if r.GuessedBy == reader.ByTwoColumns && len(row.Fields) > 2 && !er.isLateWeight(row) {
			return table.Ambiguous(row)
		}
		if err := er.parseRow(row); err != nil {
			return r.Fault(err)
		}
		return r.Emit(&er.entry)
	})
}

func (er *edgeReader) useHeader(h *table.Header) error {
	if h.Pedigree != nil && len(h.Fields) > 2 {
		return text.Errorf(h.Line, "the header is that of a pedigree").Try("Format", "pedigree", "")
	}
	if h.Repeats(h.Parent) || h.Repeats(h.Child) {
		return text.Errorf(h.Line, "the header has two columns for %q or for %q", h.Field(h.Parent), h.Field(h.Child))
	}
	// Whatever its title, a third column of weights is the weight.
	if h.Weight < 0 && len(h.Fields) == 3 && max(h.Parent, h.Child) == 1 && er.Every(er.HasWeight) {
		h.Weight = 2
	}
	er.parent, er.child = h.Parent, h.Child
	er.weight = h.Weight
	er.width = len(h.Fields)
	if others := h.Others(); len(others) > 0 {
		er.Reading.Warnf(h.Line, "columns that are not read: %.200s", strings.Join(others, ", "))
	}
	er.SkipHeader()
	return nil
}

// parseRow fills the entry from the current row.
func (er *edgeReader) parseRow(r table.Row) error {
	parent, child := r.Field(er.parent), r.Field(er.child)
	weight, err := er.parseWeight(r)
	if err != nil {
		return err
	}
	if err := er.CheckName(parent); err != nil {
		return err
	}
	if err := er.CheckName(child); err != nil {
		return err
	}
	e := &er.entry
	e.Line, e.Defines = r.Line, true
	if parent != "" && child != "" {
		er.link[0] = index.Link{Parent: parent, Weight: weight}
		e.Name, e.Parents = child, er.link[:]
		return nil
	}
	e.Name, e.Parents = parent+child, nil
	if e.Name == "" || weight != "" {
		return text.Errorf(r.Line, "the row lacks its parent or its child")
	}
	return er.CheckLone(e.Name)
}

// parseWeight returns the weight of a row, and refuses columns past the last.
func (er *edgeReader) parseWeight(r table.Row) (string, error) {
	weight := r.Field(er.weight)
	if len(r.Fields) > er.width {
		weight = er.SpacedDate(r, er.weight)
		if weight == "" || er.weight != er.width-1 {
			return "", text.Errorf(r.Line, "the row has %d columns, not at most %d; put quotes round a field that holds %q, "+
				"or name every column in a header with parent and child", len(r.Fields), er.width, er.Separator)
		}
	}
	if weight == "" {
		return "", nil
	}
	return er.weights.Parse(weight, r.Line)
}

// isLateWeight reports whether a third column that begins after the sample is
// beyond doubt a weight. Once one is, the rest of the column is too.
func (er *edgeReader) isLateWeight(r table.Row) bool {
	if er.weights.Begun() {
		return true
	}
	names := er.NameShapes()
	names.Add(r)
	return er.HasWeight(r) && names.Unlike(r.Fields[2])
}

// ThirdColumnIsWeights reports whether that column holds weights that do not look like
// the names.
func ThirdColumnIsWeights(t *table.Table) bool {
	if !t.Every(t.HasWeight) {
		return false
	}
	names := t.NameShapes()
	return !t.Every(func(r table.Row) bool { return len(r.Fields) < 3 || len(r.Fields) == 3 && !names.Unlike(r.Fields[2]) })
}

// HasHeader reports whether the header names a parent and a child.
func HasHeader(t *table.Table) bool { return t.Header != nil && t.Header.Pedigree == nil }

// HasTwoColumns reports whether no row of the sample has more than two.
func HasTwoColumns(t *table.Table) bool { return t.Widest() <= 2 }
