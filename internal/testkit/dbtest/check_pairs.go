package dbtest

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"slices"

	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// checkPairs compares the pairs and triples of a few vertices.
func checkPairs(s *subject) error {
	const most = 6
	given := []gen.Vertex{}
	for _, set := range s.sets[max(len(s.sets)-3, 0):] {
		given = append(given, set...)
	}
	given = given[:min(len(given), most)]
	set := slices.DeleteFunc(slices.Clone(s.oracle.Canonical()), func(v gen.Vertex) bool { return !slices.Contains(given, v) })

	var lcas []query.Pair[query.ID]
	var junctions []query.Pair[query.Junction]
	var triples []query.Subset
	for i, a := range set {
		for j, b := range set[i+1:] {
			lca := s.oracle.LCA(a, b)
			if lca == gen.None {
				continue
			}
			junction, err := s.view.NearestJunction(s.ids[a], s.ids[b])
			if err != nil {
				return err
			}
			lcas = append(lcas, query.Pair[query.ID]{A: s.ids[a], B: s.ids[b], Answer: s.ids[lca]})
			junctions = append(junctions, query.Pair[query.Junction]{A: s.ids[a], B: s.ids[b], Answer: junction})
			for _, c := range set[i+j+2:] {
				if lca := s.oracle.LCA(a, b, c); lca != gen.None {
					triples = append(triples, query.Subset{Members: s.idsOf([]gen.Vertex{a, b, c}), LCA: s.ids[lca]})
				}
			}
		}
	}
	ctx, ids := context.Background(), s.idsOf(given)
	return errors.Join(
		sameStream(s, ask("PairLCAs", given...), s.view.PairLCAs(ctx, ids), lcas),
		sameStream(s, ask("PairJunctions", given...), s.view.PairJunctions(ctx, ids), junctions),
		sameStream(s, ask("SubsetLCAs", given...), s.view.SubsetLCAs(ctx, ids, 3), triples),
	)
}

// sameStream compares an answer that is an iterator.
func sameStream[T any](s *subject, q question, items iter.Seq2[T, error], want []T) error {
	got, err := Collect(items)
	if err != nil {
		return fmt.Errorf("%s%v: %w", q.method, s.graph.Names(q.args), err)
	}
	if !reflect.DeepEqual(got, want) {
		return fmt.Errorf("%s%v = %v, want %v", q.method, s.graph.Names(q.args), got, want)
	}
	return nil
}
