package draft

import (
	"fmt"
	"math"
)

// A SourceLine is a line of a source, counted through all the sources of a draft.
// Zero means that the line is unknown.
type SourceLine uint32

type sourceLines struct {
	files []file
	last  SourceLine
}

type file struct {
	name  string
	start SourceLine // of its line 0
}

// BeginSource says that calls of Line now refer to the named source.
func (d *Draft) BeginSource(source string) {
	d.lines.files = append(d.lines.files, file{source, d.lines.last})
}

// Line returns the SourceLine of a line of the current source.
func (d *Draft) Line(line int) SourceLine {
	s := &d.lines
	at := int64(s.files[len(s.files)-1].start) + int64(line)
	if line <= 0 || at > math.MaxUint32 {
		return 0
	}
	s.last = max(s.last, SourceLine(at))
	return SourceLine(at)
}

// Describe returns a source line as "file:line", or "" for none.
func (d *Draft) Describe(p SourceLine) string {
	for i := len(d.lines.files) - 1; i >= 0; i-- {
		if f := d.lines.files[i]; p > f.start {
			return fmt.Sprintf("%s:%d", f.name, p-f.start)
		}
	}
	return ""
}
