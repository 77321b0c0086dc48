package db

import (
	"context"
	"io"

	"github.com/lcadb/lcadb/db/internal/snapshot"
)

// ReplaceWithDelta restores a delta as on a system where readers exclude a writer.
func ReplaceWithDelta(ctx context.Context, path string, r io.Reader) (Info, error) {
	in, err := snapshot.NewReader(r)
	if err != nil {
		return Info{}, err
	}
	defer in.Close()
	delta, err := in.ReadDelta(ctx)
	if err != nil {
		return Info{}, err
	}
	job := restorer{path: path, in: in}
	return job.replaceWithDelta(ctx, delta)
}
