// Package ncbi reads the format ncbi.
package ncbi

import (
	"context"
	"errors"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// Detect reports whether a text opens as this format.
func Detect(string) bool { return false }

// Read reads the text.
func Read(*reader.Reading) error { return errors.ErrUnsupported }

// IsFolder reports whether a folder holds a dump.
func IsFolder(string) bool { return false }

// ReadArchive reads the files of a dump.
func ReadArchive(context.Context, *reader.Reading, *text.Archive) error { return errors.ErrUnsupported }
