package build

import (
	"context"
	"math/bits"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/support/progress"
)

const (
	tileSide = layout.TileSide
	allBelow = 1<<tileSide - 1 // a column is an ancestor of every row of a tile
)

// A tiler cuts bands into tiles and blocks.
type tiler struct {
	graph *coreGraph
	table layout.TiledTable
	band  *band
	// last has the tile before in each row of tiles. Most tiles equal it, and then need
	// no packing.
	last [bandRows / tileSide]knownTile
	// own is the block in which every column is an ancestor of every row, once it is met.
	own *layout.Block
}

type knownTile struct {
	tile  layout.Tile
	ref   layout.TileRef
	known bool
}

// tile returns the LCA table, or nil as soon as it is larger than limit.
func (g *coreGraph) tile(ctx context.Context, fill bandFiller, limit int64) (*layout.TiledTable, error) {
	t := &tiler{graph: g, band: g.newBand()}
	for n := range g.bands() {
		if err := progress.Report(ctx, "tiling the table", int64(n), int64(g.bands())); err != nil {
			return nil, err
		}
		fill(t.band, n)
		for column := range n + 1 {
			t.addBlock(column * bandRows)
		}
		if t.table.Bytes() > limit {
			return nil, nil
		}
	}
	return &t.table, nil
}

// addBlock adds the block of the current band that begins at a column.
func (t *tiler) addBlock(first int) {
	isOwn := true
	for _, below := range t.band.ancestors[first : first+bandRows] {
		isOwn = isOwn && below == everyRow
	}
	if isOwn && t.own != nil {
		t.table.AddBlock(t.own)
		return
	}
	var block layout.Block
	var tile layout.Tile
	for across := range block {
		for down := range block[across] {
			t.band.cut(&tile, first+across*tileSide, down*tileSide)
			last := &t.last[down]
			if !last.known || tile != last.tile {
				last.tile = tile
				last.ref = t.table.AddTile(&last.tile, t.graph.cellOf)
				last.known = true
			}
			block[across][down] = last.ref
		}
	}
	t.table.AddBlock(&block)
	if isOwn {
		t.own = new(layout.Block)
		*t.own = block
	}
}

var ownColumn = func() (column [tileSide]uint16) {
	for row := range column {
		column[row] = layout.OwnCell
	}
	return column
}()

// cut copies out the tile that begins at a column, and at a row of the band.
func (b *band) cut(tile *layout.Tile, column, row int) {
	for i, ancestors := range b.ancestors[column : column+tileSide] {
		below := ancestors >> row & allBelow
		if below == allBelow {
			tile[i] = ownColumn
			continue
		}
		tile[i] = [tileSide]uint16(b.ranks[column+i][row:])
		for ; below != 0; below &= below - 1 {
			tile[i][bits.TrailingZeros64(below)] = layout.OwnCell
		}
	}
}

// estimateBytes judges the size of the table from a sample, and stops early if that is
// far larger than limit. A sample shares fewer tiles than the whole, so it errs on the
// high side. It returns 0 for a small table.
func (g *coreGraph) estimateBytes(limit int64) (estimate int64) {
	const (
		leastBands = 32 // a smaller table costs little to try
		stride     = 4  // of the blocks in a band that are looked at
	)
	bands := g.bands()
	if bands < leastBands {
		return 0
	}
	t := &tiler{graph: g, band: g.newBand()}
	blocks := int64(bands * (bands + 1) / 2)
	var sampled int64
	for i, sixteenths := range [...]int{9, 13, 5, 11, 7, 15, 3, 14} {
		n := bands * sixteenths / 16
		g.sweepBand(t.band, n)
		for column := i % stride; column <= n; column += stride {
			t.addBlock(column * bandRows)
			sampled++
		}
		estimate = t.table.Bytes() * blocks / sampled
		if i > 0 && estimate > 4*limit {
			break
		}
	}
	return estimate
}
