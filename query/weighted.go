package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/algo/weighted"
	"github.com/lcadb/lcadb/internal/textfmt/weight"
)

// ErrNoWeights means that a weighted path was asked of a graph in which no edge
// has a weight.
var ErrNoWeights = errors.New("the graph has no weights")

// A Route is a best weighted path. The zero Route means that there is none.
//
// A weighted path follows edges from parent to child as they were given, also
// within a condensed cycle, and uses none that lacks a weight. It has an edge
// at least, so a route from a vertex to itself is a round trip.
//
// Weights are the texts that were given. Where the graph spells one value in
// several ways, such as 1 and 1.0, the least spelling, bytewise, stands for all.
//
// The first weighted query of a generation sorts the edges, in O(m log m), and
// keeps them in memory for the others.
type Route struct {
	// Weight is the arrival, the departure or the bottleneck.
	Weight string
	// Path holds the vertices from start to end.
	Path []ID
	// Weights holds the weight of each edge between them.
	Weights []string
}

// Arrival returns the least last weight of a path from a to b whose weights
// never decrease, with a path that comes to each of its vertices as early as
// can be. It searches only what a reaches by then.
//
// Unless after is "", only edges of that weight or more count. It must be a
// number or a date, as the graph's weights are, or the error is db.ErrInvalid.
func (v *View) Arrival(a, b ID, after string) (Route, error) {
	return v.bestRoute(weighted.Arrival, a, b, after)
}

// Bottleneck returns the greatest least weight of a path from a to b, with such
// a path of the fewest edges. It searches only what a reaches by edges of that
// weight or more.
func (v *View) Bottleneck(a, b ID) (Route, error) {
	return v.bestRoute(weighted.Bottleneck, a, b, "")
}

// Arrivals yields the weight of [View.Arrival] from a to each other vertex that
// has one, in canonical order. An error comes last.
func (v *View) Arrivals(a ID, after string) iter.Seq2[Pair[string], error] {
	return v.bestFrom(weighted.Arrival, a, after)
}

// Bottlenecks is [View.Arrivals] for [View.Bottleneck].
func (v *View) Bottlenecks(a ID) iter.Seq2[Pair[string], error] {
	return v.bestFrom(weighted.Bottleneck, a, "")
}

// PairArrivals yields the weight of [View.Arrival] for each ordered pair of
// different members of set that has one, in canonical order of A and then of B.
// A nil set is every vertex, and repeats count once. Paths may leave the set.
// An error comes last.
//
// It takes a pass over the edges for every 64 members, on all cores, and holds
// a bounded number of answers at a time.
func (v *View) PairArrivals(ctx context.Context, set []ID) iter.Seq2[Pair[string], error] {
	return v.pairWeights(ctx, weighted.Arrival, set)
}

// PairBottlenecks is [View.PairArrivals] for [View.Bottleneck]. A pass may read
// an edge again for each member that comes to its parent.
func (v *View) PairBottlenecks(ctx context.Context, set []ID) iter.Seq2[Pair[string], error] {
	return v.pairWeights(ctx, weighted.Bottleneck, set)
}

// A bound limits the weights of the edges that count, unless its text is "".
type bound struct {
	text string
	side boundSide
}

// A boundSide is what an error calls a bound.
type boundSide string

const (
	lower boundSide = "start"
	upper boundSide = "deadline"
)

// enterWeighted begins every weighted query. It returns the graph, which is all
// in memory, and a level: the lowest that a lower bound admits, or the lowest that
// an upper bound excludes.
func (v *View) enterWeighted(b bound, ids ...ID) (g *weightedGraph, _ weighted.Level, err error) {
	if err := v.enter(ids...); err != nil {
		return nil, 0, err
	}
	defer v.leave(&err)
	v.hold()
	defer v.drop()
	if v.r.Numbers+v.r.Dates == 0 {
		return nil, 0, ErrNoWeights
	}
	if b.text == "" {
		g = weightedGraphOf(&v.r)
		if b.side == upper {
			return g, weighted.Level(len(g.Texts)), nil
		}
		return g, 0, nil
	}
	value, err := v.parseWeight(b.text)
	if err != nil {
		return nil, 0, fmt.Errorf("%w %s: %w", index.ErrInvalid, b.side, err)
	}
	g = weightedGraphOf(&v.r)
	if b.side == upper {
		return g, g.Above(value), nil
	}
	return g, g.AtLeast(value), nil
}

// parseWeight reads a weight of the kind that the graph has.
func (v *View) parseWeight(text string) (value weight.Value, err error) {
	if err := index.CheckText("weight", text); err != nil {
		return value, err
	}
	kind := weight.Number
	if v.r.Dates > 0 {
		kind = weight.Date
	}
	value, err = weight.Parse(text)
	if err == nil && value.Kind() != kind {
		return value, fmt.Errorf("%q is a %v, and the graph's weights are %vs", text, value.Kind(), kind)
	}
	return value, err
}

func (v *View) bestRoute(m weighted.Measure, a, b ID, after string) (Route, error) {
	g, least, err := v.enterWeighted(bound{after, lower}, a, b)
	if err != nil {
		return Route{}, err
	}
	return answer(v, nil, func() Route {
		level, steps := g.Path(&v.r.Stop, m, g.numbers[pos(a)], g.numbers[pos(b)], least)
		if steps == nil {
			return Route{}
		}
		return v.route(g, a, steps, level)
	})
}

// route returns the Route that takes steps from a, and has the weight of a level.
func (v *View) route(g *weightedGraph, a ID, steps []weighted.Step, level weighted.Level) Route {
	route := Route{Weight: g.Texts[level], Path: make([]ID, len(steps)+1), Weights: make([]string, len(steps))}
	route.Path[0] = a
	for i, step := range steps {
		route.Path[i+1] = v.id(g.positions[step.To])
		route.Weights[i] = g.Texts[step.Level]
	}
	return route
}

func (v *View) bestFrom(m weighted.Measure, a ID, after string) iter.Seq2[Pair[string], error] {
	return v.weightsFrom(a, bound{after, lower}, func(g *weightedGraph, least weighted.Level) []weighted.Step {
		return g.From(&v.r.Stop, m, g.numbers[pos(a)], least)
	})
}

// weightsFrom yields what a search from a finds. The search is given the results
// of enterWeighted.
func (v *View) weightsFrom(a ID, b bound, search func(*weightedGraph, weighted.Level) []weighted.Step) iter.Seq2[Pair[string], error] {
	return func(yield func(Pair[string], error) bool) {
		g, level, err := v.enterWeighted(b, a)
		if err != nil {
			yield(Pair[string]{}, err)
			return
		}
		found, err := answer(v, nil, func() []weighted.Step { return search(g, level) })
		if err != nil {
			yield(Pair[string]{}, err)
			return
		}
		pair := func(s weighted.Step) Pair[string] { return Pair[string]{a, v.id(g.positions[s.To]), g.Texts[s.Level]} }
		yieldEach(v, found, pair, yield)
	}
}

func (v *View) pairWeights(ctx context.Context, m weighted.Measure, set []ID) iter.Seq2[Pair[string], error] {
	return func(yield func(Pair[string], error) bool) {
		g, _, err := v.enterWeighted(bound{}, set...)
		if err != nil {
			yield(Pair[string]{}, err)
			return
		}
		members := weightedMembers(g, set)
		ids := make([]ID, len(members))
		for i, member := range members {
			ids[i] = v.id(g.positions[member])
		}
		wanted := true
		err = v.within(ctx, func(ctx context.Context) error {
			return g.Pairs(ctx, m, members, func(row weighted.Row) bool {
				wanted = v.yieldWeights(row, ids, yield)
				return wanted && v.err() == nil
			})
		})
		err = cmp.Or(v.err(), err)
		if wanted && err != nil {
			yield(Pair[string]{}, err)
		}
	}
}

// weightedMembers returns the numbers of a set's members, ascending.
func weightedMembers(g *weightedGraph, set []ID) (members []weighted.Vertex) {
	if set == nil {
		for i := range g.Len() {
			members = append(members, weighted.Vertex(i))
		}
	}
	for _, id := range set {
		members = append(members, g.numbers[pos(id)])
	}
	slices.Sort(members)
	return slices.Compact(members)
}

// yieldWeights yields the answers of one row until the view stops, and reports
// whether the caller wants more.
func (v *View) yieldWeights(row weighted.Row, ids []ID, yield func(Pair[string], error) bool) bool {
	a := ids[row.Source]
	for w, word := range row.Found {
		for ; word != 0 && !v.r.Stop.Raised(); word &= word - 1 {
			i := w*64 + bits.TrailingZeros64(word)
			if !yield(Pair[string]{a, ids[i], row.Weight(i)}, nil) {
				return false
			}
		}
	}
	return true
}
