package export

import (
	"io"
	"strings"
	"unicode"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// ParentsHeading is the first line of what [Parents] writes. A reader takes it
// to settle the format and the separator, and that there is no header.
const ParentsHeading = "# child\tparents...\n"

const (
	// longRow is the length from which parents go on in another row, so that
	// the heading shares a reader's first block with a row.
	longRow = 32 << 10
	// zeroWidthSpace is trimmed by a reader of sources, but not by a spreadsheet.
	zeroWidthSpace = '\u200b'
)

// Edges writes a header and tab-separated rows: a parent, a child and any
// weight. A vertex with no parent has a row of its own.
func Edges(w io.Writer, g Graph) error {
	f := &format{name: "edges", opening: "parent\tchild\n", encode: appendEdges}
	f.check = func(r *index.Record) error {
		for _, l := range r.Parents {
			// A row that equals the header would be skipped as a repeat of it.
			if l.Weight != "" || strings.EqualFold(l.Parent, "parent") && strings.EqualFold(r.Name, "child") {
				f.opening = "parent\tchild\tweight\n"
			}
		}
		return checkTexts(r, true, fieldFlaw)
	}
	if err := f.checkAll(g); err != nil {
		return err
	}
	return f.write(w, g)
}

func appendEdges(b []byte, r *index.Record) []byte {
	if len(r.Parents) == 0 {
		return append(appendName(b, r.Name), '\n')
	}
	for _, l := range r.Parents {
		b = appendName(append(appendName(b, l.Parent), '\t'), r.Name)
		if l.Weight != "" {
			b = appendField(append(b, '\t'), l.Weight)
		}
		b = append(b, '\n')
	}
	return b
}

// Parents writes [ParentsHeading] and tab-separated rows: a child, then its
// distinct parents.
func Parents(w io.Writer, g Graph) error {
	f := &format{name: "parents", opening: ParentsHeading, encode: appendParents}
	f.check = func(r *index.Record) error { return checkTexts(r, false, fieldFlaw) }
	if err := f.checkAll(g); err != nil {
		return err
	}
	return f.write(w, g)
}

func appendParents(b []byte, r *index.Record) []byte {
	start := len(b)
	b = appendName(b, r.Name)
	for i, l := range r.Parents {
		if i > 0 && l.Parent == r.Parents[i-1].Parent {
			continue
		}
		if len(b)-start >= longRow {
			start = len(b) + 1
			b = appendName(append(b, '\n'), r.Name)
		}
		b = appendName(append(b, '\t'), l.Parent)
	}
	return append(b, '\n')
}

// fieldFlaw is textFlaw for a field, which is trimmed even in quotes.
func fieldFlaw(s string) string {
	why := textFlaw(s)
	if why == "" && strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || r == zeroWidthSpace }) != s {
		return "begins or ends with a space"
	}
	return why
}

var negativeNumber = lazy.Regexp(`^-\d+(?:\.\d+)?$`)

// appendName appends a field that no spreadsheet takes for a formula.
func appendName(b []byte, name string) []byte {
	if strings.IndexByte("=+-@", name[0]) >= 0 && !negativeNumber().MatchString(name) {
		name = string(zeroWidthSpace) + name
	}
	return appendField(b, name)
}

// appendField puts quotes round text that could be split, or could begin a
// comment or pass for the signature of another format.
func appendField(b []byte, s string) []byte {
	if strings.ContainsAny(s, ` ",;|#`) || strings.IndexByte("%`[{<", s[0]) >= 0 ||
		s == "//" || strings.HasPrefix(s, "format-version:") || strings.EqualFold(s, "HEAD") {
		return append(append(append(b, '"'), strings.ReplaceAll(s, `"`, `""`)...), '"')
	}
	return append(b, s...)
}
