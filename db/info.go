package db

import (
	"cmp"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// Info describes one generation of a database.
type Info struct {
	Vertices, Edges int
	// Depth is that of the deepest vertex.
	Depth int
	// Format is the version of the file format.
	Format int
	// Generation rises by one with each update that changes the graph. It stays
	// the same through compaction, repair and migration.
	Generation uint64
	// Replica says that the file was restored, and has not been changed since.
	Replica bool
	// Digest, in hexadecimal, is equal for equal graphs however they came about.
	Digest string
	// Bytes is the size of the file, less any room reserved at its end.
	Bytes    int64
	Sections []Section
	// Closure, LCATable and JunctionTable say which indexes are stored.
	Closure, LCATable, JunctionTable bool
	// Core is the number of vertices that have rows in the LCA table.
	Core int
	// Index holds the settings that the file was created with.
	Index build.Options
	// CompactionError says why the last automatic compaction failed, and is empty if
	// none has since the file was last compacted. While they fail, the file grows.
	CompactionError string
}

// A Section is a part of the file.
type Section struct {
	Name  string
	Bytes int64
}

// Info describes the last committed state.
func (d *DB) Info() (info Info, err error) {
	err = d.read(func(r *layout.Reader) error {
		info = infoOf(r)
		d.mu.Lock()
		defer d.mu.Unlock()
		info.CompactionError = cmp.Or(info.CompactionError, d.compactionError)
		return nil
	})
	return info, err
}

func infoOf(r *layout.Reader) Info {
	info := Info{
		Vertices:        int(r.Vertices),
		Edges:           int(r.Edges),
		Depth:           int(r.MaxDepth()),
		Format:          r.Tx().Version(),
		Generation:      r.Generation,
		Digest:          r.Digest.String(),
		Bytes:           r.Tx().Size(),
		Closure:         r.HasClosure,
		LCATable:        r.HasTable,
		JunctionTable:   r.HasJunctions,
		Core:            r.CoreSize(),
		Replica:         r.Replica,
		CompactionError: r.CompactionError,
		Index:           optionsOf(r.Settings),
	}
	for _, s := range layout.Sections {
		info.Sections = append(info.Sections, Section{string(s), r.Bytes(s)})
	}
	return info
}
