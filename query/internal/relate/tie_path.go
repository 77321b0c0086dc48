package relate

import (
	"slices"

	"github.com/lcadb/lcadb/index"
)

// tieOf makes a tie of two lines that lead up to one ancestor. It reports false for
// a path that only puts a closer one in misleading words, as that which makes a
// mother the wife of the father, and so a stepmother.
func (t *tieSearch) tieOf(x, y *side, upX, upY []Step) (Tie, bool) {
	if t.marriedTheOtherParent(x, upX, upY) || t.marriedTheOtherParent(y, upY, upX) {
		return Tie{}, false
	}
	shape := Shape{A: t.end(x), B: t.end(y), Up: len(upX), Down: len(upY)}
	farthest := 0
	for _, step := range slices.Concat(upX, upY) {
		farthest = max(farthest, remoteness(step.Kind))
	}
	if farthest > 0 {
		shape.Via = parentKinds[farthest]
	}
	if len(upX) > 0 && len(upY) > 0 {
		topX, topY := upX[len(upX)-1], upY[len(upY)-1]
		closest, half := t.siblings(topX.From, topY.From)
		if closest < max(remoteness(topX.Kind), remoteness(topY.Kind)) {
			return Tie{}, false // half siblings are not stepsiblings too
		}
		shape.Half = half && farthest == 0
	}

	var steps []Step
	if x.marriage != "" {
		steps = append(steps, Step{x.person, x.start(), x.marriage})
	}
	steps = append(steps, upX...)
	for _, step := range slices.Backward(upY) {
		steps = append(steps, step.down())
	}
	if y.marriage != "" {
		steps = append(steps, Step{y.start(), y.person, y.marriage})
	}
	return newTie(shape, steps), meetsNobodyTwice(steps)
}

func newTie(shape Shape, steps []Step) Tie {
	return Tie{Term: shape.Term(), Converse: shape.Converse().Term(), Steps: steps}
}

// down returns the converse of a step up to a parent.
func (s Step) down() Step { return Step{s.To, s.From, childKinds[remoteness(s.Kind)]} }

func meetsNobodyTwice(steps []Step) bool {
	met := map[pos]bool{steps[0].From: true}
	for _, step := range steps {
		met[step.To] = true
	}
	return len(met) == len(steps)+1
}

// marriedTheOtherParent reports whether the spouse of a side is at the top of the
// other side's line, and the next on that line is the child of both.
func (t *tieSearch) marriedTheOtherParent(s *side, own, other []Step) bool {
	return s.marriage != "" && len(own) == 0 && len(other) > 0 && t.isParent(s.person, other[len(other)-1].From)
}

func (t *tieSearch) end(s *side) End {
	e := End{Marriage: s.marriage}
	e.Sex, _ = t.r.Traits(s.person)
	e.SpouseSex, _ = t.r.Traits(s.start())
	return e
}

// siblings returns the least remoteness of a parent that two people share, which is
// len(parentKinds) if they share none, and whether they are half siblings by birth.
func (t *tieSearch) siblings(a, b pos) (closest int, half bool) {
	ofA := map[pos]int{}
	for _, parent := range t.parentsOf(a) {
		ofA[parent.Other] = remoteness(parent.Kind)
	}
	closest = len(parentKinds)
	sharedByBirth := 0
	for _, parent := range t.parentsOf(b) {
		if toA, shared := ofA[parent.Other]; shared {
			both := max(toA, remoteness(parent.Kind))
			closest = min(closest, both)
			if both == 0 {
				sharedByBirth++
			}
		}
	}
	return closest, sharedByBirth == 1 && bloodParents(t.r, t.r.Representative(a)).Len() > 1 && bloodParents(t.r, t.r.Representative(b)).Len() > 1
}

// addStepsiblings adds the one tie that has its marriage in the middle: a parent of
// a is married to one of b, and the two share none.
func (t *tieSearch) addStepsiblings(a, b pos) {
	if closest, _ := t.siblings(a, b); closest < len(parentKinds) {
		return
	}
	raises := func(kind string) bool { return kind == parentStep || kind == index.LinkAdoptiveParent }
	ofB := map[pos]string{}
	for _, parent := range t.parentsOf(b) {
		ofB[parent.Other] = parent.Kind
	}
	for _, parent := range t.parentsOf(a) {
		for _, spouse := range marriages(t.r, parent.Other) {
			kind := ofB[spouse.Other]
			if spouse.Kind != index.LinkSpouse || !raises(parent.Kind) || !raises(kind) {
				continue
			}
			steps := []Step{{a, parent.Other, parent.Kind}, {parent.Other, spouse.Other, spouse.Kind}, Step{b, spouse.Other, kind}.down()}
			if meetsNobodyTwice(steps) {
				shape := Shape{Up: 1, Down: 1, Via: index.LinkStepParent}
				shape.A.Sex, _ = t.r.Traits(a)
				shape.B.Sex, _ = t.r.Traits(b)
				t.ties = append(t.ties, newTie(shape, steps))
				return
			}
		}
	}
}
