package relate

import (
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// coefficientBudget is the most visits to ancestors that a relation's coefficients
// may need. That many take about a second.
const coefficientBudget = 1 << 26

// CoefficientsAreCheap reports whether the kinship of two representatives can be
// had, or refused, within the budget.
//
// Each ancestor with two parents takes a pass over its own ancestors. Those are no
// more than its parents' together, nor than all that come after it in canonical order.
func CoefficientsAreCheap(r *layout.Reader, a, b pos) bool {
	ancestors := slices.Compact([]pos{a, b})
	parents := map[pos]layout.PosList{a: nil, b: nil}
	for i := 0; i < len(ancestors); i++ {
		p := ancestors[i]
		first, _ := r.Component(p)
		parents[p] = bloodParents(r, p)
		if parents[p].Len() > 2 || first < p {
			return true // it is no pedigree, which one pass shows
		}
		for parent := range parents[p].All {
			if _, seen := parents[parent]; !seen {
				parents[parent] = nil
				ancestors = append(ancestors, parent)
			}
		}
	}
	r.Sort(ancestors)
	slices.Reverse(ancestors)
	above := make(map[pos]int, len(ancestors))
	visits := 0
	for i, p := range ancestors {
		count := 0
		for parent := range parents[p].All {
			count += 1 + above[parent]
		}
		above[p] = min(count, i)
		if parents[p].Len() == 2 {
			visits += above[p]
		}
		if visits > coefficientBudget {
			return false
		}
	}
	return true
}
