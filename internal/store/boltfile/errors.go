package boltfile

import (
	"fmt"

	"github.com/lcadb/lcadb/index"
)

// A DamageError says what is wrong with stored bytes. It wraps
// [index.ErrCorrupt].
type DamageError struct {
	// Detail describes the damage, for people to read.
	Detail string
}

// Error returns the detail after the text of [index.ErrCorrupt].
func (e *DamageError) Error() string { return index.ErrCorrupt.Error() + ": " + e.Detail }

// Unwrap returns [index.ErrCorrupt].
func (e *DamageError) Unwrap() error { return index.ErrCorrupt }

func damaged(format string, args ...any) error {
	return &DamageError{Detail: fmt.Sprintf(format, args...)}
}
