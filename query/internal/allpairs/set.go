// Package allpairs answers one question for many pairs of a set of vertices, a
// row at a time. A row is one vertex against the members of the set.
//
// There are two methods, and a [Set] picks the cheaper. One makes a query for
// each pair. The other copies the ancestors of the set once, and then answers a
// whole row by a sweep over the copy.
package allpairs

import (
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/query/internal/search"
)

type pos = layout.Pos

// A Set is the vertices whose pairs are asked about. Once it is planned,
// goroutines may share it.
type Set struct {
	// Reps holds the representative of each member.
	Reps []pos

	r        *layout.Reader
	subgraph *subgraph // nil unless rows are swept
}

// NewSet returns a set that makes a query for each pair, until a plan finds
// sweeps cheaper.
func NewSet(r *layout.Reader, reps []pos) *Set { return &Set{Reps: reps, r: r} }

// PlanLCAs picks the method for an [LCARow].
func (s *Set) PlanLCAs() { s.plan(s.r.Covered(), s.r.HasClosure) }

// PlanJunctions picks the method for a [JunctionRow].
func (s *Set) PlanJunctions() {
	var covered pos
	if s.r.HasJunctions {
		covered = s.r.Covered()
	}
	s.plan(covered, false)
}

// Rough costs, in steps of a sweep over one vertex or edge.
const (
	closureCost = 60 // a query on stored ancestor sets
	visitCost   = 25 // a vertex that a search reaches
	copyCost    = 60 // a vertex or an edge that is copied into a subgraph
)

// plan makes the subgraph if sweeps will be cheaper than queries. A table answers
// for the positions below covered. Other pairs take a query of the closure if
// useClosure is set, and otherwise a search.
//
// Copying stops as soon as the subgraph is too large, so an attempt that fails
// costs less than the queries that follow it.
func (s *Set) plan(covered pos, useClosure bool) {
	n := len(s.Reps)
	uncovered := slices.DeleteFunc(slices.Clone(s.Reps), func(p pos) bool { return p < covered })
	if len(uncovered) == 0 || n <= 2 {
		return
	}
	costPerPair := float64(closureCost)
	if !useClosure {
		costPerPair = visitCost * s.meanSearchSize(uncovered)
	}
	costOfQueries := costPerPair * (pairsAmong(n) - pairsAmong(n-len(uncovered)))
	// Each vertex and edge of the subgraph is copied once and swept n times.
	s.subgraph = newSubgraph(s.r, s.Reps, costOfQueries/float64(copyCost+n))
}

func pairsAmong(n int) float64 { return float64(n) * float64(n-1) / 2 }

// meanSearchSize estimates how many vertices a search reaches from one of
// uncovered and another member, by trying a few pairs.
func (s *Set) meanSearchSize(uncovered []pos) float64 {
	const maxSamples = 8
	n := len(s.Reps)
	samples := min(n/2, maxSamples)
	reached := 0.0
	for i := range samples {
		a := uncovered[len(uncovered)/samples*i]
		b := s.Reps[n-1-n/samples*i/2]
		reached += float64(search.WalkSize(s.r, a, b))
	}
	return reached / float64(samples)
}

// Swept reports whether starting a row takes a sweep. Such a row should be
// started once, not in pieces.
func (s *Set) Swept() bool { return s.subgraph != nil }

// RowCost returns the cost of a row of count answers, measured in answers.
func (s *Set) RowCost(count int) int {
	const stepsPerAnswer = 8
	if s.subgraph == nil {
		return count
	}
	return count + len(s.subgraph.positions)/stepsPerAnswer
}
