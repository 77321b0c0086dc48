package weighted

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/lcadb/lcadb/internal/support/progress"
)

const (
	wordBits = 64
	// outside is the column of a vertex that is not in the set.
	outside = ^uint32(0)
)

// cellBudget is the most answers held at once, unless one row is more. A large
// set gets fewer workers, and then narrower blocks.
var cellBudget = 32 << 20

// A Row holds the answers from one member of a set to the others. Members are
// known by their indexes in the set.
type Row struct {
	Source int
	// Found has bit i%64 of word i/64 set if there is a path to member i.
	Found []uint64

	cells []uint32
	texts []string
}

// Weight returns the answer for a member that was found.
func (r *Row) Weight(member int) string { return r.texts[r.cells[member]] }

// A table is the plan for all the pairs of a set.
type table struct {
	*Graph
	measure Measure
	set     []Vertex
	columns []uint32 // by vertex: its index in the set
	words   int      // in a row's bits
	blocks  [][]int  // the sources that each sweep takes together, as indexes in the set

	abandoned atomic.Bool // no more rows will be read, so sweeps may leave them wrong
}

// Pairs calls yield with the row of each member of set that has an edge out, in
// order, until it returns false. The members must differ. A row lasts until
// yield returns. The rows are filled on all processors, and the only error is
// that of ctx.
func (g *Graph) Pairs(ctx context.Context, m Measure, set []Vertex, yield func(Row) bool) error {
	t, workers := g.plan(m, set)
	sweeps := make([]*sweep, workers)
	for w := range sweeps {
		sweeps[w] = t.newSweep()
		defer sweeps[w].release()
		sweeps[w].start(t.blocks[w])
	}
	abandon := func() { t.abandoned.Store(true) }
	defer abandon() // before the sweeps are waited for
	unwatch := context.AfterFunc(ctx, abandon)
	defer unwatch()
	for i, sources := range t.blocks {
		s := sweeps[i%workers]
		s.busy.Wait()
		for r, source := range sources {
			if err := ctx.Err(); err != nil || !yield(s.row(r, source)) {
				return err
			}
		}
		if next := i + workers; next < len(t.blocks) {
			s.start(t.blocks[next])
		}
		if err := progress.Report(ctx, "pairs", int64(i+1), int64(len(t.blocks))); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// plan divides the sources into blocks, and chooses how many to fill at a time.
func (g *Graph) plan(m Measure, set []Vertex) (t *table, workers int) {
	t = &table{Graph: g, measure: m, set: set, words: (len(set) + wordBits - 1) / wordBits}
	t.columns = slices.Repeat([]uint32{outside}, g.Len())
	var sources []int
	for i, v := range set {
		t.columns[v] = uint32(i)
		if g.starts[v] < g.starts[v+1] {
			sources = append(sources, i)
		}
	}
	rows := max(cellBudget/max(len(set), 1), 1)
	width := min(rows, wordBits)
	t.blocks = slices.Collect(slices.Chunk(sources, width))
	// Every processor has a block to fill while another is being read.
	return t, min(2*runtime.GOMAXPROCS(0)-1, len(t.blocks), rows/width)
}
