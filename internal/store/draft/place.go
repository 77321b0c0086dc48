package draft

import (
	"fmt"
	"math"
)

// A SourceLine is a line of a source, counted through all the sources of a draft.
// Zero is no place.
type SourceLine uint32

type places struct {
	files []file
	last  SourceLine
}

type file struct {
	name  string
	start SourceLine // of its line 0
}

// BeginSource says that places from now on are lines of the named source.
func (d *Draft) BeginSource(source string) {
	d.places.files = append(d.places.files, file{source, d.places.last})
}

// Line returns the place of a line of the source entered last.
func (d *Draft) Line(line int) SourceLine {
	s := &d.places
	at := int64(s.files[len(s.files)-1].start) + int64(line)
	if line <= 0 || at > math.MaxUint32 {
		return 0
	}
	s.last = max(s.last, SourceLine(at))
	return SourceLine(at)
}

// Describe returns a place as "file:line", or "" for none.
func (d *Draft) Describe(p SourceLine) string {
	for i := len(d.places.files) - 1; i >= 0; i-- {
		if f := d.places.files[i]; p > f.start {
			return fmt.Sprintf("%s:%d", f.name, p-f.start)
		}
	}
	return ""
}
