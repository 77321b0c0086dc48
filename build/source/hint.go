package source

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
