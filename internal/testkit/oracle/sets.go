package oracle

import (
	"slices"

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// AncestorSet returns, in canonical order, the ancestors of any member of set.
func (o *Oracle) AncestorSet(set ...gen.Vertex) []gen.Vertex {
	return keep(o.canonical, o.above(set...), true)
}

// Ancestors returns, in canonical order, the proper ancestors of any member.
func (o *Oracle) Ancestors(set ...gen.Vertex) []gen.Vertex {
	return keep(o.canonical, o.properlyAbove(set), true)
}

// Descendants returns, in canonical order, the proper descendants of any member.
func (o *Oracle) Descendants(set ...gen.Vertex) []gen.Vertex {
	return keep(o.canonical, o.properlyBelow(set), true)
}

// Independent returns, in canonical order, the members of set that are not a
// proper ancestor of a member.
func (o *Oracle) Independent(set ...gen.Vertex) []gen.Vertex {
	return keep(keep(o.canonical, o.flags(set), true), o.properlyAbove(set), false)
}

// LCAsAny returns, in canonical order, the lowest of the ancestors of a that
// are ancestors of any of the others.
func (o *Oracle) LCAsAny(a gen.Vertex, others ...gen.Vertex) []gen.Vertex {
	return o.Independent(keep(o.AncestorSet(a), o.above(others...), true)...)
}

// HighestCommonDescendants returns, in canonical order, the descendants of
// every member of set, which is not empty, that have no other such above them.
func (o *Oracle) HighestCommonDescendants(set ...gen.Vertex) []gen.Vertex {
	common := o.canonical
	for i, v := range set {
		below := o.properlyBelow(set[i : i+1])
		below[v] = true
		common = keep(common, below, true)
	}
	return keep(common, o.properlyBelow(common), false)
}

// AheadBehind returns how many ancestors only a has, and how many only b has.
func (o *Oracle) AheadBehind(a, b gen.Vertex) (ahead, behind int) {
	ofA, ofB := o.above(a), o.above(b)
	for v := range ofA {
		if ofA[v] && !ofB[v] {
			ahead++
		} else if ofB[v] && !ofA[v] {
			behind++
		}
	}
	return ahead, behind
}

func (o *Oracle) flags(set []gen.Vertex) []bool {
	marks := make([]bool, o.graph.Len())
	for _, v := range set {
		marks[v] = true
	}
	return marks
}

func (o *Oracle) properlyAbove(set []gen.Vertex) []bool {
	var parents []gen.Vertex
	for _, v := range set {
		parents = append(parents, o.graph.Parents(v)...)
	}
	return o.above(parents...)
}

func (o *Oracle) properlyBelow(set []gen.Vertex) []bool {
	given, marks := o.flags(set), make([]bool, o.graph.Len())
	for v := range o.graph.Vertices() {
		marks[v] = slices.ContainsFunc(o.graph.Parents(v), func(p gen.Vertex) bool { return given[p] || marks[p] })
	}
	return marks
}
