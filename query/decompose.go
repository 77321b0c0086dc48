package query

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/algo/decompose"
	"github.com/lcadb/lcadb/query/internal/search"
)

// DecomposeOptions choose a decomposition. Nil means the defaults.
type DecomposeOptions struct {
	// Chains is the bound ℓ: n vertices fall into at most ℓ chains and 2n/ℓ
	// antichains. Zero chooses an ℓ that gives few parts, at most 2⌈√(2n)⌉. A
	// negative number, such as build.NoChains, allows no chains, which leaves an
	// antichain for each depth.
	Chains int
	// Edges decomposes by edges, not ancestry: a chain is a path, and no edge
	// joins two vertices of an antichain.
	Edges bool
}

// A Decomposition holds every vertex in exactly one part. No part is empty, and
// each runs from the top: shallowest first, then by name.
//
// Where cycles are condensed a component counts as one vertex, and its members
// stand side by side in its place, by name, even in an antichain.
type Decomposition struct {
	// In a chain each vertex is an ancestor of the next.
	Chains [][]ID
	// In an antichain no vertex is an ancestor of another. Except by edges,
	// ancestry runs only from an earlier antichain to a later one.
	Antichains [][]ID
	// Order is the compact topological order: parents come before children, and
	// each antichain is contiguous. Antichains by edges may allow no such order;
	// it then keeps together their vertices as regrouped by ancestry.
	Order []ID
}

// Decompose divides the graph into chains and antichains. The result depends on
// the graph and the options alone, and is empty for an empty graph.
//
// It makes the transitive closure in memory, which takes O(nm/64 + n²) time and
// n²/16 bytes. Past 1 GiB, or 131,072 vertices, it fails at once with
// db.ErrLimit. By edges it takes O(mn/ℓ) time and linear space, at any size. With
// no chains it needs no closure either.
func (v *View) Decompose(ctx context.Context, opts *DecomposeOptions) (d Decomposition, err error) {
	err = v.run(func() error {
		return v.within(ctx, func(ctx context.Context) (err error) {
			d, err = v.decompose(ctx, *cmp.Or(opts, &DecomposeOptions{}))
			return err
		})
	})
	return d, err
}

func (v *View) decompose(ctx context.Context, o DecomposeOptions) (Decomposition, error) {
	reps := slices.DeleteFunc(slices.Collect(v.r.Live), func(p pos) bool { return v.r.Representative(p) != p })
	if o.needsClosure() && len(reps) > decompose.MaxClosed {
		return Decomposition{}, fmt.Errorf("%w: %d vertices are too many to close in 1 GiB of memory; the most is %d",
			index.ErrLimit, len(reps), decompose.MaxClosed)
	}
	g := v.numberFromTop(reps)
	parts, err := o.split(ctx, g)
	if err != nil {
		return Decomposition{}, err
	}
	d := Decomposition{Order: v.partIDs(reps, g.CompactOrder(parts.Chains))}
	for _, chain := range parts.Chains {
		d.Chains = append(d.Chains, v.partIDs(reps, chain))
	}
	for _, antichain := range parts.Antichains {
		d.Antichains = append(d.Antichains, v.partIDs(reps, antichain))
	}
	return d, nil
}

// needsClosure reports whether the transitive closure must be made in memory.
func (o DecomposeOptions) needsClosure() bool { return !o.Edges && o.Chains >= 0 }

func (o DecomposeOptions) split(ctx context.Context, g decompose.Graph) (_ decompose.Parts, err error) {
	var rel decompose.Relation
	if o.needsClosure() {
		rel, err = decompose.Close(ctx, g)
		if err != nil {
			return decompose.Parts{}, err
		}
	} else {
		rel = decompose.Edges(g)
	}
	if o.Chains == 0 {
		return decompose.Fewest(ctx, g, rel)
	}
	return decompose.Split(ctx, g, rel, o.Chains)
}

// numberFromTop sorts the representatives of all components, shallowest first
// and then by name, and returns the graph on their indexes.
func (v *View) numberFromTop(reps []pos) decompose.Graph {
	// Reversing canonical order puts the depths right and the names backwards, so
	// each depth is reversed again.
	v.r.Sort(reps)
	slices.Reverse(reps)
	for start := 0; start < len(reps); {
		depth := v.r.Depth(reps[start])
		end := start + 1
		for end < len(reps) && v.r.Depth(reps[end]) == depth {
			end++
		}
		slices.Reverse(reps[start:end])
		start = end
	}
	g := make(decompose.Graph, len(reps))
	numbers := make([]decompose.Vertex, v.count) // by position
	for i, p := range reps {
		numbers[p] = decompose.Vertex(i)
		for parent := range search.ComponentParents(&v.r, p).All {
			g[i] = append(g[i], numbers[parent])
		}
	}
	return g
}

// partIDs returns the members of the components in a part, which holds indexes
// of reps.
func (v *View) partIDs(reps []pos, part []decompose.Vertex) []ID {
	ids := slices.Grow([]ID(nil), len(part))
	var members []pos
	for _, i := range part {
		v.r.Stop.Poll()
		members = members[:0]
		first, last := v.r.Component(reps[i])
		for p := first; p <= last; p++ {
			members = append(members, p)
		}
		slices.SortFunc(members, v.r.Compare)
		for _, p := range members {
			ids = append(ids, v.id(p))
		}
	}
	return ids
}
