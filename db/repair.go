package db

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/internal/store/atomicfile"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// errSound ends a repair that has nothing to do.
var errSound = errors.New("sound")

// Repair runs [Check], and if there is damage writes the database afresh from
// its graph of record. The new file is checked before it takes the old one's
// place, and has the same digest, generation, settings and log. A sound file is
// left alone. The report lists the damage that the old file had.
//
// A damaged log is dropped, and with a damaged meta page the commit of the
// other one is recovered. The report says so, and the damaged file is then kept
// beside the new one. If the manifest or the graph of record is damaged, nothing
// changes and the error is [ErrCorrupt].
func Repair(ctx context.Context, path string) (Report, error) {
	var report Report
	_, err := replaceFile(ctx, path, 0, func(out *boltfile.Replacement) error {
		return report.examineFile(ctx, path, func(r *layout.Reader) error { return report.rebuild(ctx, path, r, out) })
	})
	if errors.Is(err, errSound) {
		return report, nil
	}
	report.Repaired = err == nil
	report.LogDropped = report.Repaired && report.faults(string(layout.Log)) > 0
	return report, err
}

// rebuild fills the replacement of the file that the report describes.
func (rep *Report) rebuild(ctx context.Context, path string, r *layout.Reader, out *boltfile.Replacement) (err error) {
	switch {
	case len(rep.Damage) == 0:
		return errSound
	case r == nil:
		return beyondRepair(path, "the manifest cannot be read")
	case !rep.Repairable:
		return beyondRepair(path, "the graph of record is damaged")
	}
	forget := rep.faults(string(layout.Log)) > 0
	err = build.Rewrite(ctx, compactionDraft(r, &CompactOptions{Forget: forget}), out)
	if errors.Is(err, ErrCycle) || errors.Is(err, ErrInvalid) {
		rep.Repairable = false
		return beyondRepair(path, "the graph of record breaks the rules of a database")
	}
	if err == nil {
		err = rep.checkRebuilt(ctx, path, out, r.Totals)
	}
	if err == nil && (forget || rep.CommitInDoubt) {
		rep.Original, err = keepOriginal(path)
	}
	return err
}

func beyondRepair(path, why string) error {
	return boltfile.WithPath(path, fmt.Errorf("%w: %s, so it cannot be repaired and was left as it is", ErrCorrupt, why))
}

// checkRebuilt checks a replacement in full, and that it holds the graph it should.
func (rep *Report) checkRebuilt(ctx context.Context, path string, out *boltfile.Replacement, want layout.Totals) error {
	tx, err := out.Begin()
	if err != nil {
		return err
	}
	defer tx.End()
	var after Report
	r, err := after.examine(ctx, tx)
	switch {
	case err != nil:
		return err
	case len(after.Damage) > 0:
		return beyondRepair(path, fmt.Sprintf("a new file failed its check (%s)", after.Damage[0].Detail))
	case r.Totals != want:
		rep.Repairable = false
		return beyondRepair(path, "the graph of record does not build back to its digest")
	}
	return nil
}

// keepOriginal gives a file a second name that was free, and returns it.
func keepOriginal(path string) (string, error) {
	if info, err := os.Lstat(path); err == nil && info.Mode()&fs.ModeSymlink != 0 {
		path, err = filepath.EvalSymlinks(path)
		if err != nil {
			return "", err
		}
	}
	for n := 1; ; n++ {
		name := path + ".damaged"
		if n > 1 {
			name = fmt.Sprintf("%s-%d", name, n)
		}
		err := os.Link(path, name)
		if err != nil && !errors.Is(err, fs.ErrExist) { // some file systems have no links
			err = copyToNew(path, name)
		}
		if err == nil {
			return name, nil
		}
		if !errors.Is(err, fs.ErrExist) {
			return "", fmt.Errorf("the damaged file could not be kept, so it was left as it is: %w", err)
		}
	}
}

// copyToNew copies a file, durably, to a name that is free.
func copyToNew(path, name string) error {
	from, err := os.Open(path)
	if err != nil {
		return err
	}
	defer from.Close()
	info, err := from.Stat()
	if err != nil {
		return err
	}
	to, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, atomicfile.Private)
	if err != nil {
		return err
	}
	err = atomicfile.ShareLike(to, info)
	if err == nil {
		_, err = io.Copy(to, from)
	}
	err = errors.Join(err, to.Sync(), to.Close())
	if err != nil {
		return errors.Join(err, os.Remove(name))
	}
	return nil
}
