package dbtest

import (
	"fmt"
	"slices"

	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/oracle"
	"github.com/lcadb/lcadb/query"
)

// checks lists what is compared.
var checks = []func(*subject) error{checkVertices, checkLCAs, checkAncestry, checkJunctions, checkPairs, checkSetQueries}

// Compare returns the first answer of v that differs from the oracle's for g,
// which must be the whole graph of the view. It asks about every vertex, about
// every pair of a small graph, and about a fixed sample of a larger one's.
func Compare(v *query.View, g *gen.Graph) error {
	return compare(v, g, append([]func(*subject) error{checkOrder}, checks...))
}

// ComparePart is Compare for a g that no edge joins to the rest of the view.
func ComparePart(v *query.View, g *gen.Graph) error { return compare(v, g, checks) }

func compare(v *query.View, g *gen.Graph, list []func(*subject) error) error {
	const printable = 100 // edges
	ids, err := IDs(v, g)
	if err != nil {
		return err
	}
	s := &subject{view: v, graph: g, oracle: oracle.New(g), ids: ids, pairs: samplePairs(g), sets: sampleSets(g)}
	for _, check := range list {
		if err := check(s); err != nil {
			if g.Len()+g.Edges() <= printable {
				return fmt.Errorf("%w\nin the graph %v", err, g)
			}
			return err
		}
	}
	return nil
}

// A subject is a view beside the graph that it should hold, with the
// questions to put to both.
type subject struct {
	view   *query.View
	graph  *gen.Graph
	oracle *oracle.Oracle
	ids    []query.ID // by vertex
	pairs  [][2]gen.Vertex
	sets   [][]gen.Vertex
}

// idsOf returns the ids of vs.
func (s *subject) idsOf(vs []gen.Vertex) []query.ID {
	ids := make([]query.ID, len(vs))
	for i, v := range vs {
		ids[i] = s.ids[v]
	}
	return ids
}

// A question names a call, for the message when its answer is wrong.
type question struct {
	method string
	args   []gen.Vertex
}

func ask(method string, args ...gen.Vertex) question { return question{method, args} }

// same compares a plain answer.
func same[T comparable](s *subject, q question, got T, err error, want T) error {
	switch {
	case err != nil:
		return fmt.Errorf("%s%v: %w", q.method, s.graph.Names(q.args), err)
	case got != want:
		return fmt.Errorf("%s%v = %v, want %v", q.method, s.graph.Names(q.args), got, want)
	}
	return nil
}

// sameList compares an answer that is a list of vertices.
func (s *subject) sameList(q question, got []query.ID, err error, want []gen.Vertex) error {
	if err != nil {
		return fmt.Errorf("%s%v: %w", q.method, s.graph.Names(q.args), err)
	}
	if slices.Equal(got, s.idsOf(want)) {
		return nil
	}
	const shown = 12
	var names []string
	for _, id := range got[:min(len(got), shown)] {
		name, err := s.view.Name(id)
		if err != nil {
			name = fmt.Sprintf("(id %d: %v)", id, err)
		}
		names = append(names, name)
	}
	return fmt.Errorf("%s%v = %d vertices %v, want %d %v", q.method, s.graph.Names(q.args),
		len(got), names, len(want), s.graph.Names(want[:min(len(want), shown)]))
}

// sameFirst compares an answer that is the first of a list, or none.
func (s *subject) sameFirst(q question, got query.ID, err error, want []gen.Vertex) error {
	var list []query.ID
	if got != query.None {
		list = append(list, got)
	}
	return s.sameList(q, list, err, want[:min(len(want), 1)])
}
