package pedigree

import "github.com/lcadb/lcadb/query/internal/people"

// KinshipsWith returns a function that gives the kinship of an included vertex with
// any other, or false if an ancestor of that one does not fit a pedigree. All its
// calls together take one pass over the graph.
//
// A kinship needs only the inbreeding of common ancestors, so that of the rest is
// left unsolved. Do not release the pedigree, or the next query would solve it.
func (g *Pedigree) KinshipsWith(included pos) func(pos) (float64, bool) {
	misfit := make([]bool, g.r.Count())
	for p := range g.r.Live { // parents first, so that no failure is met twice
		for parent := range people.BirthParents(g.r, p).All {
			misfit[p] = misfit[p] || misfit[parent]
		}
		misfit[p] = misfit[p] || !g.load(p)
	}
	return func(p pos) (float64, bool) {
		if misfit[p] {
			return 0, false
		}
		return g.Kinship(included, p), true
	}
}
