// Package nx reads the format nx.
package nx

import (
	"errors"

	"github.com/lcadb/lcadb/build/source/internal/reader"
)

// Detect reports whether a text opens as this format.
func Detect(string) bool { return false }

// Read reads the text.
func Read(*reader.Reading) error { return errors.ErrUnsupported }
