package pedigree

import (
	"bytes"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/query/internal/people"
)

// A Genome is an individual as the coefficients see it: one vertex, or a set of
// identical twins.
type Genome struct {
	// Members is in the order of their names.
	Members []pos
	// Parents holds the birth parents of any member, so that one twin's stand for
	// those that another lacks.
	Parents []pos
	Selfed  bool
}

// GenomeOf returns the genome that p has.
func GenomeOf(r *layout.Reader, p pos) Genome {
	g := Genome{Members: twins(r, p)}
	var placeholders []pos
	for _, member := range g.Members {
		parents := slices.Collect(people.BirthParents(r, member).All)
		if len(parents) == 0 {
			continue
		}
		_, selfed := r.Traits(member)
		g.Selfed = g.Selfed || selfed
		switch {
		case len(g.Members) == 1:
			g.Parents = parents
		case slices.ContainsFunc(parents, func(parent pos) bool { return !people.IsPlaceholder(r, parent) }):
			g.Parents = append(g.Parents, parents...)
		case placeholders == nil:
			placeholders = parents
		}
	}
	if len(g.Members) > 1 {
		slices.Sort(g.Parents)
		g.Parents = slices.Compact(g.Parents)
	}
	if g.Parents == nil { // a couple who are not recorded yield to any who are
		g.Parents = placeholders
	}
	return g
}

// twins returns p and all whom links of identical twins lead to, in either direction.
func twins(r *layout.Reader, p pos) []pos {
	members := []pos{p}
	if !r.HasLinks() {
		return members
	}
	var seen map[pos]bool // few have a twin
	for i := 0; i < len(members); i++ {
		for _, link := range append(r.LinksFrom(members[i]), r.LinksTo(members[i])...) {
			if link.Kind != index.LinkIdenticalTwin || link.Other == p || seen[link.Other] {
				continue
			}
			if seen == nil {
				seen = map[pos]bool{}
			}
			seen[link.Other] = true
			members = append(members, link.Other)
		}
	}
	slices.SortFunc(members, func(a, b pos) int { return compareNames(r, a, b) })
	return members
}

func compareNames(r *layout.Reader, a, b pos) int { return bytes.Compare(r.Name(a), r.Name(b)) }

// couple returns the two parents, and whether there are no more than that.
func (g *Genome) couple() (parents couple, fits bool) {
	switch {
	case len(g.Parents) == 0:
		return couple{noPos, noPos}, true
	case len(g.Parents) > 1:
		return couple{g.Parents[0], g.Parents[1]}, len(g.Parents) == 2 && !g.Selfed
	case g.Selfed:
		return couple{g.Parents[0], g.Parents[0]}, true
	}
	return couple{g.Parents[0], noPos}, true
}

// loadGenomes is load for a graph with links. There a parent by birth may have a
// higher position, so it finds a cycle by meeting a genome that is on its path.
func (g *Pedigree) loadGenomes(start pos) bool {
	onPath := map[pos]bool{}
	var path []Genome
	for next := start; ; {
		if next != noPos {
			genome := GenomeOf(g.r, next)
			if onPath[genome.Members[0]] {
				return false
			}
			onPath[genome.Members[0]] = true
			path = append(path, genome)
			next = noPos
		}
		if len(path) == 0 {
			return true
		}
		top := &path[len(path)-1]
		parents, fits := top.couple()
		switch {
		case !fits:
			return false
		case g.needsLoading(parents.a):
			next = parents.a
		case g.needsLoading(parents.b):
			next = parents.b
		default:
			node := g.add(top.Members[0], parents)
			for _, twin := range top.Members[1:] {
				g.setNode(twin, node)
			}
			delete(onPath, top.Members[0])
			path = path[:len(path)-1]
		}
	}
}
