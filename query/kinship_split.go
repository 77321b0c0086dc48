package query

import "github.com/lcadb/lcadb/query/internal/pedigree"

// A PedigreeSplit says for whom coefficients can be worked out. Its lists are in
// canonical order.
type PedigreeSplit struct {
	// Sound holds the members of the set for whom they can. It is never nil, so it
	// can be passed on as a set.
	Sound []ID
	// Blocked holds the other members: the offenders, and those who descend from one.
	Blocked []ID
	// Offenders have more than two birth parents, or lie on a cycle of them. They may
	// be ancestors outside the set. [View.Lint] describes their faults.
	Offenders []ID
}

// SplitPedigree finds the members of a set for which a coefficient would give
// [ErrNotPedigree], so that the rest can be asked for. A nil set is every vertex.
// It takes one pass over their ancestors.
func (v *View) SplitPedigree(set []ID) (PedigreeSplit, error) {
	return answer(v, set, func() PedigreeSplit {
		ps := v.sortedSet(set)
		survey := pedigree.NewSurvey(&v.r, ps)
		split := PedigreeSplit{Sound: []ID{}, Offenders: v.ids(survey.Offenders)}
		for _, p := range ps {
			if survey.Blocked(p) {
				split.Blocked = append(split.Blocked, v.id(p))
			} else {
				split.Sound = append(split.Sound, v.id(p))
			}
		}
		return split
	})
}
