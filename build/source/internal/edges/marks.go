package edges

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// A mark is a word that may stand for no parent, such as NULL. If it has a row of its
// own it is a name like any other, and that is known only at the end.
type mark struct {
	word      string
	treatment treatment
	hasRow    bool
	firstLine int // where it is first a parent
	count     int // how often it is one
	held      []heldEdge
}

// A heldEdge comes from a mark, and waits to see whether the mark gets a row.
type heldEdge struct {
	child, weight string
	line          int
}

// A treatment is what becomes of a parent that has no row.
type treatment uint8

const (
	keep treatment = iota
	keepAndWarn
	dropAndWarn
	drop
)

// treatmentOf decides by the word and by the kind of table. Where each vertex has a row,
// a root must write something for its parent. In a list of edges a root has no row, and
// NA may well be North America.
func (er *edgeReader) treatmentOf(word string) treatment {
	const longestMark = len("undefined")
	if len(word) > longestMark {
		return keep
	}
	rowPerVertex := er.layout == table.VertexRows || er.layout == table.EdgeRows && er.child < er.parents[0]
	null := table.IsNull(word)
	switch {
	case null && rowPerVertex && er.rootsLackRows && !table.IsDatabaseNull(word):
		return dropAndWarn
	case null && rowPerVertex:
		return drop
	case table.IsDatabaseNull(word) && er.layout == table.EdgeRows:
		return dropAndWarn
	case table.IsDatabaseNull(word), null && er.layout == table.EdgeRows:
		return keepAndWarn
	case !rowPerVertex || !table.IsUnknown(word) && word != "-1" && word != "*":
		return keep
	case len(er.parents) > 1: // a studbook
		return dropAndWarn
	}
	return keepAndWarn
}

// hasRowlessParent reports whether the sample has an ordinary parent with no row. A
// word such as NA may then be one more.
func (er *edgeReader) hasRowlessParent() bool {
	children := map[string]bool{}
	for _, r := range er.Sample {
		children[r.Field(er.child)] = true
	}
	return !er.Every(func(r table.Row) bool {
		parent := r.Field(er.parents[0])
		return children[parent] || table.IsNull(parent) || table.IsUnknown(parent) || er.IsMissing(parent) || er.wholeIDs
	})
}

// markFor returns the mark that a name is, or nil.
func (er *edgeReader) markFor(name string) *mark {
	treatment := er.treatmentOf(name)
	if treatment == keep {
		return nil
	}
	i := slices.IndexFunc(er.marks, func(m *mark) bool { return m.word == name })
	if i >= 0 {
		return er.marks[i]
	}
	m := &mark{word: strings.Clone(name), treatment: treatment}
	er.marks = append(er.marks, m)
	return m
}

// holds notes an edge, and reports whether it is held back because its parent may be none.
func (er *edgeReader) holds(edge index.Link, child string, line int) bool {
	m := er.markFor(edge.Parent)
	if m == nil || m.hasRow {
		return false
	}
	if m.count == 0 {
		m.firstLine = line
	}
	m.count++
	if m.treatment == keepAndWarn {
		return false
	}
	m.held = append(m.held, heldEdge{strings.Clone(child), strings.Clone(edge.Weight), line})
	return true
}

// settleMarks emits the edges of the marks that have a row, and warns of the others.
func (er *edgeReader) settleMarks() error {
	r := er.Reading
	for _, m := range er.marks {
		switch {
		case m.hasRow:
			for _, edge := range m.held {
				record := index.Record{Name: edge.child, Parents: []index.Link{{Parent: m.word, Weight: edge.weight}}}
				if err := r.Emit(&reader.Entry{Record: record, Line: edge.line, Defines: true}); err != nil {
					return err
				}
			}
		case m.treatment == keepAndWarn:
			doubt := text.Errorf(m.firstLine, "the parent %q has no row, and is read as a vertex (%d such in all)", m.word, m.count)
			r.Warn(doubt.Try("Missing", m.word, "if it means no parent"))
		case m.treatment == dropAndWarn:
			r.Warn(text.Errorf(m.firstLine, "the parent %q has no row, and is read as no parent (%d such in all); "+
				"if it is a vertex, give it a row", m.word, m.count))
		}
	}
	return nil
}

// warnOfLists reports a parent in the sample that is a list of other rows' names.
func (er *edgeReader) warnOfLists() {
	isBreak := func(c rune) bool { return strings.ContainsRune(",;| ", c) }
	var children map[string]bool
	for _, r := range er.Sample {
		parent := r.Field(er.parents[0])
		if !strings.ContainsFunc(parent, isBreak) {
			continue
		}
		if children == nil {
			children = map[string]bool{}
			for _, other := range er.Sample {
				children[other.Field(er.child)] = true
			}
		}
		parts := strings.FieldsFunc(parent, isBreak)
		if !children[parent] && len(parts) > 1 && !slices.ContainsFunc(parts, func(part string) bool { return !children[part] }) {
			er.Reading.Warnf(r.Line, "%.60q is read as one parent, though it looks like a list; give each parent a row or a column of its own", parent)
			return
		}
	}
}
