package boltfile

import (
	"context"
	"errors"
	"os"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/index"
)

// Salvage opens a file that [Open] may refuse, and returns a transaction on the
// commit of its newest sound meta page. The file stays open until that ends.
//
// If no commit can be read, Salvage passes the damage to report, as
// [Tx.CheckPages] does, and returns nil. Damage is never returned as an error.
func Salvage(ctx context.Context, path string, report func(part string, damage error)) (*Tx, error) {
	tx, err := salvage(ctx, path, report)
	return tx, WithPath(path, err)
}

func salvage(ctx context.Context, path string, report func(string, error)) (*Tx, error) {
	f, err := openDamaged(path, report)
	if f == nil {
		return nil, err
	}
	defer f.Close()
	tx, err := f.beginWithoutHead()
	if err != nil {
		return nil, err
	}
	headErr := tx.readHead()
	if headErr == nil {
		return tx, nil
	}

	defer tx.End()
	if !errors.Is(headErr, index.ErrCorrupt) {
		return nil, headErr
	}
	// Report the pages first, since they may be why the head is lost.
	err = tx.CheckPages(ctx, report)
	report(ManifestPart, headErr)
	return nil, err
}

// openDamaged opens a file for reading, even if it is cut short or has only one
// sound meta page. If it is too damaged for bbolt, openDamaged reports why and
// returns nil.
func openDamaged(path string, report func(string, error)) (*File, error) {
	locked, err := openLocked(path, os.O_RDONLY, heldByWriter)
	if err != nil {
		return nil, err
	}
	m, _, metaErr := readMeta(locked)
	if metaErr != nil && !errors.Is(metaErr, index.ErrCorrupt) {
		return nil, errors.Join(metaErr, locked.Close())
	}
	info, err := locked.Stat()
	switch {
	case err != nil:
		return nil, errors.Join(err, locked.Close())
	case !m.valid:
		report(MetaPart, metaErr)
		return nil, locked.Close()
	case info.Size() < minPages*pageSize || m.pages < minPages || m.pages > maxPages:
		report(pagesPart, metaErr)
		report(ManifestPart, damaged("the manifest is missing"))
		return nil, locked.Close()
	}

	f, err := openBolt(path, locked, bolt.Options{ReadOnly: true})
	if err != nil {
		return nil, err
	}
	f.salvagedSize = info.Size() / pageSize * pageSize
	return f, nil
}
