package pipeline

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/lcadb/lcadb/internal/algo/decompose"
	"github.com/lcadb/lcadb/internal/algo/kernel"
)

// The pipeline of Grandoni, Italiano, Łukasiewicz, Parotsidis and Uznański
// (2021). A pair's LCA lies on a chain or in an antichain. A (max, min) product
// finds the best candidate of the first kind, a Boolean product with witnesses
// the best of the second, and the higher one is the LCA.

const rowsPerTask = 128

// factors are the matrices that the two products multiply.
type factors struct {
	ancestors   decompose.Closure
	descendants [][]uint64 // row v starts at word v/64, and includes v
	chains      []chain    // by descending last vertex
	unchained   []uint64   // the vertices of the antichains
}

// A chain is one column of the matrix of the (max, min) product.
type chain struct {
	first, last int
	lowest      []uint16 // the cell of each vertex's lowest ancestor on the chain, or 0
}

// multiply fills the table by the pipeline. chains is Options.Chains.
func multiply(ctx context.Context, parents [][]Row, chains int) (triangle, error) {
	var (
		c     = len(parents)
		t     triangle
		f     *factors
		group errgroup.Group
	)
	// The decomposition is serial, so the table is made ready beside it.
	group.Go(func() error {
		t = newTriangle(c)
		return t.prefault(ctx)
	})
	group.Go(func() (err error) {
		f, err = factor(ctx, graphOf(parents), chains)
		return err
	})
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return t, inParallel(ctx, stage, (c+rowsPerTask-1)/rowsPerTask, func() func(int) {
		cells, open := f.newRow()
		return func(task int) {
			// Long rows go first, so that the workers end together.
			end := c - task*rowsPerTask
			start := max(0, end-rowsPerTask)
			for u := start; u < end; u++ {
				kept := 0
				if u > start {
					kept = f.unchanged(u)
				}
				f.maxMinRow(cells, u, kept)
				f.witnessRow(cells, open, u, kept)
				kernel.Stream(t.row(u), cells)
			}
		}
	})
}

// factor returns the factors of g for Options.Chains.
func factor(ctx context.Context, g decompose.Graph, chains int) (_ *factors, err error) {
	var f factors
	f.ancestors, err = decompose.Close(ctx, g)
	if err != nil {
		return nil, err
	}
	f.descendants, err = closeDownward(ctx, g)
	if err != nil {
		return nil, err
	}
	parts, err := decompose.Split(ctx, g, f.ancestors, chains)
	if err != nil {
		return nil, err
	}
	if chains == 0 {
		return f.chooseParts(ctx, g, parts)
	}
	return f.with(ctx, g, parts)
}

// with returns factors that have the closures of f, and the given parts.
func (f factors) with(ctx context.Context, g decompose.Graph, parts decompose.Parts) (*factors, error) {
	f.unchained = parts.AntichainSet(len(g))
	slices.SortFunc(parts.Chains, func(a, b []decompose.Vertex) int { return cmp.Compare(b[len(b)-1], a[len(a)-1]) })
	f.chains = make([]chain, len(parts.Chains))
	return &f, inParallel(ctx, "chains", len(f.chains), func() func(int) {
		return func(i int) { f.chains[i] = newChain(g, parts.Chains[i]) }
	})
}

func graphOf(parents [][]Row) decompose.Graph {
	edges := 0
	for _, ps := range parents {
		edges += len(ps)
	}
	g, all := make(decompose.Graph, len(parents)), make([]decompose.Vertex, edges)
	for v, ps := range parents {
		g[v], all = all[:len(ps)], all[len(ps):]
		for i, p := range ps {
			g[v][i] = decompose.Vertex(p)
		}
	}
	return g
}

// newChain finds each vertex's lowest ancestor among members, in one pass over
// the edges.
func newChain(parents decompose.Graph, members []decompose.Vertex) chain {
	first := int(members[0])
	lowest := make([]uint16, (len(parents)+63)&^63)
	for _, v := range members {
		lowest[v] = cell(int(v))
	}
	for v := first; v < len(parents); v++ {
		best := lowest[v]
		for _, p := range parents[v] {
			best = max(best, lowest[p])
		}
		lowest[v] = best
	}
	return chain{first: first, last: int(members[len(members)-1]), lowest: lowest}
}

// closeDownward returns the transpose of the closure.
func closeDownward(ctx context.Context, parents decompose.Graph) ([][]uint64, error) {
	rows := make([][]uint64, len(parents))
	for v := range rows {
		rows[v] = make([]uint64, (len(parents)+63)/64-v/64)
	}
	for v := len(parents) - 1; v >= 0; v-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		rows[v][0] |= 1 << (v % 64)
		for _, p := range parents[v] {
			kernel.Or(rows[p][v/64-int(p)/64:], rows[v])
		}
	}
	return rows, nil
}

// newRow returns the buffers in which a worker computes a row. Unlike a row of the
// table, they stay in the cache and are padded to a multiple of 64 columns.
func (f *factors) newRow() (cells []uint16, open []uint64) {
	return make([]uint16, 64*len(f.unchained)), make([]uint64, len(f.unchained))
}

// unchanged returns a number of leading columns in which rows u-1 and u of the
// table agree: those before the first vertex that is an ancestor of only one.
func (f *factors) unchanged(u int) int {
	for i, word := range f.ancestors[u-1] {
		if differ := word ^ f.ancestors[u][i]; differ != 0 {
			return 64*i + bits.TrailingZeros64(differ)
		}
	}
	return u
}

// maxMinRow sets cells to row u of the (max, min) product, and returns the steps
// that it took. The first kept cells are already right, from the row before.
//
// The best common ancestor of two vertices on a chain is the lesser of their
// lowest ancestors on it. Columns from end on are final: they hold a candidate
// that no remaining chain can beat.
func (f *factors) maxMinRow(cells []uint16, u, kept int) (steps int) {
	clear(cells[kept : u+1])
	end := u + 1
	for i := range f.chains {
		ch := &f.chains[i]
		own := ch.lowest[u]
		steps += skipSteps
		if own == 0 {
			continue
		}
		steps += termSteps
		end = kept + kernel.Trim(cells[kept:end], cell(ch.last))
		if end == kept {
			return steps
		}
		// Widening the span to whole vectors only adds cells that do not change,
		// or that lie past the diagonal.
		if from, to := max(kept, ch.first)&^63, (end+63)&^63; from < to {
			kernel.MaxMin(cells[from:to], ch.lowest[from:], own)
			steps += (to - from) / cellsPerStep
		}
	}
	return steps
}

// witnessRow raises cells to row u of the Boolean product, past the first kept,
// and returns the steps that it took.
//
// A witness of a column is an ancestor of both u and that column, in an antichain.
// The ancestors of u are taken from the highest down, so a column's first witness
// is its best; open has a bit for each column that has had none. Columns from end
// on are final: they hold a candidate that no remaining witness can beat.
func (f *factors) witnessRow(cells []uint16, open []uint64, u, kept int) (steps int) {
	for i := kept / 64; i <= u/64; i++ {
		open[i] = math.MaxUint64
	}
	end := u + 1
	for i := u / 64; i >= 0; i-- {
		for word := f.ancestors[u][i] & f.unchained[i]; word != 0; {
			bit := bits.Len64(word) - 1
			word &^= 1 << bit
			w := 64*i + bit
			from := max(w, kept)
			steps += termSteps
			end = from + kernel.Trim(cells[from:end], cell(w))
			if end == kept {
				return steps
			}
			if end > from {
				kernel.Raise(cells[from&^63:], open[from/64:(end+63)/64], f.descendants[w][from/64-i:], cell(w))
				steps += (end - from) / bitsPerStep
			}
		}
	}
	return steps
}
