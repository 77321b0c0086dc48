package ask

import (
	"iter"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

// A pairKind is a question that all-pairs can ask: a value of --of.
type pairKind struct {
	name string
	keys []string // of the answer's columns, in CSV
	// weighted questions have an answer each way, and accept cycles.
	weighted bool
	// queried questions take a query for each pair.
	queried bool
	// print prints the pairs of set, or of all vertices if that is nil.
	print func(c *frame.Call, out *output.Table, set []query.ID) error
}

var pairKinds = []pairKind{
	{name: "lca", keys: []string{"lca"}, print: printPairLCAs},
	{name: "lcas", keys: []string{"lca"}, queried: true, print: printPairLCALists},
	{name: "junction", keys: []string{"junction", "to_a", "to_b"}, print: printPairJunctions},
	{name: "junction-paths", keys: []string{"path", "step", "vertex"}, queried: true, print: printPairJunctionPaths},
	{name: "distance", keys: []string{"distance"}, print: printPairDistances},
	{name: "lca-distance", keys: []string{"distance"}, queried: true, print: printPairLCADistances},
	{name: "arrival", keys: []string{"arrival"}, weighted: true, print: printPairArrivals},
	{name: "departure", keys: []string{"departure"}, weighted: true, print: printPairDepartures},
	{name: "bottleneck", keys: []string{"bottleneck"}, weighted: true, print: printPairBottlenecks},
	{name: "kinship", keys: []string{"kinship"}, print: printPairKinships},
}

func printPairLCAs(c *frame.Call, out *output.Table, set []query.ID) error {
	return printPairs(out, c.View.PairLCAs(c.Ctx, set), func(lca query.ID) {
		out.Name("lca", lca)
	})
}

func printPairJunctions(c *frame.Call, out *output.Table, set []query.ID) error {
	return printPairs(out, c.View.PairJunctions(c.Ctx, set), func(j query.Junction) {
		out.Name("junction", j.Vertex)
		out.Integer("to_a", int64(j.ToA))
		out.Integer("to_b", int64(j.ToB))
	})
}

func printPairDistances(c *frame.Call, out *output.Table, set []query.ID) error {
	return printPairs(out, c.View.PairJunctions(c.Ctx, set), func(j query.Junction) {
		out.Integer("distance", int64(j.ToA+j.ToB))
	})
}

func printPairArrivals(c *frame.Call, out *output.Table, set []query.ID) error {
	return printPairs(out, c.View.PairArrivals(c.Ctx, set), func(weight string) {
		out.Text("arrival", weight)
	})
}

func printPairDepartures(c *frame.Call, out *output.Table, set []query.ID) error {
	return printPairs(out, c.View.PairDepartures(c.Ctx, set), func(weight string) {
		out.Text("departure", weight)
	})
}

func printPairBottlenecks(c *frame.Call, out *output.Table, set []query.ID) error {
	return printPairs(out, c.View.PairBottlenecks(c.Ctx, set), func(weight string) {
		out.Text("bottleneck", weight)
	})
}

func printPairKinships(c *frame.Call, out *output.Table, set []query.ID) error {
	return printPairs(out, c.View.PairKinships(c.Ctx, set), func(kinship float64) {
		out.Decimal("kinship", kinship)
	})
}

// printPairs prints a row for each pair: its two vertices, then the fields that
// addAnswer prints.
func printPairs[T any](out *output.Table, pairs iter.Seq2[query.Pair[T], error], addAnswer func(T)) error {
	return printRows(out, pairs, func(pair query.Pair[T]) {
		out.Name("a", pair.A)
		out.Name("b", pair.B)
		addAnswer(pair.Answer)
	})
}
