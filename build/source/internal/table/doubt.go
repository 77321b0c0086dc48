package table

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// titleLike matches words with no more than a small number after them, and perhaps a
// namespace before, as in dwc:taxonID.
var titleLike = lazy.Regexp(`^(?:[a-z]+:)?\pL[\pL\pM _.'’()#-]*\d?$`)

// DoubtHeader checks whether the first row may be a header with unknown titles,
// which it may if the given columns hold words that occur nowhere else. EachRow
// then warns of it at the end.
//
// If the row is plainly a header, DoubtHeader refuses the table, or skips the row if
// the format was given, and so says what the columns are.
func (t *Table) DoubtHeader(columns ...int) error {
	names := t.loneWords(columns)
	if names == nil {
		return nil
	}
	first := t.Sample[0]
	var keys []string
	for _, name := range names {
		keys = append(keys, titleKey(name))
	}
	if t.Chosen.Child < 0 && len(columns) > 2 && Column(keys, slices.Concat(sireTitles, damTitles), IDSuffixes) >= 0 {
		return tryColumns(text.Errorf(first.Line, "%.40q looks like a header, but not all of it is known; call the columns id, sire and dam", names))
	}
	switch {
	case !t.plainlyTitles(columns):
		t.doubted = Row{names, first.Line}
	case t.Reading.GuessedBy != 0:
		return unknownTitles(first)
	default:
		t.Reading.Warnf(first.Line, "%.40q is skipped as a header", first.Fields)
		t.Sample = t.Sample[1:]
		skipThrough(t.Reading.Lines, t.Sample[0].Line-1)
	}
	return nil
}

// loneWords returns what the first row has in some columns, if each is a word that no
// other row of the sample has.
func (t *Table) loneWords(columns []int) []string {
	first, below := t.Sample[0], t.Sample[1:]
	if t.headless || t.Dictionaries || len(below) == 0 {
		return nil
	}
	var names []string
	for _, i := range columns {
		name := first.Field(i)
		if IsUnknown(name) || !titleLike().MatchString(name) || IsObjectID(name) ||
			slices.ContainsFunc(below, func(r Row) bool { return slices.Contains(r.Fields, name) }) {
			return nil
		}
		names = append(names, name)
	}
	return names
}

// plainlyTitles reports whether the lone words in some columns of the first row are
// titles beyond fair doubt: all are words that titles are made of, or two stand above
// columns in which every name has a digit.
func (t *Table) plainlyTitles(columns []int) bool {
	const enoughRows = 3
	first, below := t.Sample[0], t.Sample[1:]
	hasDigit := func(s string) bool { return strings.ContainsAny(s, "0123456789") }
	var usual, unlike int
	for _, i := range columns {
		if isUsualTitle(first.Field(i)) {
			usual++
		}
		var names, integers, coded int
		for _, r := range below {
			name := r.Field(i)
			if name == "" || IsNull(name) {
				continue
			}
			names++
			if IsInteger(name) {
				integers++
			}
			if hasDigit(name) {
				coded++
			}
		}
		if names > 0 && integers == names || len(below) >= enoughRows && names > 0 && coded == names && !hasDigit(first.Field(i)) {
			unlike++
		}
	}
	return usual == len(columns) || unlike >= 2
}

// warnOfHeader reports a first row that is still in doubt after all the others.
func (t *Table) warnOfHeader() {
	if t.doubted.Fields == nil {
		return
	}
	doubt := text.Errorf(t.doubted.Line, "%.40q are read as names, but occur nowhere else", t.doubted.Fields)
	t.Reading.Warn(doubt.Try("Child", "", "").Try("Parent", "", "with their titles if this is a header"))
}

// unknownTitles refuses a header that does not say where the edges are.
func unknownTitles(header Row) error {
	return tryColumns(text.Errorf(header.Line, "cannot tell the child and the parent from the titles %s", listTitles(header.Fields)))
}

// tryColumns adds the hint to name the columns.
func tryColumns(err *text.LineError) *text.LineError {
	return err.Try("Child", "", "").Try("Parent", "", "to choose the columns")
}
