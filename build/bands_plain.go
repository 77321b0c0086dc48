package build

import "slices"

// groupSize is how many bands a bandCopier gathers at once. The cells of one band are
// scattered through the whole triangle, so each pass must serve many.
const groupSize = 8

// A bandCopier fills bands from the lower triangle that the pipeline returns.
type bandCopier struct {
	graph *coreGraph
	plain []uint16
	group [groupSize][][bandRows]uint16 // the ranks of the bands from a multiple of groupSize
}

// fill is a bandFiller for bands that come in order. It trades memory with b.
func (c *bandCopier) fill(b *band, n int) {
	if n%groupSize == 0 {
		c.gather(n)
	}
	b.ranks, c.group[n%groupSize] = c.group[n%groupSize], b.ranks
	c.graph.markAncestors(b, n)
}

// gather fills the group that begins at a band. It takes the columns by rank, so that
// it reads the triangle forwards.
func (c *bandCopier) gather(first int) {
	g := c.graph
	count := min(groupSize, g.bands()-first)
	var rows [groupSize]plainRows
	for i := range count {
		if c.group[i] == nil {
			c.group[i] = make([][bandRows]uint16, g.bands()*bandRows)
		}
		rows[i].set(g.rank[(first+i)*bandRows:])
	}
	for own, cell := range g.cellOf[1:] {
		x := int(cell) - 1
		for i := max(0, x/bandRows-first); i < count; i++ {
			rows[i].copyColumn(&c.group[i][x], c.plain, own)
		}
	}
}

// plainRows locates the rows of a band in the triangle, in ascending order there.
type plainRows struct {
	rows  []plainRow
	lower int // how many lie before the last column's row
}

type plainRow struct {
	inBand       uint8
	index, start int // its number in the triangle, and where it begins
}

func rowStart(index int) int { return int(uint(index) * uint(index+1) / 2) }

func (p *plainRows) set(ranks []uint16) {
	for i, rank := range ranks[:min(len(ranks), bandRows)] {
		p.rows = append(p.rows, plainRow{uint8(i), int(rank) - 1, rowStart(int(rank) - 1)})
	}
	slices.SortFunc(p.rows, func(a, b plainRow) int { return a.index - b.index })
}

// copyColumn copies the cells of the vertex that has row own in the triangle. The
// columns must come in ascending order.
func (p *plainRows) copyColumn(ranks *[bandRows]uint16, plain []uint16, own int) {
	for p.lower < len(p.rows) && p.rows[p.lower].index < own {
		p.lower++
	}
	if len(p.rows) < bandRows {
		*ranks = [bandRows]uint16{}
	}
	inRow, inColumn := plain[rowStart(own):], plain[own:]
	for _, row := range p.rows[:p.lower] {
		ranks[row.inBand%bandRows] = inRow[row.index]
	}
	for _, row := range p.rows[p.lower:] {
		ranks[row.inBand%bandRows] = inColumn[row.start]
	}
}
