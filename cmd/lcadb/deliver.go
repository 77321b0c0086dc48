package main

import (
	"errors"
	"io"
	"os"

	"github.com/lcadb/lcadb/internal/store/atomicfile"
)

// deliver sends binary output to a file, a pipe or a device, but no terminal.
func (a *app) deliver(file string, write func(io.Writer) error) error {
	stream := func(w io.Writer) error {
		if _, drawn := w.(clearing); drawn || isTerminal(w) {
			return usagef("a snapshot is not for a terminal; name a file, or pipe it")
		}
		return write(w)
	}
	switch {
	case file == "-":
		return stream(a.out.w)
	case isStream(file):
		f, err := os.OpenFile(file, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(stream(f), f.Close())
	}
	err := atomicfile.Write(file, write)
	if errors.Is(err, atomicfile.ErrNotFile) {
		return usageError{err}
	}
	return err
}
