// Package table reads text as rows and columns: it finds the separator and the
// header, and checks names and weights. The readers of tabular formats share it.
package table

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/textfmt/export"
)

// A Table is a text of rows, with what its first block shows about it.
type Table struct {
	*text.Rows
	Reading   *reader.Reading
	Extension string
	Header    *Header // nil if none is recognised
	Chosen    Chosen
	headless  bool  // the text says that it has no header
	Sample    []Row // the rows of the first block, below any header
	// inNames lists the separators that names in the sample are seen to hold.
	inNames string
	doubted Row // the names of a first row that may be a header
}

// A Row is a copy of one row of a table.
type Row struct {
	Fields []string
	Line   int
}

// Field returns a column of the row, which is empty if the row has none.
func (r Row) Field(column int) string {
	if column < 0 || column >= len(r.Fields) {
		return ""
	}
	return r.Fields[column]
}

// Open settles the separator and the header, and consumes no data.
func Open(r *reader.Reading) (*Table, error) {
	separator := r.Lines.DeclaredSeparator()
	head := r.Lines.Head()
	if err := r.Lines.Err(); err != nil {
		return nil, err
	}
	t := &Table{Reading: r, Extension: extension(r.Name)}
	t.headless = HasParentsHeading(head)
	dialect := text.Dialect{Separator: '\t'}
	if !t.headless {
		dialect = t.findDialect(separator, head)
	}
	t.Rows = text.NewRows(r.Lines, dialect.Separator)
	t.Dialect = dialect
	if err := t.takeSample(r.Lines); err != nil {
		return nil, err
	}
	if t.Header == nil && !t.headless && t.Extension != ".parents" {
		t.Header = commentedHeader(r.Lines, t)
	}
	if err := t.choose(); err != nil {
		return nil, err
	}
	for _, c := range text.Separators {
		holds := func(name string) bool { return strings.ContainsRune(name, c) }
		if !t.Every(func(r Row) bool { return len(r.Fields) < 2 || !slices.ContainsFunc(r.Fields[:2], holds) }) {
			t.inNames += string(c)
		}
	}
	return t, nil
}

// findDialect looks for a header, and settles how the rows are written. The separator
// is 0 unless the text declares one.
func (t *Table) findDialect(separator byte, head string) text.Dialect {
	r := t.Reading
	if before := text.DictionarySeparator(head); before != 0 {
		return text.Dialect{Separator: before, Dictionaries: true}
	}
	t.Header = findHeader(r.Lines, separator)
	if t.Header == nil || r.Child != "" || len(r.Parent) > 0 {
		t.Header = namedHeader(r.Lines, separator, namedTitles(r), t.Header)
	}
	if h := t.Header; h != nil && !h.commented {
		return text.Dialect{Separator: h.separator, Width: len(h.Fields)}
	}
	if separator == 0 {
		separator = guessSeparator(r, head)
	}
	return text.Dialect{Separator: separator}
}

// takeSample copies the rows of the first block that has any.
func (t *Table) takeSample(lines *text.Lines) error {
	for lines.Head() != "" {
		var err error
		t.Sample, err = sampleRows(lines, t.Dialect, t.Header.lastLine())
		if len(t.Sample) > 0 {
			return nil
		}
		if err != nil {
			return err
		}
		lines.SkipBlock()
	}
	return cmp.Or(lines.Err(), reader.ErrEmpty)
}

// guessSeparator is text.GuessSeparator, but also knows that git can put a tab after a commit and spaces
// between its parents.
func guessSeparator(r *reader.Reading, head string) byte {
	if onlyObjectIDs(head) {
		return text.Blanks
	}
	separator := text.GuessSeparator(head)
	if extension(r.Name) == ".csv" && text.CommaTies(head, separator) {
		return ','
	}
	// PLINK can put spaces between its first columns and tabs between genotypes.
	if ext := extension(r.Name); separator == '\t' && (ext == ".ped" || ext == ".fam") {
		if before, _, _ := strings.Cut(head, "\t"); len(strings.Fields(before)) >= PLINKColumns && !strings.ContainsAny(before, "#\n") {
			return text.Blanks
		}
	}
	if separator != text.Blanks || !strings.Contains(head, "\t") {
		return separator
	}
	number := r.Lines.Number()
	for line := range strings.Lines(head) {
		number++
		if text.HasContent(line) && strings.Contains(strings.TrimSpace(line), "\t") {
			r.Warnf(number, "both tabs and spaces are read as separators; if names hold spaces, put them in quotes")
		}
	}
	return separator
}

// sampleRows returns the rows of the first block that are below a line, as far
// as the first that is malformed.
func sampleRows(lines *text.Lines, dialect text.Dialect, below int) ([]Row, error) {
	preview := lines.Preview()
	skipThrough(preview, below)
	var sample []Row
	rows := text.NewRows(preview, dialect.Separator)
	rows.Dialect = dialect
	for rows.Next() {
		sample = append(sample, Row{slices.Clone(rows.Fields), rows.Line})
	}
	return sample, rows.Err()
}

func skipThrough(lines *text.Lines, line int) {
	for more := true; more && lines.Number() < line; {
		_, more = lines.Next()
	}
}

// Every reports whether all rows of the sample pass a test.
func (t *Table) Every(passes func(Row) bool) bool {
	for _, r := range t.Sample {
		if !passes(r) {
			return false
		}
	}
	return true
}

// Count returns how many rows of the sample pass a test.
func (t *Table) Count(passes func(Row) bool) (n int) {
	for _, r := range t.Sample {
		if passes(r) {
			n++
		}
	}
	return n
}

// Widest returns the most fields in a row of the sample.
func (t *Table) Widest() (n int) {
	for _, r := range t.Sample {
		n = max(n, len(r.Fields))
	}
	return n
}

// EachRow visits the rows that are left, but for repeats of the header and those that
// the options' conditions leave out. A row with stray text after a quote is noted as a
// fault.
func (t *Table) EachRow(visit func(Row) error) error {
	selected := 0
	for {
		for t.Next() {
			if t.Header != nil && t.Header.isRepeatedBy(t.Fields) {
				continue
			}
			if d := t.doubted; d.Fields != nil && t.Line != d.Line &&
				slices.ContainsFunc(d.Fields, func(name string) bool { return slices.Contains(t.Fields, name) }) {
				t.doubted = Row{}
			}
			row := Row{t.Fields, t.Line}
			if !t.Chosen.Selects(row) {
				continue
			}
			selected++
			if err := visit(row); err != nil {
				return err
			}
		}
		err := t.Err()
		if err == nil {
			t.warnOfHeader()
			t.warnOfComments()
			return t.checkConditions(selected)
		}
		if !t.Resume() {
			return err
		}
		if err := t.Reading.Fault(err); err != nil {
			return err
		}
	}
}

// warnOfComments reports the comments that could have been rows.
func (t *Table) warnOfComments() {
	if c := t.RowLikeComments; c.Count > 0 {
		t.Reading.Warnf(c.Line, "%.40q is skipped as a comment, though it has the shape of a row (%d such in all); "+
			"if it is a row, put its first name in quotes", c.Text, c.Count)
	}
}

// CheckName refuses a field of the current row that cannot be a name.
func (t *Table) CheckName(name string) error {
	if len(name) > index.MaxName {
		return text.Errorf(t.Line, "the name %.20q... is longer than %d bytes: %w", name, index.MaxName, index.ErrLimit)
	}
	mayHoldTab := t.Quoted || t.Separator != text.Blanks && t.Separator != '\t'
	if mayHoldTab && (strings.IndexByte(name, '\t') >= 0 || strings.IndexByte(name, '\n') >= 0) {
		return text.Errorf(t.Line, "the name %.40q holds a tab or a line break; check the quotes and separators", name)
	}
	if len(name) > 80 && !t.Quoted && strings.Contains(name, " ") && onlyObjectIDs(name) {
		return text.Errorf(t.Line, "several object ids share one column; separate them all by spaces, as git rev-list --parents does")
	}
	if i := strings.IndexByte(name, '#'); i >= 0 && !t.Quoted && (i == 0 || name[i-1] == ' ') {
		t.Reading.Warnf(t.Line, "%.40q is read as a name, though # may begin a comment; put a name in quotes, or a comment on its own line after \"# \"", name)
	}
	return nil
}

// CheckLone catches a row of one field that was written with another separator
// than the rest, and so is no lone name.
func (t *Table) CheckLone(name string) error {
	if t.Quoted || len(t.Fields) > 1 {
		return nil
	}
	for _, c := range text.Separators {
		if !strings.ContainsRune(name, c) || strings.ContainsRune(t.inNames, c) {
			continue
		}
		if c != text.Blanks {
			return text.Errorf(t.Line, "%.40q has %q where other rows are separated by %q; use one separator, or put a name in quotes",
				name, c, t.Separator)
		}
		t.Reading.Warnf(t.Line, "%.40q is read as one name, as other rows are separated by %q", name, t.Separator)
	}
	return nil
}

// HasParentsHeading reports whether a text opens as an export does.
func HasParentsHeading(head string) bool { return strings.HasPrefix(head, export.ParentsHeading) }

// extension returns a file's extension in lower case, under that of any
// compression.
func extension(name string) string {
	name = strings.ToLower(name)
	for _, suffix := range []string{".gz", ".gzip", ".zst", ".zstd"} {
		name = strings.TrimSuffix(name, suffix)
	}
	return filepath.Ext(name)
}
