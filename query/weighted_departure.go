package query

import (
	"context"
	"iter"
	"slices"

	"github.com/lcadb/lcadb/internal/algo/weighted"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// Departure returns the greatest first weight of a path from a to b whose weights
// never decrease, with such a path of the fewest edges. It is how late something
// could leave a and still reach b. It searches only what a reaches by leaving that
// late, and takes no edge twice.
//
// Unless by is "", only edges of that weight or less count. It must be a number or
// a date, as the graph's weights are, or the error is db.ErrInvalid.
func (v *View) Departure(a, b ID, by string) (Route, error) {
	g, end, err := v.enterWeighted(bound{by, upper}, a, b)
	if err != nil {
		return Route{}, err
	}
	return answer(v, nil, func() Route {
		steps := g.LatestPath(&v.r.Stop, g.numbers[pos(a)], g.numbers[pos(b)], end)
		if steps == nil {
			return Route{}
		}
		return v.route(g, a, steps, steps[0].Level)
	})
}

// Departures is [View.Arrivals] for [View.Departure].
func (v *View) Departures(a ID, by string) iter.Seq2[Pair[string], error] {
	return v.weightsFrom(a, bound{by, upper}, func(g *weightedGraph, end weighted.Level) []weighted.Step {
		return g.LatestFrom(&v.r.Stop, g.numbers[pos(a)], end)
	})
}

// PairDepartures is [View.PairArrivals] for [View.Departure]. It takes a search
// from each member, on one core.
func (v *View) PairDepartures(ctx context.Context, set []ID) iter.Seq2[Pair[string], error] {
	return func(yield func(Pair[string], error) bool) {
		if err := v.yieldDepartures(ctx, set, yield); err != nil {
			yield(Pair[string]{}, err)
		}
	}
}

// yieldDepartures yields the answers of PairDepartures, and returns its error.
func (v *View) yieldDepartures(ctx context.Context, set []ID, yield func(Pair[string], error) bool) error {
	g, _, err := v.enterWeighted(bound{}, set...)
	if err != nil {
		return err
	}
	members := weightedMembers(g, set)
	for i, member := range members {
		if err := progress.Report(ctx, "pairs", int64(i), int64(len(members))); err != nil {
			return err
		}
		for pair, err := range v.Departures(v.id(g.positions[member]), "") {
			if err != nil {
				return err
			}
			_, wanted := slices.BinarySearch(members, g.numbers[pos(pair.B)])
			if wanted && !yield(pair, nil) {
				return nil
			}
		}
	}
	return nil
}
