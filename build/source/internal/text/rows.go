package text

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Blanks is the separator of rows whose fields stand between runs of spaces
// and tabs.
const Blanks = ' '

// A Dialect says how rows are written.
type Dialect struct {
	// Separator is 0 for as long as no line has had one.
	Separator byte
	// Width is the number of columns in the header, or 0 for none. A line of that
	// width is a row even if its first name begins with #.
	Width int
	// Dictionaries says that a row may end in a Python dictionary, which is no field.
	Dictionaries bool
}

// Rows splits lines into fields. It skips comments and rows with no content,
// trims each field, and drops the empty fields at the end of a row. A field
// in double quotes may hold separators, line breaks and doubled quotes.
type Rows struct {
	// Fields is the current row. The slice is reused.
	Fields []string
	// Line is where the current row begins.
	Line int
	// Quoted says that a field of the current row was in quotes.
	Quoted bool
	// Dictionary is the one that ends the current row, if any.
	Dictionary string
	// RowLikeComments counts the comments that were skipped though they have the shape
	// of a row, and gives the first.
	RowLikeComments struct {
		Count, Line int
		Text        string
	}
	Dialect

	lines *Lines
	err   error
}

// NewRows returns the rows of lines. With separator 0, the first line that has
// more than one field decides.
func NewRows(lines *Lines, separator byte) *Rows {
	return &Rows{lines: lines, Dialect: Dialect{Separator: separator}}
}

// Next moves to the next row. It returns false at the end and on an error.
func (r *Rows) Next() bool {
	for r.err == nil {
		line, ok := r.lines.Next()
		if !ok {
			r.err = r.lines.Err()
			return false
		}
		if !HasContent(line) && !r.isHashRow(line) {
			continue
		}
		if r.Dictionaries {
			line, r.Dictionary = cutDictionary(line, r.Separator)
		}
		r.Line = r.lines.Number()
		r.err = r.split(line)
		if r.err == nil && len(r.Fields) > 0 {
			return true
		}
	}
	return false
}

// Err returns what stopped Next, or nil at the end of the input.
func (r *Rows) Err() error { return r.err }

// Resume lets Next go on if what stopped it spoils only one row, and reports
// whether it did.
func (r *Rows) Resume() bool {
	if !errors.Is(r.err, errAfterQuote) {
		return false
	}
	r.err = nil
	return true
}

// Split returns the fields of one line, or nil if its quotes do not balance.
func Split(line string, separator byte) []string {
	r := NewRows(new(Lines).Preview(), separator)
	if r.split(line) != nil {
		return nil
	}
	return r.Fields
}

func (r *Rows) split(line string) error {
	if r.Separator == 0 {
		r.Separator = GuessSeparator(line)
	}
	r.Fields, r.Quoted = r.Fields[:0], false
	var err error
	if r.Separator == Blanks || r.Separator == 0 {
		err = r.splitAtBlanks(line)
	} else {
		err = r.splitAtSeparator(line)
	}
	for len(r.Fields) > 0 && r.Fields[len(r.Fields)-1] == "" {
		r.Fields = r.Fields[:len(r.Fields)-1]
	}
	return err
}

func (r *Rows) splitAtBlanks(line string) error {
	// Looking for one byte is several times faster than for any of a set.
	spacesOnly := strings.IndexByte(line, '\t') < 0
	for line = trim(line); line != ""; line = trimLeft(line) {
		if line[0] == '"' {
			field, rest, err := r.cutQuoted(line)
			if err != nil {
				return err
			}
			if rest != "" && trimLeft(rest) == rest {
				return &LineError{Line: r.Line, Err: errAfterQuote}
			}
			r.Fields = append(r.Fields, field)
			line = rest
			spacesOnly = false
			continue
		}
		var end int
		if spacesOnly {
			end = strings.IndexByte(line, ' ')
		} else {
			end = strings.IndexAny(line, " \t")
		}
		if end < 0 {
			end = len(line)
		}
		if line[:end] == "#" {
			break
		}
		r.Fields, line = append(r.Fields, trim(line[:end])), line[end:]
	}
	return nil
}

func (r *Rows) splitAtSeparator(line string) error {
	for {
		field, rest, more := cut(line, r.Separator)
		if field != "" && field[0] == '"' {
			quoted, after, err := r.cutQuoted(trimLeft(line))
			if err != nil {
				return err
			}
			var stray string
			stray, after, more = cut(after, r.Separator)
			switch {
			case stray == "":
				field, rest = quoted, after
			case r.Separator == '\t' && r.lines.Number() == r.Line && after == rest:
				// Much TSV knows no quoting, so "Big" Joe is a name as it stands.
			default:
				return &LineError{Line: r.Line, Err: errAfterQuote}
			}
		}
		r.Fields, line = append(r.Fields, field), rest
		if !more {
			return nil
		}
	}
}

// cut returns the trimmed text before the first separator, and the text after.
func cut(s string, separator byte) (field, rest string, found bool) {
	if i := strings.IndexByte(s, separator); i >= 0 {
		return trim(s[:i]), s[i+1:], true
	}
	return trim(s), "", false
}

var (
	errAfterQuote = errors.New(`text follows a closing quote; inside quotes, write a quote as ""`)
	errOpenQuote  = errors.New("a quote is never closed")
)

// cutQuoted returns the field that s opens and the rest of the line on which
// it closes.
func (r *Rows) cutQuoted(s string) (field, rest string, err error) {
	r.Quoted = true
	var built strings.Builder
	for s = s[1:]; built.Len() <= MaxLine; {
		before, after, found := strings.Cut(s, `"`)
		switch {
		case !found:
			built.WriteString(s)
			built.WriteByte('\n')
			s, found = r.lines.Next()
			if !found {
				if err := r.lines.Err(); err != nil {
					return "", "", err
				}
				return "", "", &LineError{Line: r.Line, Err: errOpenQuote}
			}
		case strings.HasPrefix(after, `"`):
			built.WriteString(s[:len(before)+1])
			s = after[1:]
		case built.Len() == 0:
			return trim(before), after, nil
		default:
			built.WriteString(before)
			return trim(built.String()), after, nil
		}
	}
	return "", "", &LineError{Line: r.Line, Err: fmt.Errorf("%w, or %w", errOpenQuote, errLongLine)}
}

const zeroWidthSpace = '\u200b'

func isSpace(r rune) bool { return unicode.IsSpace(r) || r == zeroWidthSpace }

func isVisibleASCII(c byte) bool { return ' ' < c && c < utf8.RuneSelf }

func trim(s string) string {
	if s != "" && isVisibleASCII(s[0]) && isVisibleASCII(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, isSpace)
}

func trimLeft(s string) string {
	for s != "" && s[0] == ' ' {
		s = s[1:]
	}
	if s == "" || isVisibleASCII(s[0]) {
		return s
	}
	return strings.TrimLeftFunc(s, isSpace)
}
