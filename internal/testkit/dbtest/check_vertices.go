package dbtest

import (
	"errors"

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// checkOrder compares the number of vertices and their canonical order.
func checkOrder(s *subject) error {
	all, failure := Collect(s.view.Vertices())
	return errors.Join(
		same(s, ask("Len"), s.view.Len(), nil, s.graph.Len()),
		s.sameList(ask("Vertices"), all, failure, s.oracle.Canonical()),
	)
}

// checkVertices compares the name, depth, parents and children of each vertex.
func checkVertices(s *subject) error {
	n := s.graph.Len()
	wantParents, wantChildren := make([][]gen.Vertex, n), make([][]gen.Vertex, n)
	for _, child := range s.oracle.Canonical() {
		for _, parent := range s.graph.Parents(child) {
			wantChildren[parent] = append(wantChildren[parent], child)
		}
	}
	for _, parent := range s.oracle.Canonical() {
		for _, child := range wantChildren[parent] {
			wantParents[child] = append(wantParents[child], parent)
		}
	}
	for v := range s.graph.Vertices() {
		name, nameErr := s.view.Name(s.ids[v])
		depth, depthErr := s.view.Depth(s.ids[v])
		parents, parentsErr := s.view.Parents(s.ids[v])
		children, childrenErr := s.view.Children(s.ids[v])
		if err := errors.Join(
			same(s, ask("Name", v), name, nameErr, s.graph.Name(v)),
			same(s, ask("Depth", v), depth, depthErr, s.oracle.Depth(v)),
			s.sameList(ask("Parents", v), parents, parentsErr, wantParents[v]),
			s.sameList(ask("Children", v), children, childrenErr, wantChildren[v]),
		); err != nil {
			return err
		}
	}
	return nil
}
