package sets

import (
	"math"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/runs"
	"github.com/lcadb/lcadb/query/internal/search"
)

const unlimited = math.MaxInt

// A spread is a breadth-first search from many vertices. It takes a component at a
// time, so it counts only the edges between components.
type spread struct {
	r      *layout.Reader
	down   bool
	edges  int            // how far it goes
	budget int            // the most components that it may reach
	admits func(pos) bool // which components it enters, by their representatives; nil for all

	seen *marks
	next []pos // representatives
}

func upward(r *layout.Reader) *spread {
	return &spread{r: r, edges: unlimited, budget: unlimited, seen: newMarks(r)}
}

func downward(r *layout.Reader) *spread {
	s := upward(r)
	s.down = true
	return s
}

// from returns what the search reaches. Afterwards the budget is negative if that
// cut it short.
func (s *spread) from(start runs.List) runs.List {
	for p := range start.All {
		s.reach(p)
	}
	var level []pos
	for ; s.edges > 0 && len(s.next) > 0; s.edges-- {
		level, s.next = s.next, level[:0]
		for _, rep := range level {
			if s.budget < 0 {
				return nil
			}
			s.leave(rep)
		}
	}
	return s.seen.list()
}

func (s *spread) reach(p pos) {
	s.r.Stop.Poll()
	first, rep := s.r.Component(p)
	if s.admits != nil && !s.admits(rep) {
		return
	}
	isNew := s.seen.add(rep)
	if !isNew {
		return
	}
	for member := first; member < rep; member++ {
		s.seen.add(member)
	}
	s.next = append(s.next, rep)
	s.budget--
}

// leave reaches the neighbours of a component.
func (s *spread) leave(rep pos) {
	if !s.down {
		for parent := range search.ComponentParents(s.r, rep).All {
			s.reach(parent)
		}
		return
	}
	first, _ := s.r.Component(rep)
	for member := first; member <= rep; member++ {
		for child := range s.r.Children(member) {
			if child > rep {
				s.reach(child)
			}
		}
	}
}

// Ancestors returns the members and their ancestors.
func Ancestors(r *layout.Reader, l runs.List) runs.List {
	if r.HasClosure {
		return new(layout.Union).Of(r, representatives(r, l))
	}
	return upward(r).from(l)
}

// Descendants returns the members and their descendants.
func Descendants(r *layout.Reader, l runs.List) runs.List { return downward(r).from(l) }

// AncestorsWithin is Ancestors no farther than some edges between components.
func AncestorsWithin(r *layout.Reader, l runs.List, edges int) runs.List {
	s := upward(r)
	s.edges = edges
	return s.from(l)
}

// DescendantsWithin is Descendants no farther than some edges between components.
func DescendantsWithin(r *layout.Reader, l runs.List, edges int) runs.List {
	s := downward(r)
	s.edges = edges
	return s.from(l)
}

// Parents returns the parents of record of any member.
func Parents(r *layout.Reader, l runs.List) runs.List {
	found := newMarks(r)
	for p := range l.All {
		for parent := range r.Parents(p).All {
			found.add(parent)
		}
	}
	return found.list()
}

// Children returns the children of record of any member.
func Children(r *layout.Reader, l runs.List) runs.List {
	found := newMarks(r)
	for p := range l.All {
		for child := range r.Children(p) {
			found.add(child)
		}
	}
	return found.list()
}

// FirstParents returns the members and their lines of first parents of record.
func FirstParents(r *layout.Reader, l runs.List) runs.List {
	found := newMarks(r)
	for p := range l.All {
		for isNew := found.add(p); isNew; isNew = found.add(p) {
			if parents := r.Parents(p); parents.Len() > 0 {
				p = parents.At(0)
			}
		}
	}
	return found.list()
}
