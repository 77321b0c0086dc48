package chunk

import (
	"bytes"
	"context"
)

// Verify reads every chunk from the file, whatever is cached, and reports each
// that is damaged. The error is that of the context.
func (c *Column) Verify(ctx context.Context, report func(damage error)) error {
	for page := uint32(0); page*sumsPerPage < c.Chunks() && ctx.Err() == nil; page++ {
		if err := Try(func() error { c.sumsPage(page); return nil }); err != nil {
			report(err)
			continue
		}
		for i := page * sumsPerPage; i < min((page+1)*sumsPerPage, c.Chunks()); i++ {
			if err := Try(func() error { c.verify(i); return nil }); err != nil {
				report(err)
			}
		}
	}
	return ctx.Err()
}

// verify abandons the read if chunk i or its patches are damaged.
func (c *Column) verify(i uint32) {
	c.stored(i) // checks the checksum
	if patches := c.patches(i); patches != nil {
		applyPatches(new(Chunk), patches)
	}
}

// MustEqual abandons the read unless c holds the same bytes as want.
func (c *Column) MustEqual(want *Column) {
	if c.size != want.size {
		Failf("%s has %d bytes, and the graph calls for %d", c.name, c.size, want.size)
	}
	for i := range c.Chunks() {
		n := min(Size, c.size-int64(i)*Size)
		if !bytes.Equal(c.Chunk(i)[:n], want.Chunk(i)[:n]) {
			Failf("chunk %d of %s disagrees with the graph", i, c.name)
		}
	}
}
