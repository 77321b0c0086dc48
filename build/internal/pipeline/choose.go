package pipeline

import (
	"context"
	"math"

	"github.com/lcadb/lcadb/internal/algo/decompose"
)

// Costs, in steps of about one vector instruction.
const (
	cellsPerStep = 16   // of the (max, min) product
	bitsPerStep  = 64   // of the Boolean product
	termSteps    = 24   // to start on one term of one row, in either
	skipSteps    = 2    // to find that a chain adds nothing to a row
	edgeSteps    = 4    // for newChain to pass one vertex or edge
	splitSteps   = 1500 // to take one vertex through the decomposition
)

// piecesPerChain is the ratio of ℓ to the chains wanted. Short chains are found
// sooner, in fewer layers, and most are then joined.
const piecesPerChain = 4

// sampledRows is how many rows an estimate computes.
const sampledRows = 64

// chooseParts returns the factors that fill the table sooner: those of the levels
// of g, or those of a decomposition. It gives up on chains as soon as making them
// would cost more than they could save. Steps are counted, not timed, so the
// choice is the same on every machine.
func (f factors) chooseParts(ctx context.Context, g decompose.Graph, levels decompose.Parts) (*factors, error) {
	plain, err := f.with(ctx, g, levels)
	if err != nil || len(g) < 2 {
		return plain, err
	}
	// With levels w wide, ℓ chains leave about w/ℓ of the Boolean product, but
	// each chain adds a cost to every row. The limit minimizes the sum of the two.
	n := float64(len(g))
	plainSteps := plain.rowSteps()
	perChain := chainSteps(g)
	width := n / float64(len(levels.Antichains))
	limit := math.Ceil(math.Sqrt(width * plainSteps / perChain))
	if limit < width || splitSteps+limit*perChain+plainSteps*width/limit > plainSteps {
		return plain, nil
	}
	parts, err := decompose.Split(ctx, g, f.ancestors, int(min(piecesPerChain*limit, n)))
	if err != nil || float64(len(parts.Chains))*perChain > plainSteps {
		return plain, err
	}
	chained, err := f.with(ctx, g, parts)
	if err != nil || chained.rowSteps() > plainSteps {
		return plain, err
	}
	return chained, nil
}

// chainSteps returns what one more chain costs for each row, even if it adds
// nothing to it.
func chainSteps(g decompose.Graph) float64 {
	visits := len(g)
	for _, parents := range g {
		visits += len(parents)
	}
	return skipSteps + edgeSteps*float64(visits)/float64(len(g))
}

// rowSteps estimates the mean cost of a row by computing a sample. The table must
// have two rows or more. Counting ancestors would not do: most terms are skipped,
// and how many depends on the cells.
func (f *factors) rowSteps() float64 {
	cells, open := f.newRow()
	var total float64
	for i := range sampledRows {
		// Multiples of the golden ratio spread evenly, and follow no period of the graph.
		_, share := math.Modf(float64(float64(i+1) * math.Phi))
		u := 1 + int(share*float64(len(f.ancestors)-1))
		kept := f.unchanged(u)
		total += float64(f.maxMinRow(cells, u, kept))
		total += float64(f.witnessRow(cells, open, u, kept))
	}
	return total / sampledRows
}
