package dbtest

import (
	"errors"
	"iter"

	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// checkSetQueries compares the queries on sets of ancestors and descendants,
// on an even sample of the pairs and sets.
func checkSetQueries(s *subject) error {
	const pairs, sets = 12, 6
	for i := len(s.pairs) - 1; i >= 0; i -= 1 + len(s.pairs)/pairs {
		a, b := s.pairs[i][0], s.pairs[i][1]
		ahead, behind, err := s.view.AheadBehind(s.ids[a], s.ids[b])
		wantAhead, wantBehind := s.oracle.AheadBehind(a, b)
		if err := same(s, ask("AheadBehind", a, b), [2]int{ahead, behind}, err, [2]int{wantAhead, wantBehind}); err != nil {
			return err
		}
	}
	for i := len(s.sets) - 1; i >= 0; i -= 1 + len(s.sets)/sets {
		if err := errors.Join(checkExtremes(s, s.sets[i]), checkRelatives(s, s.sets[i])); err != nil {
			return err
		}
	}
	return nil
}

func checkExtremes(s *subject, set []gen.Vertex) error {
	ids := s.idsOf(set)
	lcas, lcasErr := s.view.LCAsAny(ids[0], ids[1:]...)
	highest, highestErr := s.view.HighestCommonDescendants(ids...)
	kept, keptErr := s.view.Independent(ids...)
	return errors.Join(
		s.sameList(ask("LCAsAny", set...), lcas, lcasErr, s.oracle.LCAsAny(set[0], set[1:]...)),
		s.sameList(ask("HighestCommonDescendants", set...), highest, highestErr, s.oracle.HighestCommonDescendants(set...)),
		s.sameList(ask("Independent", set...), kept, keptErr, s.oracle.Independent(set...)),
	)
}

func checkRelatives(s *subject, set []gen.Vertex) error {
	ids := s.idsOf(set)
	above, below := s.oracle.Ancestors(set...), s.oracle.Descendants(set...)
	up, upErr := s.view.CountAncestors(ids...)
	down, downErr := s.view.CountDescendants(ids...)
	bitmap, err := s.view.AncestorSet(ids...)
	return errors.Join(err,
		same(s, ask("CountAncestors", set...), up, upErr, len(above)),
		same(s, ask("CountDescendants", set...), down, downErr, len(below)),
		s.sameStream(ask("Ancestors", set...), s.view.Ancestors(ids...), above),
		s.sameStream(ask("Descendants", set...), s.view.Descendants(ids...), below),
		s.sameStream(ask("AncestorSet", set...), s.view.Members(bitmap), s.oracle.AncestorSet(set...)),
	)
}

// sameStream is sameList for an iterator.
func (s *subject) sameStream(q question, stream iter.Seq2[query.ID, error], want []gen.Vertex) error {
	got, err := Collect(stream)
	return s.sameList(q, got, err, want)
}
