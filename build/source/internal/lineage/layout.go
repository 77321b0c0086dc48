package lineage

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
)

// A layout says where a row has its lineage. The first column is the id, unless it
// is the lineage.
type layout struct {
	separator byte
	// twoFields says that only the first separator parts fields, since the lineage
	// may hold more.
	twoFields bool
	column    int
}

// layouts lists the ways to part a row, the likeliest first.
var layouts = []layout{
	{separator: '\t'}, {separator: ','}, {separator: ';'}, {separator: '|'},
	{separator: ' ', twoFields: true}, {separator: ';', twoFields: true},
}

// split appends the fields of a line. It adds none if their quotes do not balance.
func (l layout) split(fields []string, line string) []string {
	separator := string(l.separator)
	if l.twoFields {
		id, rest, _ := strings.Cut(strings.TrimSpace(line), separator)
		return append(fields, strings.TrimSpace(id), strings.TrimSpace(rest))
	}
	if strings.Contains(line, `"`) {
		return append(fields, text.Split(line, l.separator)...)
	}
	for field := range strings.SplitSeq(line, separator) {
		fields = append(fields, strings.TrimSpace(field))
	}
	return fields
}

// cell returns the lineage of a row, or "".
func (l layout) cell(fields []string) string {
	if l.column >= len(fields) {
		return ""
	}
	return fields[l.column]
}

// sample returns the first lines that are neither blank nor comments.
func sample(head string) (lines []string) {
	const enough = 50
	for line := range strings.Lines(head) {
		if len(lines) == enough {
			break
		}
		if text.HasContent(line) {
			lines = append(lines, strings.TrimSuffix(line, "\n"))
		}
	}
	return lines
}

// findLayout returns the layout under which most rows have a lineage, and how many
// columns do.
func findLayout(head string) (found layout, columns int) {
	lines := sample(head)
	if !slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, ";") }) {
		return layout{}, 0
	}
	for _, l := range layouts {
		var rows [][]string
		width := 0
		for _, line := range lines {
			fields := l.split(nil, line)
			rows = append(rows, fields)
			width = max(width, len(fields))
		}
		if slices.ContainsFunc(rows[0], isParentTitle) {
			break // a table of edges, with a lineage beside them
		}
		for l.column = range width {
			if !l.fits(rows) {
				continue
			}
			// GTDB's metadata has the lineages of other databases too.
			if columns == 0 || l.cell(rows[0]) == "gtdb_taxonomy" {
				found = l
			}
			columns++
		}
		if columns > 0 {
			return found, columns
		}
	}
	return layout{}, 0
}

// fits reports whether the layout's column holds lineages, in a table that is not
// one of edges between them.
func (l layout) fits(rows [][]string) bool {
	lineages, others := 0, 0
	for _, fields := range rows {
		switch cell := l.cell(fields); {
		case l.isLineage(cell):
			if l.column > 0 && beginsAtTop(fields[0]) && (strings.HasPrefix(cell, fields[0]) || strings.Contains(fields[0], ";")) {
				return false
			}
			if l.column == 0 && slices.ContainsFunc(fields[1:], beginsAtTop) {
				return false
			}
			lineages++
		case !isUnassigned(cell) && !beginsAtTop(cell):
			others++
		}
	}
	const header = 1
	return lineages > 0 && lineages >= others-header
}

// isLineage wants two taxa with prefixes. It wants three where there are none, or
// where two might be a row of an edge list.
func (l layout) isLineage(cell string) bool {
	switch {
	case !beginsAtTop(cell) || strings.Contains(cell, "\t"):
		return false
	case l.column == 0 || l.twoFields:
		return countPrefixed(cell) >= 3
	}
	return countPrefixed(cell) >= 2 || strings.Count(cell, ";") >= 2
}

func isParentTitle(title string) bool { return strings.HasPrefix(strings.ToLower(title), "parent") }

// isTitle reports whether a cell is the title of a column of lineages.
func isTitle(cell string) bool {
	cell = strings.ToLower(cell)
	return strings.Contains(cell, "taxon") || strings.Contains(cell, "lineage") || strings.Contains(cell, "classification")
}
