package query_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/oracle"
	"github.com/lcadb/lcadb/query"
)

const noDeadline = math.MaxInt

// compareDepartures holds the departures by a weight to the oracle.
func (c *weightedCase) compareDepartures(ctx context.Context, by int) error {
	v, text := c.view, ""
	if by != noDeadline {
		text = c.spell(by, 1)
	}
	var all []query.Pair[string]
	for _, a := range c.order {
		want := oracle.Departures(c.edges, c.names[a], by)
		start := len(all)
		for _, b := range c.order {
			weight, found := want[c.names[b]]
			got, err := v.Departure(a, b, text)
			if err != nil || found != (got.Path != nil) || found != (got.Weight != "") || found && !c.departs(got, a, b, weight, by) {
				return errors.Join(err, fmt.Errorf("%s to %s by %q: %v, want %d, %t", c.names[a], c.names[b], text, got, weight, found))
			}
			if found && a != b {
				all = append(all, query.Pair[string]{A: a, B: b, Answer: got.Weight})
			}
		}
		if err := sameWeights(v.Departures(a, text), all[start:]); err != nil {
			return fmt.Errorf("from %s by %q: %w", c.names[a], text, err)
		}
	}
	if by != noDeadline {
		return nil
	}
	return c.comparePairs(ctx, v.PairDepartures, all)
}

// departs reports whether r is a path from a to b of the fewest edges that leaves at
// weight and ends in time.
func (c *weightedCase) departs(r query.Route, a, b query.ID, weight, by int) bool {
	weights := c.weightsOf(r, a, b)
	return weights != nil && r.Weight == c.spell(weight, 0) && slices.IsSorted(weights) &&
		weights[0] == weight && slices.Max(weights) <= by && len(weights) == c.fewestEdges(a, b, weight, by)
}

// fewestEdges returns the length of the shortest path, which must exist, whose
// weights lie between two bounds and never decrease.
func (c *weightedCase) fewestEdges(a, b query.ID, least, most int) (length int) {
	earliest := map[string]int{c.names[a]: least}
	for length = 1; ; length++ {
		next := map[string]int{}
		for _, e := range c.edges {
			at, reached := earliest[e.From]
			old, known := next[e.To]
			if reached && at <= e.Weight && e.Weight <= most && (!known || e.Weight < old) {
				next[e.To] = e.Weight
			}
		}
		if _, reached := next[c.names[b]]; reached {
			return length
		}
		earliest = next
	}
}

func TestDeparturesRefuse(t *testing.T) {
	dbtest.View(t, dbtest.Build(t, weightedSource("a,b,1", "b,c,2"), build.Options{}), func(v *query.View) error {
		a, err := v.Lookup("a")
		for _, by := range []string{"2024-01-01", "NaN", "soon"} {
			if err := sameWeights(v.Departures(a, by), nil); !errors.Is(err, db.ErrInvalid) {
				t.Errorf("by %q: %v", by, err)
			}
		}
		if _, err := v.Departure(a, query.None, ""); !errors.Is(err, query.ErrInvalidID) {
			t.Errorf("to no vertex: %v", err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if err := sameWeights(v.PairDepartures(ctx, nil), nil); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled: %v", err)
		}
		return err
	})
}
