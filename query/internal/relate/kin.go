package relate

import (
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/query/internal/people"
	"github.com/lcadb/lcadb/query/internal/search"
)

// The kinds of step by birth. The others are kinds of link, and their converses.
const (
	parentStep = "parent"
	childStep  = "child"
)

// parentKinds lists the kinds of parent from the closest to the farthest, and
// childKinds what a child is to each.
var (
	parentKinds = []string{parentStep, index.LinkAdoptiveParent, index.LinkFosterParent, index.LinkStepParent, index.LinkOtherParent}
	childKinds  = []string{childStep, "adopted child", "foster child", "step child", "other child"}
)

// remoteness returns the place of a kind of parent in parentKinds, which is 0 for birth.
func remoteness(kind string) int { return slices.Index(parentKinds, kind) }

// marriageKinds lists the kinds of marriage. Of two links between a couple the earlier
// kind counts, so those who divorced and married again are married.
var marriageKinds = []string{index.LinkSpouse, index.LinkFormerSpouse, index.LinkPartner}

// bloodParents returns the components of the birth parents of a component, which a
// representative names.
func bloodParents(r *layout.Reader, rep pos) layout.PosList {
	if !r.HasLinks() {
		return search.ComponentParents(r, rep)
	}
	var parents []pos
	first, _ := r.Component(rep)
	for member := first; member <= rep; member++ {
		for parent := range people.BirthParents(r, member).All {
			if parent < first {
				parents = append(parents, r.Representative(parent))
			}
		}
	}
	slices.Sort(parents)
	var list layout.PosList
	for _, parent := range slices.Compact(parents) {
		list = list.With(parent)
	}
	return list
}

// allParents returns the parents of every kind, in canonical order.
func allParents(r *layout.Reader, p pos) []layout.Link {
	links := r.LinksFrom(p)
	for parent := range people.BirthParents(r, p).All {
		links = append(links, layout.Link{Kind: parentStep, Other: parent})
	}
	return oneEach(r, p, links, parentKinds)
}

// marriages returns the spouses and partners, in canonical order.
func marriages(r *layout.Reader, p pos) []layout.Link {
	return oneEach(r, p, append(r.LinksFrom(p), r.LinksTo(p)...), marriageKinds)
}

// oneEach keeps, for each person but p, the link whose kind is the first in kinds.
func oneEach(r *layout.Reader, p pos, links []layout.Link, kinds []string) []layout.Link {
	links = slices.DeleteFunc(links, func(l layout.Link) bool { return l.Other == p || !slices.Contains(kinds, l.Kind) })
	slices.SortFunc(links, func(a, b layout.Link) int {
		return cmp.Or(r.Compare(a.Other, b.Other), slices.Index(kinds, a.Kind)-slices.Index(kinds, b.Kind))
	})
	return slices.CompactFunc(links, func(a, b layout.Link) bool { return a.Other == b.Other })
}
