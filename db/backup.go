package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// Backup copies the last committed generation to a database at path, and
// describes the copy. That has the same format, indexes, settings and change log,
// so it opens at once, even on read-only media. Like the database, it may still
// hold what was removed: see [CompactOptions].
//
// Updates go on meanwhile. The copy is examined as by [Check], which takes about
// the time and the memory of a build, and only then renamed into place. After any
// error, such as [ErrCorrupt], a file that was at path is as it was.
//
// Only an empty file or another database is replaced. Backup returns [ErrInvalid]
// for the database itself, [fs.ErrExist] for any other kind of file, and
// [ErrLocked] if a writer or another backup has it for longer than [Options.Wait].
//
// A new file gets the owner, group and permissions of the database, as far as the
// system allows. One that is replaced keeps its own, less any permission that the
// database denies.
func (d *DB) Backup(ctx context.Context, path string) (Info, error) {
	var original fs.FileInfo
	err := d.read(func(r *layout.Reader) (err error) {
		original, err = r.Tx().Stat()
		return err
	})
	if err != nil {
		return Info{}, err
	}
	// Looking before the lock saves waiting for one that this handle holds.
	if err := d.checkBackupPath(path, original); err != nil {
		return Info{}, err
	}
	out, err := boltfile.ReplaceLike(ctx, path, d.wait, original)
	if err != nil {
		return Info{}, err
	}
	defer out.Close()
	if err := d.checkBackupPath(path, original); err != nil {
		return Info{}, err
	}
	if err := checkOldBackup(path); err != nil {
		return Info{}, err
	}

	info, err := d.fillBackup(ctx, out)
	if err != nil {
		return Info{}, err
	}
	return info, out.Install()
}

// checkBackupPath refuses a path that names the database itself, whether the file
// that is open or one that has replaced it, or that names no database at all.
func (d *DB) checkBackupPath(path string, opened fs.FileInfo) error {
	old, err := os.Stat(path)
	if err != nil {
		return nil // if it is not just missing, replacing it fails
	}
	current, err := os.Stat(d.path)
	if os.SameFile(old, opened) || err == nil && os.SameFile(old, current) {
		return fmt.Errorf("%w: %s is the database itself", ErrInvalid, path)
	}
	if !old.Mode().IsRegular() || old.Size() > 0 && !boltfile.IsDatabase(path) {
		return existsAsOther(path)
	}
	return nil
}

// checkOldBackup refuses to replace another program's bbolt file, or what a later
// release wrote. Damage may be overwritten.
func checkOldBackup(path string) error {
	if !boltfile.IsDatabase(path) {
		return nil
	}
	err := readFile(path, func(r *layout.Reader) error { return r.Tx().Writable() })
	switch {
	case errors.Is(err, ErrNotDatabase):
		return existsAsOther(path)
	case errors.Is(err, ErrCorrupt):
		return nil
	}
	return err
}

func existsAsOther(path string) error {
	return fmt.Errorf("%s: %w, and is not a database", path, fs.ErrExist)
}

// fillBackup copies the last commit and checks the copy. The view ends before the
// check, so that the writer need not keep its pages.
func (d *DB) fillBackup(ctx context.Context, out *boltfile.Replacement) (Info, error) {
	err := d.read(func(r *layout.Reader) error { return out.Copy(ctx, r.Tx()) })
	var info Info
	var report Report
	if err == nil {
		err = readReplacement(out, func(r *layout.Reader) error {
			info = infoOf(r)
			_, err := report.examine(ctx, r.Tx())
			return err
		})
	}

	// Damage in the copy came from the database, so that is the file to name.
	var damage *boltfile.DamageError
	if errors.As(err, &damage) {
		return Info{}, boltfile.WithPath(d.path, damage)
	}
	return info, cmp.Or(err, ctx.Err(), report.damageError(d.path))
}
