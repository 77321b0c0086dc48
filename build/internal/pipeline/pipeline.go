// Package pipeline fills the all-pairs LCA table of a core, by the
// decomposition pipeline or by the sweep. docs/algorithms.md explains both.
package pipeline

import (
	"context"
	"fmt"
	"math"
	"os"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// A Label numbers a core vertex. A higher label is earlier in canonical order,
// so every parent has a lower label than its child, and the LCA of a pair is
// its common ancestor with the highest label.
type Label = uint16

// None is the one Label that no vertex has.
const None Label = 0xFFFF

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
// cell (i, j), j <= i, is at i*(i+1)/2+j and holds the LCA's label plus one, or
// 0 if there is none. No vertices give an empty table.
//
// Fill uses every processor, reports progress to ctx and stops when ctx ends.
func Fill(ctx context.Context, parents [][]Label, opts Options) ([]uint16, error) {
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

func validate(parents [][]Label) error {
	c := int64(len(parents))
	if c > int64(None) || c*(c+1) > math.MaxInt {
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

// touch makes the system supply the pages of a new table now, not on first use.
func (t triangle) touch(ctx context.Context) error {
	const cellsPerTask = 2 << 20
	return inParallel(progress.Quiet(ctx), stage, (len(t)+cellsPerTask-1)/cellsPerTask, func() func(int) {
		return func(task int) {
			part := t[task*cellsPerTask:]
			for i := 0; i < min(len(part), cellsPerTask); i += os.Getpagesize() / 2 {
				part[i] = 0
			}
		}
	})
}

func rowStart(i int) int { return i * (i + 1) / 2 }

func (t triangle) row(i int) []uint16 { return t[rowStart(i):rowStart(i+1)] }

// cell returns the cell that names vertex v.
func cell(v int) uint16 { return uint16(v + 1) }
