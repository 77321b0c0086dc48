package ask

import (
	"iter"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

// The questions here take a query for each related pair. CSV has a fixed number
// of columns, so there an answer that is a list takes a row for each item.

func printPairLCADistances(c *frame.Call, out *output.Table, set []query.ID) error {
	return printPairs(out, askRelated(c, set, c.View.LCADistance), func(distance int) {
		out.Integer("distance", int64(distance))
	})
}

func printPairLCALists(c *frame.Call, out *output.Table, set []query.ID) error {
	pairs := askRelated(c, set, func(a, b query.ID) ([]query.ID, error) { return c.View.LCAs(a, b) })
	if out.IsCSV() {
		return printPairs(out, eachItem(pairs), func(lca query.ID) { out.Name("lca", lca) })
	}
	return printPairs(out, pairs, func(lcas []query.ID) { out.Names("lcas", lcas) })
}

type junctionPaths struct{ toA, toB []query.ID }

func printPairJunctionPaths(c *frame.Call, out *output.Table, set []query.ID) error {
	if out.IsCSV() {
		return printPairSteps(c, out, set)
	}
	pairs := askRelated(c, set, func(a, b query.ID) (junctionPaths, error) {
		toA, toB, err := c.View.JunctionPaths(a, b)
		return junctionPaths{toA, toB}, err
	})
	return printPairs(out, pairs, func(paths junctionPaths) {
		out.Names("path_a", paths.toA)
		out.Names("path_b", paths.toB)
	})
}

// A pathStep is a vertex on one of a junction's paths.
type pathStep struct {
	path   string // "a" or "b"
	number int    // of edges from the start
	vertex query.ID
}

func printPairSteps(c *frame.Call, out *output.Table, set []query.ID) error {
	pairs := askRelated(c, set, func(a, b query.ID) (steps []pathStep, _ error) {
		toA, toB, err := c.View.JunctionPaths(a, b)
		for i, id := range toA {
			steps = append(steps, pathStep{"a", i, id})
		}
		for i, id := range toB {
			steps = append(steps, pathStep{"b", i, id})
		}
		return steps, err
	})
	return printPairs(out, eachItem(pairs), func(step pathStep) {
		out.Text("path", step.path)
		out.Integer("step", int64(step.number))
		out.Name("vertex", step.vertex)
	})
}

// askRelated yields the answer of ask for each pair of set that has a common ancestor.
func askRelated[T any](c *frame.Call, set []query.ID, ask func(a, b query.ID) (T, error)) iter.Seq2[query.Pair[T], error] {
	return func(yield func(query.Pair[T], error) bool) {
		for related, err := range c.View.PairLCAs(c.Ctx, set) {
			pair := query.Pair[T]{A: related.A, B: related.B}
			if err == nil {
				pair.Answer, err = ask(pair.A, pair.B)
			}
			if !yield(pair, err) || err != nil {
				return
			}
		}
	}
}

// eachItem yields each pair once for each item of its answer.
func eachItem[T any](pairs iter.Seq2[query.Pair[[]T], error]) iter.Seq2[query.Pair[T], error] {
	return func(yield func(query.Pair[T], error) bool) {
		for pair, err := range pairs {
			if err != nil {
				yield(query.Pair[T]{}, err)
				return
			}
			for _, item := range pair.Answer {
				if !yield(query.Pair[T]{A: pair.A, B: pair.B, Answer: item}, nil) {
					return
				}
			}
		}
	}
}
