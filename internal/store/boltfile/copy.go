package boltfile

import (
	"bytes"
	"context"

	"github.com/lcadb/lcadb/internal/support/progress"
)

// Copy fills an empty replacement with one commit of another file, page for page,
// in that file's format. Free pages become zeros. It checks the list of free pages,
// and no other content.
func (r *Replacement) Copy(ctx context.Context, from *Tx) error {
	return WithPath(r.name, r.copy(ctx, from))
}

func (r *Replacement) copy(ctx context.Context, from *Tx) error {
	free, err := from.tree.checkFreelist(from.file.os, from.meta)
	if err != nil {
		return err
	}
	const batch = 256 // pages
	for first := pageID(0); first < from.meta.pages; first += batch {
		if err := progress.Report(ctx, "copying", int64(first)*pageSize, from.Size()); err != nil {
			return err
		}
		count := min(batch, from.meta.pages-first)
		pages, err := readPages(from.file.os, first, int(count))
		if err != nil {
			return err
		}
		if len(pages) < int(count)*pageSize {
			return damaged("the file is cut short")
		}
		// The writer may be changing the meta pages and the free ones.
		for id := first; id < metaPages; id++ {
			copy(pages[id*pageSize:], from.meta.pageFor(id))
		}
		for len(free) > 0 && free[0] < first+count {
			clear(pages[(free[0]-first)*pageSize:][:pageSize])
			free = free[1:]
		}
		if _, err := r.temporary.WriteAt(pages, int64(first)*pageSize); err != nil {
			return err
		}
	}

	// Storing the head again gives each meta page a commit of its own.
	if err := r.openBolt(from.versions); err != nil {
		return err
	}
	return r.write(bytes.Clone(from.head), nil)
}
