package build

import (
	"context"
	"slices"

	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/support/progress"
)

type (
	node = draft.Node
	pos  = layout.Pos
)

// A plan gives positions to the fresh vertices of a draft: those that are to
// be written. Their other parents stay where they are stored.
type plan struct {
	draft *draft.Draft
	start pos    // the first new position
	order []node // the fresh vertices, by position

	// By node:
	fresh   []bool
	offsets []uint32 // into parents
	depth   []uint32
	rank    []uint32 // only in a new file
	pos     []pos

	parents []node
	// cycles maps each member of a cycle to its first and last position.
	cycles map[pos][2]pos
	// omitted says, by position, which ancestor sets are left out. It is nil unless the
	// closure of a new file is thinned.
	omitted []bool
}

// newPlan numbers the fresh vertices from start.
//
// The numbering is a depth-first postorder from the deepest tips, with parents
// in their given order, which puts a vertex's ancestors in few runs. Depths
// take a search of their own first.
func newPlan(ctx context.Context, d *draft.Draft, fresh []node, start pos) (*plan, error) {
	p := &plan{draft: d, start: start, fresh: make([]bool, d.Len())}
	for _, n := range fresh {
		p.fresh[n] = true
	}
	p.gatherParents()
	if err := p.measure(ctx, fresh); err != nil {
		return nil, err
	}
	canonical := p.sortCanonically(fresh)
	if start == 0 {
		p.rank = make([]uint32, d.Len())
		for i, n := range canonical {
			p.rank[n] = uint32(len(canonical) - i)
		}
	}
	p.pos = make([]pos, d.Len())
	p.order = make([]node, 0, len(fresh))
	for n := range d.Len() {
		p.pos[n] = d.Stored(n)
	}
	return p, p.numberFrom(ctx, canonical, p.parents)
}

func (p *plan) gatherParents() {
	d := p.draft
	p.offsets = make([]uint32, d.Len()+1)
	p.parents = make([]node, 0, d.EdgeBound())
	var v draft.Vertex
	for n := range d.Len() {
		if p.fresh[n] {
			v.Edges = d.Edges(v.Edges, n)
			// Only edges with different weights can repeat a parent.
			if v.Weighted() {
				v.Edges = draft.Distinct(v.Edges, func(e draft.Edge) node { return e.Parent })
			}
			for _, e := range v.Edges {
				p.parents = append(p.parents, e.Parent)
			}
		}
		p.offsets[n+1] = uint32(len(p.parents))
	}
}

func (p *plan) parentsOf(n node) []node { return p.parents[p.offsets[n]:p.offsets[n+1]] }

// merges counts the fresh vertices that have several parents.
func (p *plan) merges() (count int) {
	for n := range len(p.fresh) {
		if p.offsets[n+1]-p.offsets[n] > 1 {
			count++
		}
	}
	return count
}

// measure finds the depths, and refuses cycles unless they are condensed.
func (p *plan) measure(ctx context.Context, fresh []node) error {
	const unknown = ^uint32(0) // adding one wraps to 0, so a parent in the same cycle adds no depth
	p.depth = make([]uint32, len(p.fresh))
	for n := range p.depth {
		p.depth[n] = unknown
	}
	var cyclic [][]node
	err := p.components(ctx, "measuring depths", fresh, p.parents, func(members []node) {
		var depth uint32
		loops := false
		for _, n := range members {
			for _, parent := range p.parentsOf(n) {
				if !p.fresh[parent] {
					p.depth[parent] = p.draft.Base().Depth(p.draft.Stored(parent))
				}
				depth = max(depth, p.depth[parent]+1)
				loops = loops || p.depth[parent] == unknown
			}
		}
		for _, n := range members {
			p.depth[n] = depth
		}
		if loops && !p.draft.Condense {
			cyclic = append(cyclic, slices.Clone(members))
		}
	})
	if err == nil && cyclic != nil {
		return p.cycleError(cyclic)
	}
	return err
}

// sortCanonically returns vertices deepest first, then by name.
func (p *plan) sortCanonically(nodes []node) []node {
	if len(nodes) == 0 {
		return nil
	}
	low, high := p.depth[nodes[0]], p.depth[nodes[0]]
	for _, n := range nodes {
		low, high = min(low, p.depth[n]), max(high, p.depth[n])
	}
	if int64(high-low) > int64(len(nodes)) { // a few vertices, far apart
		return slices.SortedFunc(slices.Values(nodes), func(a, b node) int {
			if p.depth[a] != p.depth[b] {
				return int(p.depth[b]) - int(p.depth[a])
			}
			return p.draft.CompareNames(a, b)
		})
	}
	// Counting sort by depth, then sort each level by name.
	ends := make([]uint32, high-low+2)
	for _, n := range nodes {
		ends[high-p.depth[n]+1]++
	}
	for i := 1; i < len(ends); i++ {
		ends[i] += ends[i-1]
	}
	sorted := make([]node, len(nodes))
	for _, n := range nodes {
		level := &ends[high-p.depth[n]]
		sorted[*level] = n
		*level++
	}
	from := uint32(0)
	for _, end := range ends {
		if end-from > 1 {
			slices.SortFunc(sorted[from:end], p.draft.CompareNames)
		}
		from = end
	}
	return sorted
}

// number gives the members of a component the next positions.
func (p *plan) number(members []node) {
	first := p.end()
	if len(members) > 1 {
		slices.SortFunc(members, func(a, b node) int { return p.draft.CompareNames(b, a) })
		if p.cycles == nil {
			p.cycles = map[pos][2]pos{}
		}
		for i := range members {
			p.cycles[first+pos(i)] = [2]pos{first, first + pos(len(members)) - 1}
		}
	}
	for _, n := range members {
		p.pos[n] = p.end()
		p.order = append(p.order, n)
	}
}

// end returns the position after the last one given.
func (p *plan) end() pos { return p.start + pos(len(p.order)) }

// each visits the fresh vertices in order, as the named stage of the work.
func (p *plan) each(ctx context.Context, stage string, visit func(at pos, n node) error) error {
	for i, n := range p.order {
		if err := progress.Step(ctx, stage, i, len(p.order)); err != nil {
			return err
		}
		if err := visit(p.start+pos(i), n); err != nil {
			return err
		}
	}
	return nil
}

// recordParents returns the parents of a fresh vertex in the storage of dst.
func (p *plan) recordParents(dst layout.PosList, n node) layout.PosList {
	dst = dst[:0]
	for _, parent := range p.parentsOf(n) {
		dst = dst.With(p.pos[parent])
	}
	return dst
}

// component returns the first and last member of the component at a position.
func (p *plan) component(at pos) (first, last pos) {
	if at < p.start {
		return p.draft.Base().Component(at)
	}
	if c, ok := p.cycles[at]; ok {
		return c[0], c[1]
	}
	return at, at
}

// dagParents returns the parents of a fresh vertex once cycles are condensed,
// in the storage of dst. The members of a cycle form a chain. The first takes
// all the parents outside the cycle, and the last stands for it as a parent:
//
//	p -> b, a <-> b, a -> c   becomes   p -> b -> a -> c
func (p *plan) dagParents(dst []pos, at pos) []pos {
	dst = dst[:0]
	if !p.draft.Condense {
		for _, parent := range p.parentsOf(p.order[at-p.start]) {
			dst = append(dst, p.pos[parent])
		}
		return dst
	}
	first, last := p.component(at)
	if at > first {
		return append(dst, at-1)
	}
	for _, member := range p.order[first-p.start : last-p.start+1] {
		for _, parent := range p.parentsOf(member) {
			if _, rep := p.component(p.pos[parent]); rep != last {
				dst = append(dst, rep)
			}
		}
	}
	return draft.Distinct(dst, func(q pos) pos { return q })
}
