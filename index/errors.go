package index

import "errors"

// The classes of error, for errors.Is. Package db has the same values under the
// same names.
var (
	// ErrCorrupt means that stored bytes are damaged.
	ErrCorrupt = errors.New("corrupt")
	// ErrNotDatabase means that a file is empty or is something else.
	ErrNotDatabase = errors.New("not an lcadb database")
	// ErrNewerFormat means that a later release wrote the file.
	ErrNewerFormat = errors.New("newer format")
	// ErrLocked means that another handle holds the file in a way that
	// excludes this one.
	ErrLocked = errors.New("locked")
	// ErrReadOnly means that a write was asked of a read-only handle.
	ErrReadOnly = errors.New("read-only")
	// ErrInvalid means that a record, an edit or an option makes no sense.
	ErrInvalid = errors.New("invalid")
	// ErrLimit means that an input or a request is past a documented limit.
	ErrLimit = errors.New("limit exceeded")
)
