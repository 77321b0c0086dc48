package pedigree

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// plinkSex is the column of sexes in a PLINK file.
const plinkSex = 4

// splitAsPLINK makes a table split at every run of spaces and tabs, as PLINK does,
// if that gives it PLINK's columns and its own separator does not.
func splitAsPLINK(t *table.Table) {
	if t.Separator == text.Blanks || t.Every(fitsPLINK) {
		return
	}
	least := table.PLINKColumns
	if t.Extension != ".fam" {
		least++ // five words may well be three names
	}
	var sample []table.Row
	rows := text.NewRows(t.Reading.Lines.Preview(), text.Blanks)
	for rows.Next() {
		row := table.Row{Fields: slices.Clone(rows.Fields), Line: rows.Line}
		if len(row.Fields) < least || !fitsPLINK(row) || strings.HasSuffix(row.Fields[0], string(t.Separator)) {
			return
		}
		sample = append(sample, row)
	}
	if len(sample) > 0 {
		t.Separator = text.Blanks
		t.Sample = sample
	}
}

// fitsPLINK reports whether a row has something like a sex where PLINK does.
func fitsPLINK(r table.Row) bool { return len(r.Fields) > plinkSex && isSexCode(r.Fields[plinkSex]) }

func isSexCode(field string) bool {
	_, isWord := sexWords()[strings.ToLower(field)]
	return isWord || len(field) <= 2
}

func isPLINK(t *table.Table) bool {
	if t.Widest() < table.PLINKColumns || t.Extension == ".fam" {
		return t.Widest() >= table.PLINKColumns
	}
	if !holdsIDs(t, 1) {
		return false
	}
	familiesRepeat := len(values(t, 0)) < len(t.Sample)
	coded := t.Count(func(r table.Row) bool { return isSexCode(r.Field(plinkSex)) })
	return 2*coded > len(t.Sample) && (familiesRepeat || references(t, 1, 2, 3) >= references(t, 0, 1, 2))
}
