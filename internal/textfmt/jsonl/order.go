package jsonl

import (
	"cmp"
	"errors"
	"slices"

	"github.com/lcadb/lcadb/index"
)

var errOrder = errors.New(`"parent_order" must name each parent of its line once`)

// Reorder puts edges in the order in which their parents are named. It reports false
// unless that names each parent once, and nothing else.
func Reorder(edges []index.Link, order []string) bool {
	places := make(map[string]int, len(order))
	for i, name := range order {
		places[name] = i + 1
	}
	slices.SortStableFunc(edges, func(a, b index.Link) int { return cmp.Compare(places[a.Parent], places[b.Parent]) })
	return hasOrder(edges, order)
}

// hasOrder reports whether the edges come from these parents in turn.
func hasOrder(edges []index.Link, order []string) bool {
	for i, edge := range edges {
		if i > 0 && edge.Parent == edges[i-1].Parent {
			continue
		}
		if len(order) == 0 || order[0] != edge.Parent {
			return false
		}
		order = order[1:]
	}
	return len(order) == 0
}

// appendParents writes the edges, and their order if it is not nil and differs. A list
// that may not fit one line is written in that order instead.
func (e *Encoder) appendParents(r *index.Record, order []string) {
	const (
		longestEscape = len(`\u0000`)
		punctuation   = len(`{"name":"","weight":""},"",`)
	)
	edges := r.Parents
	differs := order != nil && !hasOrder(edges, order)
	most := int64(len(e.line))
	for _, edge := range edges {
		most += int64(longestEscape*(2*len(edge.Parent)+len(edge.Weight)) + punctuation)
	}
	if differs && most >= splitAt {
		edges = slices.Clone(edges)
		Reorder(edges, order)
		differs = false
	}
	appendList(e, r.Name, `,"parents":[`, edges, appendLink)
	if differs {
		appendList(e, r.Name, `,"parent_order":[`, order, appendString)
	}
}
