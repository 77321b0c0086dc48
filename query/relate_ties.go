package query

import "github.com/lcadb/lcadb/query/internal/relate"

// A Tie is a way in which two people, A and B, are related other than by blood
// alone. It goes through at most one marriage at each end, or for stepsiblings
// through that of their parents.
type Tie struct {
	// Term is what A is to B in English, such as "mother-in-law", "first cousin by
	// adoption" or "husband of an aunt", and Converse what B is to A.
	Term, Converse string
	// Steps lead from A to B.
	Steps []TieStep
}

// A TieStep leads from one person of a [Tie] to the next.
type TieStep struct {
	From, To ID
	// Kind says what To is to From. By birth it is "parent" or "child". Otherwise
	// it is "spouse", "former spouse" or "partner"; "adoptive parent", "foster
	// parent", "step parent" or "other parent"; or "adopted child", "foster child",
	// "step child" or "other child".
	Kind string
}

// ties returns the closest ties of a and b.
func (v *View) ties(a, b ID, limit int) (ties []Tie) {
	found := relate.Ties(&v.r, pos(a), pos(b))
	for _, t := range found[:min(len(found), limit)] {
		tie := Tie{Term: t.Term, Converse: t.Converse}
		for _, s := range t.Steps {
			tie.Steps = append(tie.Steps, TieStep{From: v.id(s.From), To: v.id(s.To), Kind: s.Kind})
		}
		ties = append(ties, tie)
	}
	return ties
}
