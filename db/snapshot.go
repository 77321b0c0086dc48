package db

import (
	"context"
	"io"

	"github.com/lcadb/lcadb/db/internal/snapshot"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// Snapshot writes the last committed generation to w, for [Restore]. It holds
// the graph of record and the settings: no index, and nothing that was removed.
//
// It is a view, so updates go on meanwhile. It reads the graph twice, and needs
// four bytes of memory a vertex beside the compressor's.
func (d *DB) Snapshot(ctx context.Context, w io.Writer) error {
	return d.read(func(r *layout.Reader) error { return snapshot.WriteFull(ctx, w, r) })
}

// Delta is [DB.Snapshot] for only what has changed after generation since. It
// names what was removed. The delta since the current generation is empty, and
// valid.
//
// It writes nothing and returns [ErrInvalid] if since is in the future, or
// [ErrNeedsFull] if the change log no longer reaches it. A replica logs the deltas
// that it takes, so it can feed others. The log of a file that was just built, or
// restored from a full snapshot, is empty.
func (d *DB) Delta(ctx context.Context, w io.Writer, since uint64) error {
	return d.read(func(r *layout.Reader) error { return snapshot.WriteDelta(ctx, w, r, since) })
}
