package build

import (
	"cmp"
	"context"
	"slices"
)

// numberFrom gives positions in the postorder of a search that goes up from each
// start in turn. It replaces any that the fresh vertices had.
func (p *plan) numberFrom(ctx context.Context, starts, parents []node) error {
	p.order = p.order[:0]
	p.cycles = nil
	return p.components(ctx, "numbering", starts, parents, p.number)
}

// numberSharedFirst numbers a whole graph again, with no regard to the order in which
// the source gave the parents.
func (p *plan) numberSharedFirst(ctx context.Context) error {
	canonical := make([]node, len(p.order))
	for _, n := range p.order {
		canonical[len(canonical)-int(p.rank[n])] = n
	}
	return p.numberFrom(ctx, canonical, p.mostSharedFirst())
}

// mostSharedFirst returns a copy of p.parents in which each list begins with the
// parent that has the most children. What many vertices descend from is then numbered
// in one piece, and what few do leaves no holes in it (BenchmarkInputOrder).
func (p *plan) mostSharedFirst() []node {
	children := make([]uint32, len(p.fresh))
	for _, parent := range p.parents {
		children[parent]++
	}
	parents := slices.Clone(p.parents)
	for n := range p.fresh {
		list := parents[p.offsets[n]:p.offsets[n+1]]
		for i := 1; i < len(list); i++ {
			if children[list[i]] > children[list[0]] {
				list[0], list[i] = list[i], list[0]
			}
		}
	}
	return parents
}

// numberByContribution numbers a whole graph again, from those who have passed on the
// most. Each vertex counts 1, and hands all that it has to its parents in equal shares.
//
// In a pedigree that puts the old sires, whom nearly every set holds, side by side at
// the low positions. The sets are smaller, and a scan for the LCA ends before it gets
// there (BenchmarkHerd). A history or a taxonomy is better numbered from its tips.
func (p *plan) numberByContribution(ctx context.Context) error {
	contribution := make([]float32, len(p.fresh))
	for _, n := range slices.Backward(p.order) {
		contribution[n]++
		parents := p.parentsOf(n)
		for _, parent := range parents {
			contribution[parent] += contribution[n] / float32(len(parents))
		}
	}
	starts := slices.Clone(p.order)
	slices.SortFunc(starts, func(a, b node) int {
		return cmp.Or(cmp.Compare(contribution[b], contribution[a]), cmp.Compare(p.pos[a], p.pos[b]))
	})
	return p.numberFrom(ctx, starts, p.mostSharedFirst())
}
