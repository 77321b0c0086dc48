package text

import "fmt"

// A LineError is a fault or a doubt about an input. Package source turns it into
// its own Error and HintError.
type LineError struct {
	Line  int // 0 if no one line is at fault
	Err   error
	Hints []Hint
}

// A Hint is source.Hint, field for field.
type Hint struct {
	Option string
	Value  string
	When   string
}

// Errorf is fmt.Errorf for a line of the input.
func Errorf(line int, format string, args ...any) *LineError {
	return &LineError{Line: line, Err: fmt.Errorf(format, args...)}
}

// Try adds the hint to set an option, and returns e.
func (e *LineError) Try(option, value, when string) *LineError {
	e.Hints = append(e.Hints, Hint{Option: option, Value: value, When: when})
	return e
}

func (e *LineError) Error() string { return e.Err.Error() }

func (e *LineError) Unwrap() error { return e.Err }
