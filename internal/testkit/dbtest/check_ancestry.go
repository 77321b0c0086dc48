package dbtest

// checkAncestry compares IsAncestor.
func checkAncestry(s *subject) error {
	for _, pair := range s.pairs {
		a, b := pair[0], pair[1]
		got, err := s.view.IsAncestor(s.ids[a], s.ids[b])
		if err := same(s, ask("IsAncestor", a, b), got, err, s.oracle.IsAncestor(a, b)); err != nil {
			return err
		}
	}
	return nil
}
