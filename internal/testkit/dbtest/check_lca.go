package dbtest

import (
	"errors"

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// checkLCAs compares the LCA and all LCAs, of pairs and of sets.
func checkLCAs(s *subject) error {
	for _, pair := range s.pairs {
		if err := checkLCAsOf(s, pair[:]); err != nil {
			return err
		}
	}
	for _, set := range s.sets {
		if err := checkLCAsOf(s, set); err != nil {
			return err
		}
	}
	return nil
}

func checkLCAsOf(s *subject, set []gen.Vertex) error {
	ids, want := s.idsOf(set), s.oracle.LCAs(set...)
	if len(set) == 2 {
		got, err := s.view.LCA(ids[0], ids[1])
		if err := s.sameFirst(ask("LCA", set...), got, err, want); err != nil {
			return err
		}
	}
	first, firstErr := s.view.LCAOf(ids...)
	all, allErr := s.view.LCAs(ids...)
	return errors.Join(
		s.sameFirst(ask("LCAOf", set...), first, firstErr, want),
		s.sameList(ask("LCAs", set...), all, allErr, want),
	)
}
