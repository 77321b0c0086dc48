package build

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/lcadb/lcadb/build/internal/pipeline"
	"github.com/lcadb/lcadb/internal/algo/kernel"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A coreGraph is the graph of the core. Its rows are in order of position, so parents
// come first and the rows of relatives lie together, which makes tiles repeat.
type coreGraph struct {
	vertices []pos        // by row
	parents  [][]tableRow // by row
	// A rank counts from 1 in reverse canonical order, so the LCA of a pair is its
	// common ancestor of the highest rank. Rank 0 stands for none.
	rank   []uint16 // by row
	cellOf []uint16 // by rank: the row plus one
}

func newCoreGraph(r *layout.Reader, core []pos, parents [][]tableRow) *coreGraph {
	g := &coreGraph{vertices: core, parents: parents, rank: make([]uint16, len(core)), cellOf: make([]uint16, len(core)+1)}
	canonical := slices.Clone(core)
	r.Sort(canonical)
	for i, p := range canonical {
		row, _ := slices.BinarySearch(core, p)
		rank := uint16(len(core) - i)
		g.rank[row] = rank
		g.cellOf[rank] = uint16(row + 1)
	}
	return g
}

const (
	bandRows = layout.BlockSide
	everyRow = math.MaxUint64
)

// A band is 64 rows of the LCA table, as far right as the diagonal. The table is made
// a band at a time, so that it is never whole in memory until it is packed.
type band struct {
	// By column:
	ranks     [][bandRows]uint16 // of the LCAs; not filled if the column is above every row
	ancestors []uint64           // a bit for each row that the column is an ancestor of
}

func (g *coreGraph) bands() int { return (len(g.vertices) + bandRows - 1) / bandRows }

func (g *coreGraph) newBand() *band {
	columns := g.bands() * bandRows
	return &band{make([][bandRows]uint16, columns), make([]uint64, columns)}
}

// A bandFiller fills b with band n.
type bandFiller func(b *band, n int)

// sweepBand is the bandFiller that needs only the graph: the LCA of a row and a column
// is the column's vertex if that is an ancestor, and otherwise the highest LCA of the
// row and one of that vertex's parents. Bands may come in any order.
func (g *coreGraph) sweepBand(b *band, n int) {
	ancestors := g.markAncestors(b, n)
	for x, below := range ancestors {
		if below == everyRow {
			continue
		}
		ranks := &b.ranks[x]
		g.highestOfParents(ranks, b, x)
		for ; below != 0; below &= below - 1 {
			ranks[bits.TrailingZeros64(below)] = g.rank[x]
		}
	}
}

// markAncestors fills the ancestors of band n, and returns those of its columns.
func (g *coreGraph) markAncestors(b *band, n int) []uint64 {
	first, end := n*bandRows, min((n+1)*bandRows, len(g.vertices))
	ancestors := b.ancestors[:end]
	clear(ancestors)
	for row := first; row < end; row++ {
		ancestors[row] = 1 << (row - first)
	}
	for x := end - 1; x > 0; x-- {
		if below := ancestors[x]; below != 0 {
			for _, parent := range g.parents[x] {
				ancestors[parent] |= below
			}
		}
	}
	return ancestors
}

func (g *coreGraph) highestOfParents(ranks *[bandRows]uint16, b *band, x int) {
	var floor uint16 // from the parents that are above every row
	begun := false
	for _, parent := range g.parents[x] {
		switch {
		case b.ancestors[parent] == everyRow:
			floor = max(floor, g.rank[parent])
		case begun:
			kernel.Max(ranks[:], b.ranks[parent][:])
		default:
			*ranks = b.ranks[parent]
			begun = true
		}
	}
	if !begun {
		*ranks = [bandRows]uint16{}
	}
	if floor > 0 {
		kernel.MaxMin(ranks[:], highestRanks[:], floor)
	}
}

// highestRanks, capped at a floor, is a band's column of that floor.
var highestRanks = [bandRows]uint16(slices.Repeat([]uint16{math.MaxUint16}, bandRows))

// plainBytes is the memory that a plain table may take while it is tiled, unless the
// budget is larger still. It holds a core of 8,191.
const plainBytes = 64 << 20

// filler returns the bandFiller for a new file. The pipeline fills a whole plain table
// first, so a core that is too large for that is swept instead.
func (g *coreGraph) filler(ctx context.Context, s layout.Settings) (bandFiller, error) {
	if c := int64(len(g.vertices)); c*(c+1) > max(plainBytes, s.Tables) {
		return g.sweepBand, nil
	}
	byRank := make([][]tableRow, len(g.vertices))
	for row, parents := range g.parents {
		ranked := make([]tableRow, len(parents))
		for i, parent := range parents {
			ranked[i] = g.rank[parent] - 1
		}
		byRank[g.rank[row]-1] = ranked
	}
	chains := min(s.Chains, layout.MaxCore) // no core has more vertices
	plain, err := pipeline.Fill(ctx, byRank, pipeline.Options{Sweep: s.Sweep, Chains: int(chains)})
	return (&bandCopier{graph: g, plain: plain}).fill, err
}
