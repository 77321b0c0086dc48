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
	linkSteps    = 4    // to hand a chain to one vertex, or down one edge
	splitSteps   = 1500 // to take one vertex through the decomposition
)

// piecesPerChain is how far ℓ exceeds the chains wanted. Short pieces are found
// sooner, in fewer layers, and most are then joined.
const piecesPerChain = 4

// sampledRows is how many rows an estimate computes.
const sampledRows = 64

// cheapest returns the factors that fill the table sooner: those of the levels
// of g, or those of a decomposition. It gives up on chains as soon as making them
// would cost more than they could save. Steps are counted, not timed, so the
// choice is the same on every machine.
func (f factors) cheapest(ctx context.Context, g decompose.Graph, levels decompose.Parts) (*factors, error) {
	plain, err := f.with(ctx, g, levels)
	if err != nil || len(g) < 2 {
		return plain, err
	}
	// With levels w wide, ℓ chains leave about w/ℓ of the Boolean product. Each
	// chain must be handed to every row. This ℓ makes
	// the sum of the two least.
	n := float64(len(g))
	unchained, perChain := plain.rowSteps(), chainSteps(g)
	width := n / float64(len(levels.Antichains))
	limit := math.Ceil(math.Sqrt(width * unchained / perChain))
	if limit < width || splitSteps+limit*perChain+unchained*width/limit > unchained {
		return plain, nil
	}
	parts, err := decompose.Split(ctx, g, f.ancestors, int(min(piecesPerChain*limit, n)))
	if err != nil || float64(len(parts.Chains))*perChain > unchained {
		return plain, err
	}
	chained, err := f.with(ctx, g, parts)
	if err != nil || chained.rowSteps() > unchained {
		return plain, err
	}
	return chained, nil
}

// chainSteps returns what one more chain costs for each row, even if it adds
// nothing to it.
func chainSteps(g decompose.Graph) float64 {
	links := len(g)
	for _, parents := range g {
		links += len(parents)
	}
	return skipSteps + linkSteps*float64(links)/float64(len(g))
}

// rowSteps estimates the mean cost of a row, of two or more, by computing some.
// No count of ancestors would do: most terms are passed over, and how many
// depends on the cells.
func (f *factors) rowSteps() float64 {
	cells, open := f.newRow()
	var total float64
	for i := range sampledRows {
		_, share := math.Modf(float64(float64(i+1) * math.Phi)) // evenly spread, and in step with no generation
		u := 1 + int(share*float64(len(f.ancestors)-1))
		kept := f.unchanged(u)
		total += float64(f.maxMinRow(cells, u, kept))
		total += float64(f.witnessRow(cells, open, u, kept))
	}
	return total / sampledRows
}
