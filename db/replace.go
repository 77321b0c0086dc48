package db

import (
	"errors"

	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// replace puts the file that write fills at path, atomically, and describes it.
func replace(path string, write func(*boltfile.Replacement) error) (Info, error) {
	out, err := boltfile.Replace(path)
	if err != nil {
		return Info{}, err
	}
	defer out.Close()
	// Damage may be overwritten, but not what a later release wrote.
	if err := readFile(path, func(r *layout.Reader) error { return r.Tx().Writable() }); errors.Is(err, ErrNewerFormat) {
		return Info{}, err
	}
	if err := write(out); err != nil {
		return Info{}, err
	}
	var info Info
	err = inspect(out, func(r *layout.Reader) error {
		info = infoOf(r)
		return nil
	})
	if err != nil {
		return Info{}, err
	}
	return info, out.Install()
}

// inspect calls f on what a successor holds so far.
func inspect(out *boltfile.Replacement, f func(*layout.Reader) error) (err error) {
	s, err := begin(out)
	if err != nil {
		return err
	}
	defer s.release()
	defer chunk.Catch(&err)
	return f(s.Reader)
}

// readFile calls f on the last commit of a file.
func readFile(path string, f func(*layout.Reader) error) error {
	d, err := Open(path, &Options{ReadOnly: true})
	if err != nil {
		return err
	}
	defer d.Close()
	return d.read(f)
}
