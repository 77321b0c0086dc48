package dbtest

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// checkJunctions compares junctions, distances and paths on a share of the
// pairs, which starts at a different one from graph to graph.
func checkJunctions(s *subject) error {
	const most, cubic = 12, 150 // pairs, and vertices that the oracle of all junctions can afford
	stride := len(s.pairs)/most + 1
	for i := s.graph.Edges() % stride; i < len(s.pairs); i += stride {
		a, b := s.pairs[i][0], s.pairs[i][1]
		err := errors.Join(checkNearestJunction(s, a, b), checkLCADistance(s, a, b), checkShortestPath(s, a, b))
		if err == nil && s.graph.Len() <= cubic {
			all, allErr := s.view.Junctions(s.ids[a], s.ids[b])
			err = s.sameList(ask("Junctions", a, b), all, allErr, s.oracle.Junctions(a, b))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func checkNearestJunction(s *subject, a, b gen.Vertex) error {
	want, distance := query.Junction{}, query.Unrelated
	var wantA, wantB []gen.Vertex
	if top, toA, toB := s.oracle.NearestOf(s.oracle.CommonAncestors(a, b), a, b); top != gen.None {
		want, distance = query.Junction{Vertex: s.ids[top], ToA: toA, ToB: toB}, toA+toB
		wantA, wantB = s.oracle.ShortestPath(top, a), s.oracle.ShortestPath(top, b)
	}
	got, gotErr := s.view.NearestJunction(s.ids[a], s.ids[b])
	sum, sumErr := s.view.Distance(s.ids[a], s.ids[b])
	pathA, pathB, pathErr := s.view.JunctionPaths(s.ids[a], s.ids[b])
	err := errors.Join(
		same(s, ask("NearestJunction", a, b), got, gotErr, want),
		same(s, ask("Distance", a, b), sum, sumErr, distance),
		s.sameList(ask("first of JunctionPaths", a, b), pathA, pathErr, wantA),
		s.sameList(ask("second of JunctionPaths", a, b), pathB, pathErr, wantB),
	)
	if err != nil || got.Vertex == query.None {
		return err
	}
	both := slices.Concat(pathA, pathB)
	slices.Sort(both)
	if len(pathA) != got.ToA+1 || len(pathB) != got.ToB+1 || len(slices.Compact(both)) != sum+1 {
		return fmt.Errorf("the paths %v and %v are not disjoint with lengths %d and %d",
			s.graph.Names(wantA), s.graph.Names(wantB), got.ToA, got.ToB)
	}
	return nil
}

func checkLCADistance(s *subject, a, b gen.Vertex) error {
	want := query.Unrelated
	if lca, toA, toB := s.oracle.NearestOf(s.oracle.LCAs(a, b), a, b); lca != gen.None {
		want = toA + toB
	}
	got, err := s.view.LCADistance(s.ids[a], s.ids[b])
	return same(s, ask("LCADistance", a, b), got, err, want)
}

func checkShortestPath(s *subject, a, b gen.Vertex) error {
	got, err := s.view.Path(s.ids[a], s.ids[b])
	return s.sameList(ask("Path", a, b), got, err, s.oracle.ShortestPath(a, b))
}
