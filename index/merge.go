package index

import (
	"cmp"
	"slices"
)

// Merge changes r as Put changes a stored record when it is given other:
//
//   - Parents gains the edges that it lacks, after those that it has.
//   - Aliases, ReplacedBy and Links become the sorted union of both lists.
//   - A Label, a Sex or the value of an attribute that other gives wins.
//   - Selfed holds if either record says so and the result has a parent.
//
// r keeps its Name. Merge writes to no list of either record, and the lists of
// the result are new. In a database, Put also creates the parents and the
// targets of links that are missing, and takes each alias from the vertex that had it.
func (r *Record) Merge(other *Record) {
	wasSelfed := r.Selfed && len(r.Parents) > 0
	r.Parents = distinctEdges(slices.Concat(r.Parents, other.Parents))
	r.Label = cmp.Or(other.Label, r.Label)
	r.Aliases = sortedUnion(r.Aliases, other.Aliases)
	r.ReplacedBy = sortedUnion(r.ReplacedBy, other.ReplacedBy)
	r.Sex = cmp.Or(other.Sex, r.Sex)
	r.Attributes = mergeAttributes(r.Attributes, other.Attributes)
	r.Links = slices.Concat(r.Links, other.Links)
	slices.SortFunc(r.Links, NamedLink.Compare)
	r.Links = slices.Compact(r.Links)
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

// mergeAttributes returns the last value given for each key, in the order of the keys.
func mergeAttributes(old, given []Attribute) []Attribute {
	all := slices.Concat(old, given)
	slices.Reverse(all)
	slices.SortStableFunc(all, func(a, b Attribute) int { return cmp.Compare(a.Key, b.Key) })
	return slices.CompactFunc(all, func(a, b Attribute) bool { return a.Key == b.Key })
}

// Compare orders links by kind and then by name, as a database returns them.
func (l NamedLink) Compare(other NamedLink) int {
	return cmp.Or(cmp.Compare(l.Kind, other.Kind), cmp.Compare(l.To, other.To))
}
