package db

import (
	"context"
	"errors"
	"time"

	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// replaceFile has write fill a new file, renames that to path, and describes it.
// It is for files that no handle has open for writing.
func replaceFile(ctx context.Context, path string, wait time.Duration, write func(*boltfile.Replacement) error) (Info, error) {
	out, err := boltfile.Replace(ctx, path, wait)
	if err != nil {
		return Info{}, err
	}
	defer out.Close()
	// Damage may be overwritten, but not what a later release wrote.
	err = readFile(path, func(r *layout.Reader) error { return r.Tx().Writable() })
	if errors.Is(err, ErrNewerFormat) {
		return Info{}, err
	}
	if err := write(out); err != nil {
		return Info{}, err
	}
	var info Info
	err = readReplacement(out, func(r *layout.Reader) error {
		info = infoOf(r)
		return nil
	})
	if err != nil {
		return Info{}, err
	}
	return info, out.Install()
}

// readReplacement calls f on what a replacement holds so far.
func readReplacement(out *boltfile.Replacement, f func(*layout.Reader) error) (err error) {
	s, err := beginState(out)
	if err != nil {
		return err
	}
	defer s.release()
	defer chunk.Catch(&err)
	return f(s.Reader)
}

// readFile calls f on the last commit of a file.
func readFile(path string, f func(*layout.Reader) error) error {
	return readFileWaiting(context.Background(), path, 0, f)
}

// readFileWaiting is readFile for a file whose writer may exclude readers.
func readFileWaiting(ctx context.Context, path string, wait time.Duration, f func(*layout.Reader) error) error {
	d, err := openExisting(ctx, path, &Options{ReadOnly: true, Wait: wait})
	if err != nil {
		return err
	}
	defer d.Close()
	return d.read(f)
}
