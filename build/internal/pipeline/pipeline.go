// Package pipeline fills the all-pairs LCA table of a core, by the
// decomposition pipeline or by the sweep. docs/algorithms.md explains both.
//
// Rows are numbered so that the LCA of a pair is its highest common ancestor.
// The pipeline splits the core into chains and antichains, and takes the higher
// of the best candidates on each:
//
//	  R        rows:       R=0 A=1 B=2 D=3 C=4
//	 / \       chains:     R A, and B D
//	A   B      antichain:  C
//	|\ /|
//	|/ \|      lowest ancestor on   R A   B D
//	C   D      of C                  A     B
//	           of D                  A     D
//	           of both (the min)     A     B
//
// The maximum over the chains is B. The antichain holds no common ancestor of C
// and D, so B is their LCA.
//
// products.go is the pipeline, choose.go picks its number of chains, and sweep.go
// is the other method.
package pipeline

import (
	"context"
	"fmt"
	"math"
	"os"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// A Row numbers a core vertex. A higher row is earlier in canonical order,
// so every parent has a lower row than its child, and the LCA of a pair is
// its common ancestor with the highest row.
type Row = uint16

// maxRows is the largest core: a cell has 16 bits, and 0 means no LCA.
const maxRows = 0xFFFF

const stage = "LCA table"

// Options choose the method. Every choice writes the same cells.
type Options struct {
	// Sweep takes the O(nm) sweep in place of the pipeline.
	Sweep bool
	// Chains bounds the pipeline's chains. Zero chooses by cost; a negative
	// number allows none, which leaves the maximum-witness method.
	Chains int
}

// Fill returns the LCA table of the DAG in which vertex v has parents[v], in
// any order. The table is the lower triangle with its diagonal, row by row:
// cell (i, j), j <= i, is at i*(i+1)/2+j and holds the LCA's row plus one, or
// 0 if there is none. No vertices give an empty table.
//
// Fill uses every processor, reports progress to ctx and stops when ctx ends.
func Fill(ctx context.Context, parents [][]Row, opts Options) ([]uint16, error) {
	if err := validate(parents); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var t triangle
	var err error
	if opts.Sweep {
		t, err = sweep(ctx, parents)
	} else {
		t, err = multiply(ctx, parents, opts.Chains)
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

func validate(parents [][]Row) error {
	c := int64(len(parents))
	if c > maxRows || c*(c+1) > math.MaxInt {
		return fmt.Errorf("%w: a core of %d vertices is too large for a table", index.ErrLimit, c)
	}
	for v, ps := range parents {
		for _, p := range ps {
			if int(p) >= v {
				return fmt.Errorf("core vertex %d comes no later than its parent %d", v, p)
			}
		}
	}
	return nil
}

// A triangle is a table in the layout that Fill returns.
type triangle []uint16

func newTriangle(rows int) triangle {
	t := make(triangle, rowStart(rows))
	preferHugePages(t)
	return t
}

// prefault makes the system supply the pages of a new table now, not on first use.
func (t triangle) prefault(ctx context.Context) error {
	const cellsPerTask = 2 << 20
	return inParallel(progress.Quiet(ctx), stage, (len(t)+cellsPerTask-1)/cellsPerTask, func() func(int) {
		return func(task int) {
			part := t[task*cellsPerTask:]
			cellsPerPage := os.Getpagesize() / 2
			for i := 0; i < min(len(part), cellsPerTask); i += cellsPerPage {
				part[i] = 0
			}
		}
	})
}

func rowStart(i int) int { return i * (i + 1) / 2 }

func (t triangle) row(i int) []uint16 { return t[rowStart(i):rowStart(i+1)] }

// cell returns the cell that names vertex v.
func cell(v int) uint16 { return uint16(v + 1) }
