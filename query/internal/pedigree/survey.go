package pedigree

import (
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// A Survey says which of some vertices and their ancestors by birth do not fit a
// pedigree.
type Survey struct {
	// Offenders have too many parents, or lie on a cycle. They are in canonical order.
	Offenders []pos
	// Cycles holds the members of each set of vertices that are their own ancestors.
	Cycles [][]pos

	r      *layout.Reader
	fits   func(pos) bool
	visits map[pos]*visit // twins share one
	open   []*visit       // those whose component is not complete
}

// A visit is the state of a genome in Tarjan's search for strong components.
type visit struct {
	Genome
	number, lowest int
	nextParent     int
	closed         bool // its component is complete
	onCycle        bool
	blocked        bool // it or an ancestor is an offender
}

// NewSurvey looks at ps and their ancestors.
func NewSurvey(r *layout.Reader, ps []pos) *Survey {
	return survey(r, ps, func(pos) bool { return false })
}

// survey does not go past the vertices that are known to fit.
func survey(r *layout.Reader, ps []pos, fits func(pos) bool) *Survey {
	s := &Survey{r: r, fits: fits, visits: map[pos]*visit{}}
	for _, p := range ps {
		if s.visits[p] == nil && !fits(p) {
			s.search(p)
		}
	}
	r.Sort(s.Offenders)
	return s
}

// Blocked reports whether a surveyed vertex is an offender or descends from one.
func (s *Survey) Blocked(p pos) bool { return s.visits[p] != nil && s.visits[p].blocked }

func (s *Survey) enter(p pos) *visit {
	v := &visit{Genome: GenomeOf(s.r, p), number: len(s.visits), lowest: len(s.visits)}
	for _, member := range v.Members {
		s.visits[member] = v
	}
	s.open = append(s.open, v)
	return v
}

func (s *Survey) search(start pos) {
	path := []*visit{s.enter(start)}
	for len(path) > 0 {
		s.r.Stop.Poll()
		v := path[len(path)-1]
		if v.nextParent == len(v.Parents) {
			path = path[:len(path)-1]
			if v.lowest == v.number {
				s.closeComponent(v)
			}
			continue
		}
		p := v.Parents[v.nextParent]
		parent := s.visits[p]
		switch {
		case s.fits(p):
		case parent == nil:
			path = append(path, s.enter(p))
			continue // and meet this parent again, once it has been searched
		case parent.closed:
			v.blocked = v.blocked || parent.blocked
		default:
			v.lowest = min(v.lowest, parent.lowest)
			v.onCycle = true
		}
		v.nextParent++
	}
}

// closeComponent completes the component that was entered at root.
func (s *Survey) closeComponent(root *visit) {
	first := len(s.open) - 1
	for s.open[first] != root {
		first--
	}
	var cycle []pos
	for _, v := range s.open[first:] {
		v.closed = true
		_, fits := v.couple()
		if v.onCycle || !fits {
			v.blocked = true
			s.Offenders = append(s.Offenders, v.Members...)
		}
		if v.onCycle {
			cycle = append(cycle, v.Members...)
		}
	}
	s.open = slices.Delete(s.open, first, len(s.open))
	if cycle != nil {
		s.r.Sort(cycle)
		s.Cycles = append(s.Cycles, cycle)
	}
}
