package boltfile

import (
	"context"
	"errors"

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
	f, err := openReader(ctx, path, 0, true)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	tx, err := f.beginWithoutHead()
	if errors.Is(err, index.ErrCorrupt) {
		reportUnreadable(f, err, report)
		return nil, nil
	}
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

// reportUnreadable reports why a file has no commit to begin on.
func reportUnreadable(f *File, damage error, report func(string, error)) {
	m, _, _ := readMeta(f.os) // its error is that damage
	if !m.valid {
		report(MetaPart, damage)
		return
	}
	report(pagesPart, damage)
	report(ManifestPart, damaged("the manifest is missing"))
}
