package relate

import (
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// The bounds on the search for ties. Like the other budgets, they depend on the
// graph alone.
const (
	maxSpouses     = 32      // of each of the two people
	maxGenerations = 100     // above each of them and their spouses
	ancestorBudget = 1 << 17 // parents that are looked at, shared among all those
	maxTries       = 64      // common ancestors for each pair of them
)

// A Step leads from one person to another. Its kind says what To is to From.
type Step struct {
	From, To pos
	Kind     string
}

// A Tie is a path from A to B that is not all of blood.
type Tie struct {
	Term, Converse string
	Steps          []Step
}

// A tieSearch goes up, by parents of every kind, from A, from B and from their
// spouses, and joins the lines of one side to those of the other.
type tieSearch struct {
	r       *layout.Reader
	parents map[pos][]layout.Link
	ties    []Tie
}

// A side is A or B, or one of their spouses, with the lines that lead up from there.
type side struct {
	person   pos    // A or B
	marriage string // the kind that leads to the spouse, or ""
	lines    []line // shortest first; at 0 is the line of no length
	byTop    map[lineKey]int
}

// A line is stored as one step up from a shorter one. A side keeps two to each
// ancestor: the shortest by birth alone, and the shortest of the others.
type line struct {
	lineKey
	below  int    // the shorter line
	kind   string // of the step
	length int
}

type lineKey struct {
	top     pos
	byBirth bool
}

func (s *side) start() pos { return s.lines[0].top }

// Ties returns the ties of two people by marriage, adoption and the like, closest
// first. No two have the same words.
func Ties(r *layout.Reader, a, b pos) []Tie {
	if a == b || !r.HasLinks() {
		return nil
	}
	t := &tieSearch{r: r, parents: map[pos][]layout.Link{}}
	sidesB := t.sides(b)
	for _, x := range t.sides(a) {
		for _, y := range sidesB {
			t.join(x, y)
		}
	}
	t.addStepsiblings(a, b)
	slices.SortStableFunc(t.ties, func(x, y Tie) int { return len(x.Steps) - len(y.Steps) })
	worded := map[[2]string]bool{}
	return slices.DeleteFunc(t.ties, func(tie Tie) bool {
		words := [2]string{tie.Term, tie.Converse}
		repeated := worded[words]
		worded[words] = true
		return repeated
	})
}

func (t *tieSearch) parentsOf(p pos) []layout.Link {
	t.r.Stop.Poll()
	parents, known := t.parents[p]
	if !known {
		parents = allParents(t.r, p)
		t.parents[p] = parents
	}
	return parents
}

func (t *tieSearch) isParent(parent, child pos) bool {
	return slices.ContainsFunc(t.parentsOf(child), func(l layout.Link) bool { return l.Other == parent })
}

func (t *tieSearch) sides(p pos) (sides []*side) {
	spouses := marriages(t.r, p)
	starts := append([]layout.Link{{Other: p}}, spouses[:min(len(spouses), maxSpouses)]...)
	for _, start := range starts {
		s := &side{person: p, marriage: start.Kind, byTop: map[lineKey]int{}}
		t.climb(s, start.Other, ancestorBudget/2/len(starts))
		sides = append(sides, s)
	}
	return sides
}

// climb finds the lines of a side, breadth first.
func (t *tieSearch) climb(s *side, start pos, budget int) {
	add := func(l line) {
		if _, known := s.byTop[l.lineKey]; !known {
			s.byTop[l.lineKey] = len(s.lines)
			s.lines = append(s.lines, l)
		}
	}
	add(line{lineKey: lineKey{start, true}})
	for i := 0; i < len(s.lines) && s.lines[i].length < maxGenerations && budget > 0; i++ {
		below := s.lines[i]
		for _, parent := range t.parentsOf(below.top) {
			budget--
			add(line{lineKey{parent.Other, below.byBirth && parent.Kind == parentStep}, i, parent.Kind, below.length + 1})
		}
	}
}

// join adds the closest tie through two sides.
func (t *tieSearch) join(x, y *side) {
	married := x.marriage != "" || y.marriage != ""
	var meetings [][2]line
	for _, up := range x.lines {
		for _, byBirth := range [...]bool{true, false} {
			i, meet := y.byTop[lineKey{up.top, byBirth}]
			if meet && (married || !up.byBirth || !byBirth) {
				meetings = append(meetings, [2]line{up, y.lines[i]})
			}
		}
	}
	notBirth := func(m [2]line) int {
		if m[0].byBirth && m[1].byBirth {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(meetings, func(m, n [2]line) int {
		return cmp.Or(m[0].length+m[1].length-n[0].length-n[1].length, notBirth(m)-notBirth(n))
	})
	for _, m := range meetings[:min(len(meetings), maxTries)] {
		if tie, ok := t.tieOf(x, y, x.steps(m[0]), y.steps(m[1])); ok {
			t.ties = append(t.ties, tie)
			return
		}
	}
}

// steps returns the steps of a line, from the bottom up.
func (s *side) steps(l line) []Step {
	steps := make([]Step, l.length)
	for ; l.length > 0; l = s.lines[l.below] {
		steps[l.length-1] = Step{s.lines[l.below].top, l.top, l.kind}
	}
	return steps
}
