package layout

import (
	"math/bits"

	"github.com/lcadb/lcadb/internal/store/chunk"
)

// The cells of the LCA table repeat, so it is cut into tiles of 16 by 16 cells, and
// those are grouped in blocks of 4 by 4. Each distinct tile and block is stored once.
//
//	lca_table/directory   lca_table/blocks   lca_table/tiles
//	block's number  ----> tile's ref  -----> symbol --> palette --> cell
//
// The directory is a lower triangle of u32, stored by rows. A block is 16 refs, and a
// tile 256 symbols, both stored by columns. A ref is a u32:
//
//	bits 15-31  the number of a chunk
//	bits  4-14  the tile's offset in that chunk, in units of 8 bytes
//	bits  0-3   the width of its symbols in bits, from 0 to 8
//
// A tile is its symbols, packed from the low bit up, and then its palette: a u16 cell
// for each symbol in use. A cell is the LCA's row plus one, 0 for none, or [OwnCell].
const (
	// TileSide is the number of rows, and of columns, in a tile.
	TileSide = 16
	// BlockSide is the same for a block.
	BlockSide = 64

	tilesAcross = BlockSide / TileSide
	tileCells   = TileSide * TileSide
	blockSize   = tilesAcross * tilesAcross * entrySize
	entrySize   = 4 // of the directory, or of a block
	cellSize    = 2

	widthMask   = 1<<offsetShift - 1
	offsetShift = 4
	chunkShift  = 15
	offsetMask  = 1<<(chunkShift-offsetShift) - 1
	tileAlign   = 8
)

// OwnCell says that the LCA is the column's own vertex. It makes one tile of all
// those in which every column is an ancestor of every row, as most are in a history.
const OwnCell = 0xFFFF

// MaxCore is the most vertices that have rows, since the cells have 16 bits.
const MaxCore = OwnCell - 1

// MaxTableBytes is the size of the largest LCA table that refs can address.
const MaxTableBytes = (1<<(32-chunkShift) - 1) * chunk.Size

// CoreBytes returns the size of the list of a core of c vertices.
func CoreBytes(c int) int64 { return posSize * int64(c) }

// LeastTableBytes returns the size of that list and of the directory.
func LeastTableBytes(c int) int64 {
	side := int64(c+BlockSide-1) / BlockSide
	return CoreBytes(c) + entrySize*side*(side+1)/2
}

// MostClusterBytes bounds the size of the clusters of n positions.
func MostClusterBytes(n Pos) int64 {
	return int64(n+1) * (memberSize + posSize + exitSize + topMaskSize)
}

// Cell returns the LCA of two vertices of the core, or NoRow.
func (r *Reader) Cell(a, b Row) Row {
	row, column := uint32(max(a, b)), uint32(min(a, b))
	block := le.Uint32(at(&r.col[colTileDirectory], triangle(Row(row/BlockSide), Row(column/BlockSide)), entrySize))
	inBlock := column/TileSide%tilesAcross*tilesAcross + row/TileSide%tilesAcross
	ref := le.Uint32(at(&r.col[colTileBlocks], block*tilesAcross*tilesAcross+inBlock, entrySize))

	tiles := r.col[colTiles].Chunk(ref >> chunkShift)
	start, width := ref>>offsetShift&offsetMask*tileAlign, ref&widthMask
	bit := (column%TileSide*TileSide + row%TileSide) * width
	symbol := uint32(le.Uint16(tiles[start+bit/8:])) >> (bit % 8) & (1<<width - 1)
	cell := le.Uint16(tiles[start+tileCells/8*width+cellSize*symbol:])
	if cell == OwnCell {
		cell = Row(column) + 1
	}
	return cell - 1
}

// A Tile holds cells by column, and then by row.
type Tile [TileSide][TileSide]uint16

// A TileRef locates a packed tile.
type TileRef uint32

// A Block holds the refs of its tiles by column, and then by row.
type Block [tilesAcross][tilesAcross]TileRef

// A TiledTable is an LCA table being made in memory. The zero value is empty.
type TiledTable struct {
	directory, blocks, tiles []byte

	blockNumbers map[Block]uint32
	tileRefs     map[string]TileRef // by their packed bytes
	symbols      *[1 << 16]uint16   // by cell: its symbol plus one, within AddTile
	palette      []uint16
	packed       []byte
}

// Bytes returns the size so far.
func (t *TiledTable) Bytes() int64 { return int64(len(t.directory) + len(t.blocks) + len(t.tiles)) }

// AddTile stores a tile unless an equal one is there. Each of its cells but OwnCell
// is stored as relabel has it.
func (t *TiledTable) AddTile(tile *Tile, relabel []uint16) TileRef {
	if t.symbols == nil {
		t.symbols = new([1 << 16]uint16)
		t.tileRefs = map[string]TileRef{}
		t.blockNumbers = map[Block]uint32{}
	}
	width := t.pack(tile, relabel)
	if ref, known := t.tileRefs[string(t.packed)]; known {
		return ref
	}
	if room := chunk.Size - len(t.tiles)%chunk.Size; len(t.packed) > room {
		t.tiles = append(t.tiles, make([]byte, room)...)
	}
	ref := TileRef(len(t.tiles)/chunk.Size)<<chunkShift | TileRef(len(t.tiles)%chunk.Size/tileAlign<<offsetShift|width)
	t.tiles = append(t.tiles, t.packed...)
	t.tiles = append(t.tiles, make([]byte, -len(t.packed)&(tileAlign-1))...)
	t.tileRefs[string(t.packed)] = ref
	return ref
}

// pack puts the bytes of a tile in t.packed, and returns the width of its symbols.
// Symbols are given out in the order in which their cells first appear.
func (t *TiledTable) pack(tile *Tile, relabel []uint16) (width int) {
	var symbols [TileSide][TileSide]uint8
	palette := t.palette[:0]
	for column := range tile {
		if column > 0 && tile[column] == tile[column-1] {
			symbols[column] = symbols[column-1]
			continue
		}
		for row, cell := range &tile[column] {
			if t.symbols[cell] == 0 {
				palette = append(palette, cell)
				t.symbols[cell] = uint16(len(palette))
			}
			symbols[column][row] = uint8(t.symbols[cell] - 1)
		}
	}
	width = bits.Len(uint(len(palette) - 1))
	packed := t.packed[:0]
	for column := 0; column < TileSide && width > 0; column++ {
		packed = appendEight(packed, symbols[column][:8], width)
		packed = appendEight(packed, symbols[column][8:], width)
	}
	for _, cell := range palette {
		t.symbols[cell] = 0
		if cell != OwnCell {
			cell = relabel[cell]
		}
		packed = le.AppendUint16(packed, cell)
	}
	t.palette, t.packed = palette, packed
	return width
}

// appendEight appends eight symbols, which take as many bytes as one has bits.
func appendEight(b, symbols []byte, width int) []byte {
	// Close the gaps within pairs of symbols, then of pairs, then of fours.
	word, w := le.Uint64(symbols), uint(width)&15
	word = word&0x00FF00FF00FF00FF | word&0xFF00FF00FF00FF00>>8<<w
	word = word&0x0000FFFF0000FFFF | word&0xFFFF0000FFFF0000>>16<<(2*w)
	word = word&0x00000000FFFFFFFF | word>>32<<(4*w)
	return le.AppendUint64(b, word)[:len(b)+width]
}

// AddBlock gives a block the next place in the directory.
func (t *TiledTable) AddBlock(block *Block) {
	number, known := t.blockNumbers[*block]
	if !known {
		number = uint32(len(t.blocks) / blockSize)
		t.blockNumbers[*block] = number
		for _, column := range block {
			for _, ref := range column {
				t.blocks = le.AppendUint32(t.blocks, uint32(ref))
			}
		}
	}
	t.directory = le.AppendUint32(t.directory, number)
}

// SetTable replaces the LCA table. core gives the vertex of each row.
func (w *Writer) SetTable(core []Pos, t *TiledTable) {
	before := w.Bytes(LCATable)
	w.Drop(LCATable)
	var list PosList
	for _, p := range core {
		list = list.With(p)
	}
	w.col[colCore].Write(list)
	w.col[colTileDirectory].Write(t.directory)
	w.col[colTileBlocks].Write(t.blocks)
	w.col[colTiles].Write(t.tiles)
	w.Garbage += max(0, before-w.Bytes(LCATable)) // chunks past the new end stay in the file
}

// ignorePlainTables hides the tables of a format 1 file, whose cells are not tiled.
// The next tier answers in their place.
func (m *Manifest) ignorePlainTables() {
	m.HasTable, m.HasJunctions = false, false
	m.TopSet = nil
	for id := range m.Extents[:min(len(m.Extents), int(columnCount))] {
		if s := columns[id].section; s == Clusters || s == LCATable || s == JunctionTable {
			m.Extents[id] = chunk.Extent{}
		}
	}
}
