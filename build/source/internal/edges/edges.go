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
	columns
	// wholeIDs says that each row is about a vertex, and in the sample that is a number.
	wholeIDs bool
	// rootsLackRows says that some parent in the sample has no row.
	rootsLackRows bool
	weights       table.WeightColumn
	marks         []*mark
	entry         reader.Entry
}

// Read reads a table with a row "parent child [weight]" for each edge, or with the
// columns that its header or the options name.
func Read(t *table.Table) error {
	r := t.Reading
	columns, err := findColumns(t)
	if err != nil {
		return err
	}
	r.DirectionGuessed = columns.layout == table.Arrows && t.Chosen.Child < 0
	er := &edgeReader{Table: t, columns: columns}
	er.learn()
	err = t.EachRow(func(row table.Row) error {
		if r.GuessedBy == reader.ByTwoColumns && len(row.Fields) > 2 && !er.isLateWeight(row) {
			return table.Ambiguous(row)
		}
		if err := er.parseRow(row); err != nil {
			return r.Fault(err)
		}
		return r.Emit(&er.entry)
	})
	if err != nil {
		return err
	}
	return er.settleMarks()
}

// learn notes how the sample writes weights and names.
func (er *edgeReader) learn() {
	for _, row := range er.Sample {
		er.weights.Learn(row.Field(er.weight))
	}
	er.wholeIDs = er.layout == table.VertexRows && er.Every(func(r table.Row) bool { return table.IsInteger(r.Field(er.child)) })
	if er.layout != table.Arrows {
		er.warnOfLists()
		er.rootsLackRows = er.hasRowlessParent()
	}
}

// parseRow fills the entry from the current row.
func (er *edgeReader) parseRow(r table.Row) error {
	weight, err := er.parseWeight(r)
	if err != nil {
		return err
	}
	e := &er.entry
	e.Line, e.Defines = r.Line, true
	e.Name, e.Parents = r.Field(er.child), e.Parents[:0]
	e.Label, e.Attributes = "", e.Attributes[:0]
	e.Selfed = false
	if e.Name == "" || er.IsMissing(e.Name) && er.layout != table.VertexRows {
		return er.parseLoneParent(r, weight)
	}
	if err := er.CheckName(e.Name); err != nil {
		return err
	}
	if err := er.parseParents(r, weight); err != nil {
		return err
	}
	if len(e.Parents) == 0 {
		if err := er.CheckLone(e.Name); err != nil {
			return err
		}
	}
	if m := er.markFor(e.Name); m != nil {
		m.hasRow = true
	}
	return er.describe(r)
}

// parseLoneParent reads a row with no child, which makes a vertex of its parent.
func (er *edgeReader) parseLoneParent(r table.Row, weight string) error {
	name := r.Field(er.parents[0])
	if name == "" || er.IsMissing(name) || weight != "" || len(er.parents) > 1 {
		return text.Errorf(r.Line, "the row lacks its child")
	}
	if err := er.CheckName(name); err != nil {
		return err
	}
	if m := er.markFor(name); m != nil {
		m.hasRow = true
	}
	er.entry.Name = name
	return er.CheckLone(name)
}

// parseParents fills the entry's parents.
func (er *edgeReader) parseParents(r table.Row, weight string) error {
	e := &er.entry
	for _, column := range er.parents {
		parent := er.parent(r, column)
		if parent == "" && weight != "" && er.layout != table.VertexRows {
			return text.Errorf(r.Line, "the row has a weight, but lacks its parent")
		}
		// A taxonomy's root is its own parent, but no animal is.
		isRoot := parent == e.Name && er.layout == table.VertexRows && len(er.parents) == 1
		if parent == "" || isRoot || er.IsMissing(parent) {
			continue
		}
		if err := er.CheckName(parent); err != nil {
			return err
		}
		edge := index.Link{Parent: parent, Weight: weight}
		if !er.holds(edge, e.Name, r.Line) {
			e.Parents = append(e.Parents, edge)
		}
	}
	if len(er.parents) == 2 && len(e.Parents) == 2 && e.Parents[0] == e.Parents[1] {
		e.Parents, e.Selfed = e.Parents[:1], true
	}
	return nil
}

// parent returns the name in a column. Programs that hold a column with gaps as
// floating point write 12 as 12.0.
func (er *edgeReader) parent(r table.Row, column int) string {
	name := r.Field(column)
	if !er.wholeIDs {
		return name
	}
	whole, found := strings.CutSuffix(name, ".0")
	if !found || !table.IsInteger(whole) {
		return name
	}
	er.Reading.Warnf(r.Line, "the parent %.40q is read as %.40q, and others like it likewise", name, whole)
	return whole
}

// describe fills the entry's label and attributes.
func (er *edgeReader) describe(r table.Row) (err error) {
	e := &er.entry
	e.Label = r.Text(er.label)
	if len(e.Label) > index.MaxName {
		if er.Chosen.Label >= 0 {
			return &text.LineError{Line: r.Line, Err: index.CheckText("label", e.Label)}
		}
		er.Reading.Warnf(r.Line, "a label of more than %d bytes is left out", index.MaxName)
		e.Label = ""
	}
	e.Attributes, err = er.AppendAttributes(e.Attributes, r)
	return err
}

// parseWeight returns the weight of a row, and refuses columns past the last.
func (er *edgeReader) parseWeight(r table.Row) (weight string, err error) {
	weight = r.Field(er.weight)
	if len(r.Fields) > er.width {
		weight = er.SpacedDate(r, er.weight)
		if weight == "" || er.weight != er.width-1 {
			return "", text.Errorf(r.Line, "the row has %d columns, not at most %d; put quotes round a field that holds %q, "+
				"or name every column in a header with parent and child", len(r.Fields), er.width, er.Separator)
		}
	}
	// Between blanks an empty field cannot be seen, so the rest may have slipped.
	if er.Chosen.Child >= 0 && er.Separator == text.Blanks && er.Header != nil && er.width > len(er.parents)+1 && len(r.Fields) < er.width {
		return "", text.Errorf(r.Line, "the row has %d columns, not %d; write NA in an empty one", len(r.Fields), er.width)
	}
	if er.Dictionary != "" {
		weight, err = er.dictionaryWeight(er.Dictionary, r.Line)
	}
	if weight == "" || (er.layout == table.VertexRows || er.Chosen.Child >= 0) && table.IsNull(weight) {
		return "", err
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

// HasHeader reports whether the header names a parent and a child, or the rows end in
// NetworkX's dictionaries, which are as telling.
func HasHeader(t *table.Table) bool {
	return t.Header != nil && t.Header.Pedigree == nil || t.Dictionaries
}

// HasTwoColumns reports whether no row of the sample has more than two.
func HasTwoColumns(t *table.Table) bool { return t.Widest() <= 2 }
