package table

import (
	"fmt"

	"github.com/lcadb/lcadb/build/source/internal/text"
)

// Undecided describes a table that no clue settles, at its most telling row.
func (t *Table) Undecided() error {
	if t.opensWithTitles() {
		return unknownTitles(t.Sample[0])
	}
	var at Row
	for _, row := range t.Sample {
		if len(row.Fields) < 3 {
			continue
		}
		if !t.HasWeight(row) {
			return Ambiguous(row)
		}
		if at.Fields == nil {
			at = row
		}
	}
	return Ambiguous(at)
}

// Ambiguous lists the readings of a row of three or more columns.
func Ambiguous(at Row) error {
	first, second := at.Fields[0], at.Fields[1]
	third := at.Fields[2]
	mayBeWeighted := len(at.Fields) == 3 && !IsWord(third)

	err := text.Errorf(at.Line, "cannot tell the format from %d columns with no known header", len(at.Fields))
	err = err.Try("Format", "parents", fmt.Sprintf("if %.40q has the parents %.40q and %.40q", first, second, third))
	if mayBeWeighted {
		err = err.Try("Format", "edges", fmt.Sprintf("if %.40q is a parent of %.40q with weight %.40q", first, second, third))
	}
	return tryColumns(err.Try("Format", "pedigree", "if these are an id, its sire and its dam, or a PLINK file"))
}

// opensWithTitles reports whether the first row is as wide as any, and has only words
// that occur nowhere else.
func (t *Table) opensWithTitles() bool {
	var columns []int
	for i, field := range t.Sample[0].Fields {
		if field != "" {
			columns = append(columns, i)
		}
	}
	return len(t.Sample[0].Fields) == t.Widest() && t.loneWords(columns) != nil
}
