package manage

import (
	"errors"
	"io"
	"os"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/internal/store/atomicfile"
)

// deliver sends the snapshot that write produces to file, which may be "-", a
// pipe or a device, but not a terminal. A regular file appears only when complete,
// with permissions that follow those of the database at path.
func deliver(a *frame.App, path, file string, write func(io.Writer) error) error {
	stream := func(w io.Writer) error {
		if output.IsTerminal(w) {
			return frame.Usagef("a snapshot is not for a terminal; name a file, or pipe it")
		}
		return write(w)
	}
	switch {
	case file == "-":
		return stream(a.Out.Unbuffered())
	case frame.IsStream(file):
		f, err := os.OpenFile(file, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(stream(f), f.Close())
	}
	original, err := os.Stat(path)
	if err != nil {
		return err
	}
	err = atomicfile.Write(a.Ctx, file, original, write)
	if errors.Is(err, atomicfile.ErrNotFile) {
		return frame.Usagef("%w", err)
	}
	return err
}
