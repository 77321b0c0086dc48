package relate

import (
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// TiedRelatives returns, for everyone who has a tie to the subject that is shorter
// than any way by blood, one of the shortest. It may return some other ties too.
//
// It takes a pass down from the ancestors of the subject, and one from those of each
// of the subject's spouses.
func TiedRelatives(r *layout.Reader, subject pos) []Relative {
	if !r.HasLinks() {
		return nil
	}
	t := &tieCensus{
		tieSearch: tieSearch{r: r, parents: map[pos][]layout.Link{}},
		subject:   subject,
		children:  make([][]layout.Link, r.Count()),
		closest:   map[pos]rankedTie{},
	}
	for p := range r.Live {
		for _, parent := range t.parentsOf(p) {
			t.children[parent.Other] = append(t.children[parent.Other], layout.Link{Kind: parent.Kind, Other: p})
		}
	}
	for _, s := range t.sides(subject) {
		t.descend(s)
	}
	t.offerStepsiblings()

	relatives := make([]Relative, 0, len(t.closest))
	for _, tie := range t.closest {
		relatives = append(relatives, tie.Relative)
	}
	return relatives
}

// A tieCensus finds the ties of everyone to one subject.
type tieCensus struct {
	tieSearch
	subject  pos
	children [][]layout.Link // by position; the kind is that of the parent
	closest  map[pos]rankedTie
}

// A rankedTie has what orders the ties of one length, as in [Ties].
type rankedTie struct {
	Relative
	through pos // the person, or else the spouse through whom the tie runs
}

// A descent is the end of a path from a side: up one of its lines, and then down.
type descent struct {
	line    int // of the side
	down    int
	byBirth bool
	step    Step // up from the end, unless down is 0
}

// descend offers the ties that run through one side of the subject.
func (t *tieCensus) descend(s *side) {
	reached := map[pos]descent{}
	var level []pos
	next := 0 // the first line that is longer than those of the level
	for length := 0; len(level) > 0 || next < len(s.lines); length++ {
		found := map[pos]descent{}
		add := func(p pos, d descent) {
			_, nearer := reached[p]
			if old, known := found[p]; !nearer && (!known || t.compareDescents(d, old) < 0) {
				found[p] = d
			}
		}
		for ; next < len(s.lines) && s.lines[next].length == length; next++ {
			add(s.lines[next].top, descent{line: next, byBirth: s.lines[next].byBirth})
		}
		for _, p := range level {
			above := reached[p]
			for _, child := range t.children[p] {
				if above.down < maxGenerations && (above.down > 0 || t.isClosestParent(s, s.lines[above.line], child)) {
					add(child.Other, descent{above.line, above.down + 1, above.byBirth && child.Kind == parentStep, Step{child.Other, p, child.Kind}})
				}
			}
		}
		level = level[:0]
		for p, d := range found {
			reached[p] = d
			level = append(level, p)
		}
		for _, p := range level {
			t.offerAround(s, p, reached)
		}
	}
}

// isClosestParent reports whether a path may turn down from the top of a line to a
// child: that and the line's head must share no parent of a closer kind.
func (t *tieCensus) isClosestParent(s *side, l line, child layout.Link) bool {
	if l.length == 0 {
		return true
	}
	closest, _ := t.siblings(s.lines[l.below].top, child.Other)
	return closest >= max(remoteness(l.kind), remoteness(child.Kind))
}

// compareDescents orders two of one length to one person, whatever their positions.
func (t *tieCensus) compareDescents(x, y descent) int {
	order := cmp.Or(trueFirst(x.byBirth, y.byBirth), cmp.Compare(x.down, y.down), cmp.Compare(x.line, y.line))
	if order != 0 || x.down == 0 {
		return order
	}
	return t.r.Compare(x.step.To, y.step.To)
}

// offerAround offers the ties to p, which a side has reached, and to p's spouses.
func (t *tieCensus) offerAround(s *side, p pos, reached map[pos]descent) {
	d := reached[p]
	ends := marriages(t.r, p)
	if s.marriage != "" || !d.byBirth {
		ends = append(ends, layout.Link{Other: p})
	}
	if len(ends) == 0 {
		return
	}
	var own []Step
	for at := d; at.down > 0; at = reached[at.step.To] {
		own = append(own, at.step)
	}
	theirs := s.steps(s.lines[d.line])
	for _, end := range ends {
		relative := &side{person: end.Other, marriage: end.Kind, lines: []line{{lineKey: lineKey{top: p}}}}
		if end.Other == t.subject {
			continue
		}
		if tie, ok := t.tieOf(relative, s, own, theirs); ok {
			t.offer(Relative{Person: end.Other, Term: tie.Term, Up: len(theirs), Down: len(own), Steps: len(tie.Steps)}, p)
		}
	}
}

// offer keeps a tie if it is the person's first so far.
func (t *tieCensus) offer(tie Relative, through pos) {
	old, known := t.closest[tie.Person]
	earlierSide := old.through != tie.Person && (through == tie.Person || t.r.Before(through, old.through))
	if !known || tie.Steps < old.Steps || tie.Steps == old.Steps && earlierSide {
		t.closest[tie.Person] = rankedTie{tie, through}
	}
}

// offerStepsiblings comes last, as these do among ties of one length.
func (t *tieCensus) offerStepsiblings() {
	var candidates []pos
	for _, parent := range t.parentsOf(t.subject) {
		for _, spouse := range marriages(t.r, parent.Other) {
			for _, child := range t.children[spouse.Other] {
				candidates = append(candidates, child.Other)
			}
		}
	}
	slices.Sort(candidates)
	for _, p := range slices.Compact(candidates) {
		t.ties = nil
		t.addStepsiblings(p, t.subject)
		for _, tie := range t.ties {
			if old, known := t.closest[p]; !known || len(tie.Steps) < old.Steps {
				t.closest[p] = rankedTie{Relative: Relative{Person: p, Term: tie.Term, Up: 1, Down: 1, Steps: len(tie.Steps)}}
			}
		}
	}
}
