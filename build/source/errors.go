package source

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"

	"github.com/lcadb/lcadb/build/source/internal/text"
)

// An Error is a failure of a source, or a warning about one.
type Error struct {
	File string
	Line int // 0 if no one line is at fault
	Err  error
}

// Error returns "file:line: cause", or "file: cause".
func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Faults lists the rows of a source that are malformed or contradict others. It
// is returned after the whole source has been read and all else visited, so
// that one round of fixing is enough.
type Faults []*Error

// Error returns the faults, a line each.
func (f Faults) Error() string { return errors.Join(f.Unwrap()...).Error() }

// Unwrap returns the faults.
func (f Faults) Unwrap() []error {
	errs := make([]error, len(f))
	for i, e := range f {
		errs[i] = e
	}
	return errs
}

// A HintError is a failure or a warning that other options may resolve. Its
// message gives the facts alone, and each front end words the hints for its own
// users: the lcadb command, for one, names its flags.
type HintError struct {
	Err error
	// Hints are alternatives, the likeliest first.
	Hints []Hint
}

// Error returns the message of Err, without the hints.
func (e *HintError) Error() string { return e.Err.Error() }

// Unwrap returns Err.
func (e *HintError) Unwrap() error { return e.Err }

// A Hint is one option to try.
type Hint struct {
	// Option is the name of a field of [Options] or of db.AppendOptions, such as
	// "Format".
	Option string
	// Value is a value to give it. It is empty for an option that is only on or
	// off, and where there is none to suggest.
	Value string
	// When says when the hint applies or what it does, such as "if the first
	// column is the child". It may be empty.
	When string
}

// locate gives an error the name of the source, and the line and the hints that
// a reader put in it.
func (s *Source) locate(err error) *Error {
	located := &Error{File: s.name, Err: err}
	var hints []Hint
	for atLine := new(text.LineError); errors.As(located.Err, &atLine); {
		located.Line = cmp.Or(located.Line, atLine.Line)
		located.Err = atLine.Err
		for _, hint := range atLine.Hints {
			hints = append(hints, Hint(hint))
		}
	}
	var atPath *fs.PathError
	if errors.As(located.Err, &atPath) && atPath.Path == s.name {
		located.Err = atPath.Err
	}
	if hints != nil {
		located.Err = &HintError{Err: located.Err, Hints: hints}
	}
	return located
}
