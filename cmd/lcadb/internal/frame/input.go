package frame

import (
	"context"
	"io"
	"io/fs"
	"os"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
)

// Stdin returns standard input. Call it once.
func (a *App) Stdin() io.Reader {
	if !a.longWork {
		return a.stdin
	}
	return interruptible(a.Ctx, func() (io.ReadCloser, error) { return io.NopCloser(a.stdin), nil })
}

// Open returns a reader of the file or pipe at path. A failure to open it comes
// from the first Read.
func (a *App) Open(path string) io.Reader {
	return interruptible(a.Ctx, func() (io.ReadCloser, error) { return os.Open(path) })
}

// interruptible returns a reader of what open gives. The reader fails as soon
// as ctx ends, even while opening or reading waits on a silent pipe.
func interruptible(ctx context.Context, open func() (io.ReadCloser, error)) io.Reader {
	r, w := io.Pipe()
	context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
	go func() {
		from, err := open()
		if err == nil {
			_, err = io.Copy(w, from)
			_ = from.Close() // it was only read
		}
		w.CloseWithError(err)
	}()
	return r
}

// IsStdin reports whether path is "-" or another name for standard input, such
// as /dev/stdin. A regular file is not, since it can be read twice.
func (a *App) IsStdin(path string) bool {
	if path == "-" {
		return true
	}
	f, ok := a.stdin.(*os.File)
	if !ok {
		return false
	}
	pathInfo, err := os.Stat(path)
	if err != nil || pathInfo.Mode().IsRegular() {
		return false
	}
	stdinInfo, err := f.Stat()
	return err == nil && os.SameFile(pathInfo, stdinInfo)
}

// StdinIsTerminal reports whether standard input is a terminal.
func (a *App) StdinIsTerminal() bool {
	f, ok := a.stdin.(*os.File)
	return ok && output.IsTerminal(f)
}

// IsStream reports whether path is a pipe or a device, which may keep a reader
// waiting for ever.
func IsStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeCharDevice) != 0
}
