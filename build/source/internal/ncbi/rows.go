package ncbi

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// terminator ends each field. Another tab begins the next:
//
//	562 <tab> | <tab> 561 <tab> | <tab> species <tab> |
const terminator = "\t|"

// fieldsUsed is the most fields of a row that matter.
const fieldsUsed = 4

// rows gives the rows of one file.
type rows struct {
	reading *reader.Reading
	lines   *text.Lines
	file    string // empty if it is the whole source

	fields []string
	// cutShort says that the row lacks the last bar, though the first row has it.
	cutShort  bool
	started   bool
	endsInBar bool
}

func (r *rows) next() bool {
	for {
		line, ok := r.lines.Next()
		if !ok {
			return false
		}
		if !text.HasContent(line) {
			continue
		}
		ended := strings.HasSuffix(trim(line), "|")
		if !r.started {
			r.started = true
			r.endsInBar = ended
		}
		r.cutShort = r.endsInBar && !ended
		r.fields = split(r.fields[:0], line, fieldsUsed)
		return true
	}
}

// split appends up to most fields of a line. A bar with no tab before it is part of
// a name, unless an editor has turned all the tabs into spaces.
func split(fields []string, line string, most int) []string {
	tabbed := strings.IndexByte(line, '\t') >= 0
	line = trim(line)
	start := 0
	for i := 0; i < len(line) && len(fields) < most; i++ {
		if line[i] == '|' && (!tabbed || i == 0 || line[i-1] == '\t') {
			fields = append(fields, trim(line[start:i]))
			start = i + 1
		}
	}
	if len(fields) < most && start < len(line) {
		fields = append(fields, trim(line[start:]))
	}
	return fields
}

// trim drops spaces and tabs, the only blanks that clean text has in ASCII.
func trim(s string) string {
	for s != "" && s[0] <= ' ' {
		s = s[1:]
	}
	for s != "" && s[len(s)-1] <= ' ' {
		s = s[:len(s)-1]
	}
	return s
}

func isNumber(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// fault notes a bad row. It returns an error only when there have been too many.
func (r *rows) fault(format string, args ...any) error {
	return r.reading.Fault(r.locate(text.Errorf(r.lines.Number(), format, args...)))
}

// err returns what ended the file before its end.
func (r *rows) err() error {
	if err := r.lines.Err(); err != nil {
		return r.locate(err)
	}
	return nil
}

func (r *rows) warn(doubt *text.LineError) { r.reading.Warn(r.inMember(doubt)) }

// locate says in which member an error is, if there are members.
func (r *rows) locate(err error) error {
	if r.file == "" {
		return err
	}
	return r.inMember(err)
}

// inMember moves the line of an error into its text, after the name of the member.
func (r *rows) inMember(err error) *text.LineError {
	located := new(text.LineError)
	line := 0
	for inner := new(text.LineError); errors.As(err, &inner); err = inner.Err {
		line = cmp.Or(line, inner.Line)
		located.Hints = append(located.Hints, inner.Hints...)
	}
	place := r.file
	if line > 0 {
		place = fmt.Sprintf("%s:%d", r.file, line)
	}
	located.Err = fmt.Errorf("%s: %w", place, err)
	return located
}
