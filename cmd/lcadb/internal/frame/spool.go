package frame

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/lcadb/lcadb/build/source"
)

// spoolInMemory is how much of a stream is kept without a temporary file.
const spoolInMemory = 1 << 20

// spool reads a stream to its end, and returns a reader of the same bytes that
// never waits. The copy lasts until the command ends.
func (a *App) spool(name string, stream io.Reader) (io.Reader, error) {
	in := sourceReader{name, stream}
	var head bytes.Buffer
	_, err := io.CopyN(&head, in, spoolInMemory)
	if err == io.EOF { //nolint:errorlint // a wrapped EOF is a failure
		return &head, nil
	}
	if err != nil {
		return nil, err
	}

	rest, err := a.temporaryFile()
	if err != nil { // a batch is held in memory anyway
		_, err = head.ReadFrom(in)
		return &head, err
	}
	size, err := io.Copy(rest, in)
	if err != nil && !errors.As(err, new(*source.Error)) {
		err = fmt.Errorf("cannot keep a copy of %s: %w; set TMPDIR to a folder with more room", name, err)
	}
	return io.MultiReader(&head, io.NewSectionReader(rest, 0, size)), err
}

// temporaryFile returns an empty file that is removed when the command ends.
func (a *App) temporaryFile() (*os.File, error) {
	f, err := os.CreateTemp("", "lcadb-")
	if err != nil {
		return nil, err
	}
	// Where an open file can be removed, not even a kill leaves it behind.
	removed := os.Remove(f.Name()) == nil
	a.cleanups = append(a.cleanups, func() error {
		err := f.Close()
		if removed {
			return err
		}
		return errors.Join(err, os.Remove(f.Name()))
	})
	return f, nil
}

// A sourceReader blames a failure to read on the source.
type sourceReader struct {
	name string
	r    io.Reader
}

func (s sourceReader) Read(b []byte) (int, error) {
	n, err := s.r.Read(b)
	if err != nil && err != io.EOF {
		err = &source.Error{File: s.name, Err: err}
	}
	return n, err
}
