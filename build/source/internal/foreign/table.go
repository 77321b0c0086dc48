package foreign

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// ManyRows is how many rows it takes for the lack of edges to tell against a table.
const ManyRows = 5

func notNames(line int, what string) error {
	return text.Errorf(line, "this looks like %s, and not like a table of names; %s", what, useTable)
}

// NoEdges returns the error for a text of many rows that has no edge.
func NoEdges(rows int) error {
	return notNames(0, fmt.Sprintf("a list, since none of its %d rows has an edge", rows))
}

// RefuseTable returns an error unless a text looks like a table of names. It is for a
// text with no header and no signature, whose format would be a guess.
func RefuseTable(t *table.Table) error {
	linked := linkedRows(t)
	// Names may look like anything, if they join up as a graph's do.
	if t.Widest() <= 3 && 3*linked >= 2*len(t.Sample) {
		return nil
	}
	what, line := syntaxOf(t.Reading.Lines, hasPhraseColumns(t, linked))
	what = cmp.Or(syntaxByExtension(t.Extension), what)
	if what != "" {
		return notNames(line, what)
	}
	hasFragment := func(r table.Row) bool { return isFragment(r.Field(0)) || isFragment(r.Field(1)) }
	if 4*t.Count(hasFragment) >= len(t.Sample) {
		return notNames(t.Sample[slices.IndexFunc(t.Sample, hasFragment)].Line, "program code or markup")
	}
	if t.Widest() > 2 && 2*linked < len(t.Sample) && isRagged(t) {
		return notNames(0, "text with ragged rows")
	}
	if linked > 0 {
		return nil
	}
	if holdsValues(t, 0, 1) || holdsValues(t, 1, 0) {
		return notNames(t.Sample[0].Line, "a list of names with their numbers or values")
	}
	lone := t.Count(func(r table.Row) bool { return len(r.Fields) == 1 })
	if lone >= ManyRows && lone < len(t.Sample) && 2*lone > len(t.Sample) {
		return notNames(0, "a list, since most of its rows have one column")
	}
	return nil
}

// hasPhraseColumns reports whether every row has a separator that phrases would not
// have by chance, so that its names may be titles or sentences.
func hasPhraseColumns(t *table.Table, linked int) bool {
	firsts := map[string]bool{}
	for _, r := range t.Sample {
		if len(r.Fields) < 2 {
			return false
		}
		firsts[r.Fields[0]] = true
	}
	recurs := linked > 0 || len(firsts) < len(t.Sample)
	return t.Widest() <= 3 && (t.Separator == '\t' || t.Separator != text.Blanks && recurs)
}

// isRagged reports whether blanks split the rows into various numbers of words. Other
// separators give rows of any width, as empty fields at the end are dropped.
func isRagged(t *table.Table) bool {
	widths := map[int]bool{}
	for _, r := range t.Sample {
		if !t.HasWeight(r) {
			widths[len(r.Fields)] = true
		}
	}
	hasPairs := slices.ContainsFunc(t.Sample, func(r table.Row) bool { return len(r.Fields) == 2 })
	isUneven := len(widths) > 1 || len(widths) == 1 && hasPairs
	return isUneven && (t.Separator == text.Blanks || 2*t.Count(func(r table.Row) bool { return len(r.Fields) == 1 }) > len(t.Sample))
}

// HasTitles reports whether a table opens with a title for each of several columns,
// whatever they say.
func HasTitles(t *table.Table) bool {
	first := t.Sample[0].Fields
	isFilled := func(r table.Row) bool { return len(r.Fields) > 1 }
	return t.Separator != text.Blanks && len(t.Sample) > 1 && len(first) == t.Widest() && t.Every(isFilled) &&
		!slices.ContainsFunc(first, func(field string) bool { return !isTitle(field) })
}

var isTitle = matching(`^(?:\pL[\pL\d_.:()#/-]*(?: [\pL\d_.()#/-]+){0,3})?$`)

// linkedRows counts the rows that have a name which another row has on the other side:
// in the first column, against the second or the third.
func linkedRows(t *table.Table) int {
	first, later := map[string]bool{}, map[string]bool{}
	for _, r := range t.Sample {
		first[r.Field(0)] = true
		for _, name := range [...]string{r.Field(1), r.Field(2)} {
			later[name] = later[name] || name != r.Field(0)
		}
	}
	delete(first, "")
	delete(later, "")
	isLinked := func(r table.Row) bool {
		leadsOn := func(name string) bool { return first[name] && name != r.Field(0) }
		return later[r.Field(0)] || leadsOn(r.Field(1)) || leadsOn(r.Field(2))
	}
	return t.Count(func(r table.Row) bool { return isLinked(r) && !isFragment(r.Field(1)) })
}

// isValue matches a number, a version, an address, a hash, a path or a switch.
var isValue = matching(`^(?:[-+]?[\d.,:/]*\d(?:[eE][-+]?\d+|%|[kKMGT]i?B?)?|[0-9a-f]{32,}|(?:~|\w+:/)?/[^/].*|(?i:yes|no|true|false|on|off))$`)

// holdsValues reports whether one column has a different name in each row, and another
// has mostly values of some other sort. A first row of titles does not matter.
func holdsValues(t *table.Table, nameColumn, valueColumn int) bool {
	const leastRows = 3
	rows := t.Sample[:min(len(t.Sample), linesExamined)]
	names := map[string]bool{}
	values, fractions := 0, 0
	for _, r := range rows {
		name, value := r.Field(nameColumn), r.Field(valueColumn)
		if names[name] || isValue(name) && !isFraction(value) {
			return false
		}
		names[name] = true
		if name != "" && isValue(value) && !table.IsUnknown(value) {
			values++
		}
		if isFraction(value) {
			fractions++
		}
	}
	// In a wider table, such as PLINK's, whole numbers may be ids.
	return len(rows) >= leastRows && 2*values >= len(rows) && t.Widest() <= 3 || len(rows) > 1 && 2*fractions > len(rows)
}

var isFraction = matching(`^[-+]?\d*\.\d+(?:[eE][-+]?\d+)?$`)

// RefusePedigree returns an error if a text that has names in its third column is
// likelier something else than a pedigree.
func RefusePedigree(t *table.Table) error {
	if holdsRelations(t) {
		if HasTitles(t) {
			return t.Undecided()
		}
		return text.Errorf(t.Sample[0].Line, "this looks like rows of a subject, a relation and an object; keep those of one relation, "+
			`and put the header "child relation parent" or "parent relation child" above them`)
	}
	// Between blanks, a pedigree needs a word for an unknown parent.
	short := slices.IndexFunc(t.Sample, func(r table.Row) bool { return len(r.Fields) == 2 })
	if t.Separator != text.Blanks || short < 0 {
		return nil
	}
	r := t.Sample[short]
	err := text.Errorf(r.Line, "the rows are ragged, so each may list a vertex's parents or its children; if its children, %s", useTable)
	return err.Try("Format", "parents", fmt.Sprintf("if %.40q is the parent of %.40q", r.Fields[1], r.Fields[0]))
}

var isRelation = matching(`^[a-z][A-Za-z_: -]+$`)

// holdsRelations reports whether the second column has a few words, over and over, that
// have no row.
func holdsRelations(t *table.Table) bool {
	words := map[string]bool{}
	for _, r := range t.Sample {
		if table.IsUnknown(r.Field(1)) || table.IsUnknown(r.Field(2)) || !isRelation(r.Field(1)) {
			return false
		}
		words[r.Field(1)] = true
	}
	return 2*len(words) <= len(t.Sample) && t.Every(func(r table.Row) bool { return !words[r.Field(0)] })
}

// RefuseHeader returns an error if a header was found that is a line of some other text.
func RefuseHeader(t *table.Table) error {
	h := t.Header
	if h == nil {
		return nil
	}
	isBare := len(h.Others()) == 0 && h.Line == 1
	regular := t.Count(func(r table.Row) bool { return len(r.Fields) >= 2 && len(r.Fields) <= len(h.Fields) })
	if isBare || t.Separator != text.Blanks && 2*regular > len(t.Sample) {
		return nil
	}
	below := t.Reading.Lines.Preview()
	for more := true; more && below.Number() < h.Line; {
		_, more = below.Next()
	}
	what, line := syntaxOf(below, false)
	if what == "" || t.Separator == text.Blanks && t.Every(func(r table.Row) bool { return len(r.Fields) == len(h.Fields) }) {
		return nil
	}
	return notNames(line, what)
}

var commonTitles = strings.Fields("id name title type date description value count parent child family person place source target label")

// RefuseSections returns an error if a second table, with titles
// of its own, follows a blank line.
func RefuseSections(t *table.Table) error {
	if t.Separator == text.Blanks {
		return nil
	}
	for i := 1; i+1 < len(t.Sample); i++ {
		above, r := t.Sample[i-1], t.Sample[i]
		if r.Line > above.Line+1 && len(r.Fields) >= 2 && isTitles(t, r) {
			return text.Errorf(r.Line, "this looks like several tables in one file, since %.60q follows a gap; save the one with the edges by itself",
				strings.Join(r.Fields, string(t.Separator)))
		}
	}
	return nil
}

// isTitles reports whether a row has a common title, and only words that no other row
// has as names. The header again is no new table.
func isTitles(t *table.Table, row table.Row) bool {
	isCommon := func(field string) bool {
		field = strings.ToLower(field)
		return slices.Contains(commonTitles, field) || strings.HasSuffix(field, "_id")
	}
	if !slices.ContainsFunc(row.Fields, isCommon) || !isWords(strings.Join(row.Fields, " ")) {
		return false
	}
	if t.Header != nil && slices.EqualFunc(t.Header.Fields, row.Fields, strings.EqualFold) {
		return false
	}
	return t.Every(func(r table.Row) bool {
		return r.Line == row.Line || isCommon(r.Field(0)) && r.Line == t.Sample[0].Line ||
			!slices.ContainsFunc(r.Fields, func(name string) bool { return name != "" && slices.Contains(row.Fields, name) })
	})
}

var isWords = matching(`^[\pL _]+$`)
