package index

import (
	"cmp"
	"slices"
)

// Merge changes r as Put changes a stored record when it is given other:
//
//   - Parents gains the edges that it lacks, after those that it has.
//   - Aliases and ReplacedBy become the sorted union of both lists.
//   - A Label or Sex that other gives wins.
//   - Selfed holds if either record says so and the result has a parent.
//
// r keeps its Name. Merge writes to no list of either record, and the lists of
// the result are new. In a database, Put also creates the parents that are
// missing, and takes each alias from the vertex that had it.
func (r *Record) Merge(other *Record) {
	wasSelfed := r.Selfed && len(r.Parents) > 0
	r.Parents = distinctEdges(slices.Concat(r.Parents, other.Parents))
	r.Label = cmp.Or(other.Label, r.Label)
	r.Aliases = sortedUnion(r.Aliases, other.Aliases)
	r.ReplacedBy = sortedUnion(r.ReplacedBy, other.ReplacedBy)
	r.Sex = cmp.Or(other.Sex, r.Sex)
	r.Selfed = (wasSelfed || other.Selfed) && len(r.Parents) > 0
}

// distinctEdges drops, in place, every edge that repeats an earlier one.
func distinctEdges(edges []Link) []Link {
	seen := make(map[Link]bool, len(edges))
	kept := edges[:0]
	for _, edge := range edges {
		if !seen[edge] {
			seen[edge] = true
			kept = append(kept, edge)
		}
	}
	return kept
}

func sortedUnion(a, b []string) []string {
	union := slices.Concat(a, b)
	slices.Sort(union)
	return slices.Compact(union)
}
