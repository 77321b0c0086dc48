// Package decompose splits a DAG into a few chains and a few antichains, after
// Grandoni, Italiano, Łukasiewicz, Parotsidis and Uznański (2021).
//
// In a chain each vertex precedes the next, and in an antichain none precedes
// another. A [Relation] says whether "precedes" means ancestor or parent.
//
//	  a     e   f      With a limit of 3, [Split] gives
//	 / \
//	b   c                the chain       a b d
//	|   |                the antichains  c e f, and g
//	d   g
//
// The work is done in layering.go, which follows this example step by step.
package decompose

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const stage = "decomposition"

// A Vertex is a position in a topological order.
type Vertex uint32

// A Graph gives the distinct parents of each vertex, all less than it.
type Graph [][]Vertex

// Parts hold every vertex once. Each part ascends and none is empty.
type Parts struct {
	// Limit is the bound ℓ: there are at most ℓ chains and, unless ℓ is 0, at
	// most 2n/ℓ antichains.
	Limit int
	// Chains are ordered by their first vertices. In a chain each vertex
	// precedes the next.
	Chains [][]Vertex
	// In an antichain no vertex precedes another. Those of a Closure are ordered
	// so that ancestry among their vertices runs only from an earlier antichain
	// to a later one.
	Antichains [][]Vertex
}

// Split decomposes g under rel, which is its closure or its edges, with at most
// limit chains. That takes O(n²) for the closure and O(mn/ℓ) for the edges. A
// limit of 0 or less gives the levels of g as antichains, in O(m) and without
// rel, and a limit above n counts as n. The result depends on nothing but the
// arguments, and not on the order of parents.
func Split(ctx context.Context, g Graph, rel Relation, limit int) (Parts, error) {
	n := len(g)
	limit = min(limit, n)
	if limit <= 0 {
		return Parts{Antichains: g.regroup(nil)}, ctx.Err()
	}
	l := newLayering(rel, n, limit, (n+limit-1)/limit)
	if err := l.run(ctx); err != nil {
		return Parts{}, err
	}
	parts := Parts{Limit: limit, Chains: join(rel, n, l.chains), Antichains: g.regroup(l.chains)}
	// Regrouping makes one antichain for each unchained vertex on the path that
	// has the most. Under Edges a path can visit one antichain several times, so
	// regrouping may add antichains. The layering's own are then kept.
	if len(parts.Antichains) > len(l.antichains) {
		parts.Antichains = l.antichains
		for _, antichain := range parts.Antichains {
			slices.Sort(antichain)
		}
		slices.SortFunc(parts.Antichains, byFirst)
	}
	return parts, nil
}

// Fewest calls Split with several limits, and returns the result with the fewest
// parts. One limit is ⌈√(2n)⌉, so there are at most twice that many parts. Larger
// limits suit narrow graphs, where most chains join up, and are tried for as long
// as they give fewer parts.
func Fewest(ctx context.Context, g Graph, rel Relation) (Parts, error) {
	const growth = 4
	var best Parts
	var err error
	try := func(limit int) (count int) {
		var parts Parts
		parts, err = Split(ctx, g, rel, limit)
		if limit == 0 || parts.count() < best.count() {
			best = parts
		}
		return parts.count()
	}
	try(0)
	try(len(g)) // each vertex starts as its own chain, so this is quick
	limit := int(math.Ceil(math.Sqrt(2 * float64(len(g)))))
	for before := math.MaxInt; err == nil; limit *= growth {
		count := try(limit)
		if count >= before {
			break
		}
		before = count
	}
	return best, err
}

func (p Parts) count() int { return len(p.Chains) + len(p.Antichains) }

func byFirst(a, b []Vertex) int { return cmp.Compare(a[0], b[0]) }

// join appends each chain to an earlier one that it continues, if there is one.
func join(rel Relation, n int, chains [][]Vertex) [][]Vertex {
	slices.SortFunc(chains, byFirst)
	var joined [][]Vertex
	tails := newBitRow(n)
	endsAt := map[Vertex]int{} // the index in joined of the chain with this tail
	for _, chain := range chains {
		i := len(joined)
		if tail, ok := rel.lastAmong(tails, chain[0]); ok {
			i = endsAt[tail]
			tails.remove(tail)
		} else {
			joined = append(joined, nil)
		}
		joined[i] = append(joined[i], chain...)
		tail := chain[len(chain)-1]
		tails.add(tail)
		endsAt[tail] = i
	}
	return joined
}

// AntichainSet returns the vertices of the antichains as a row of n bits.
func (p Parts) AntichainSet(n int) []uint64 { return rowOf(n, p.Antichains) }
