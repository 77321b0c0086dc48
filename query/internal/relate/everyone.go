package relate

import (
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A Relative is a person's closest relationship or tie to one other, the subject.
type Relative struct {
	Person pos
	Term   string // what the person is to the subject
	// Up counts the generations from the subject up to the common ancestors, and Down
	// those from there to the person. Marriages add to Steps alone.
	Up, Down, Steps int
	Blood, Half     bool
}

// Compare puts the closer relative first.
func (x Relative) Compare(y Relative) int {
	return cmp.Or(
		cmp.Compare(x.Steps, y.Steps),
		trueFirst(x.Blood, y.Blood),
		cmp.Compare(min(x.Up, x.Down), min(y.Up, y.Down)),
		trueFirst(!x.Half, !y.Half),
	)
}

func trueFirst(x, y bool) int {
	switch {
	case x == y:
		return 0
	case x:
		return -1
	}
	return 1
}

// BloodRelatives returns, for everyone else, the first relationship that [Find], or
// else [ThroughTwins], would give between them and the subject.
//
// It takes one pass up from the subject and one down. The shortest path up and then
// down to a person meets nobody twice, so it is a way, and the shortest ways to a
// child go on from the shortest to its parents. Of ways of one length the closest
// is the most lopsided, but which side is the shorter changes as a line grows. So
// each person keeps the ways that go up least, and those that go up most.
func BloodRelatives(r *layout.Reader, subject pos) []Relative {
	c := &census{r: r, people: make([]reach, r.Count())}
	c.passUp(r.Representative(subject))
	var relatives []Relative
	for p := range r.Live {
		if r.Representative(p) == p {
			c.passDown(p)
		}
	}
	throughTwins := everyoneThroughTwins(r, r.Representative(subject))
	for p := range r.Live {
		if p == subject {
			continue
		}
		w, related := c.people[r.Representative(p)].closest()
		if !related {
			w.degree, related = throughTwins[r.Representative(p)]
		}
		term := ""
		switch {
		case (!related || w.length == [2]int32{1, 1}) && AreTwins(r, subject, p):
			w.length = [2]int32{1, 1}
			term = TwinTerm
		case related:
			term = w.term(sexOf(r, p))
		default:
			continue
		}
		relatives = append(relatives, Relative{
			Person: p, Term: term, Blood: true, Half: w.heads == halfSiblings,
			Down: int(w.length[0]), Up: int(w.length[1]), Steps: int(w.total()),
		})
	}
	return relatives
}

func sexOf(r *layout.Reader, p pos) index.Sex {
	sex, _ := r.Traits(p)
	return sex
}

// A census holds how the subject reaches each representative.
type census struct {
	r      *layout.Reader
	people []reach // by position
}

// A reach holds the shortest ways from the subject to one person.
type reach struct {
	// ancestor is set for the subject and its ancestors.
	ancestor *ancestor
	// Of the shortest ways that are no line up, these go up least and most. They have
	// no couples if there is none.
	lowest, highest ways
}

type ancestor struct {
	up      int32 // the fewest generations above the subject
	parents []pos // ascending
	heads   []pos // its children on lines of that length
}

// A ways is the ways of one degree. A is the relative, and B the subject.
type ways struct {
	degree
	couples [][]pos // sorted; the lists are shared, and never changed
}

func (w ways) term(sex index.Sex) string {
	return BloodTerm(int(w.length[0]), int(w.length[1]), sex, w.heads == halfSiblings, max(len(w.couples), 1))
}

func (c *census) parentsOf(p pos) []pos {
	parents := slices.Sorted(bloodParents(c.r, p).All)
	return slices.Compact(parents)
}

// passUp finds the ancestors, breadth first.
func (c *census) passUp(subject pos) {
	c.people[subject].ancestor = &ancestor{}
	for queue := []pos{subject}; len(queue) > 0; queue = queue[1:] {
		child := c.people[queue[0]].ancestor
		child.parents = c.parentsOf(queue[0])
		for _, p := range child.parents {
			if c.people[p].ancestor == nil {
				c.people[p].ancestor = &ancestor{up: child.up + 1}
				queue = append(queue, p)
			}
			if parent := c.people[p].ancestor; parent.up == child.up+1 {
				parent.heads = append(parent.heads, queue[0])
			}
		}
	}
}

// passDown finds the shortest ways to p, once those to its parents are known.
func (c *census) passDown(p pos) {
	parents := c.parentsOf(p)
	shortest := c.people[p].distance()
	for _, parent := range parents {
		shortest = min(shortest, c.people[parent].distance()+1)
	}
	if shortest >= unrelated {
		return
	}
	own := &c.people[p]
	for _, parent := range parents {
		above := &c.people[parent]
		for _, w := range [...]ways{above.lowest, above.highest} {
			if w.couples != nil && w.total()+1 == shortest {
				w.length[0]++
				own.add(w)
			}
		}
		top := above.ancestor
		if top == nil || top.up+1 != shortest {
			continue
		}
		if top.up == 0 {
			own.add(ways{degree{length: [2]int32{1, 0}}, [][]pos{{parent}}})
		}
		for _, head := range top.heads {
			own.add(c.siblingWays(p, parents, head))
		}
	}
}

// siblingWays returns the way to p from its sibling, an ancestor of the subject.
func (c *census) siblingWays(p pos, parents []pos, sibling pos) ways {
	c.r.Stop.Poll()
	head := c.people[sibling].ancestor
	var shared []pos
	for _, parent := range parents {
		if _, found := slices.BinarySearch(head.parents, parent); found {
			shared = append(shared, parent)
		}
	}
	_, selfed := c.r.Traits(p)
	_, headSelfed := c.r.Traits(sibling)
	w := ways{degree{length: [2]int32{1, head.up + 1}, heads: fullOrHalf}, [][]pos{shared}}
	switch {
	case len(shared) > 1, selfed && headSelfed:
		w.heads = fullSiblings
	case (selfed || len(parents) > 1) && (headSelfed || len(head.parents) > 1):
		w.heads = halfSiblings
	}
	return w
}

// distance returns the length of the shortest way, or unrelated.
func (x *reach) distance() int32 {
	switch {
	case x.lowest.couples != nil:
		return x.lowest.total()
	case x.ancestor != nil:
		return x.ancestor.up
	}
	return unrelated
}

// add takes in more of the shortest ways.
func (x *reach) add(w ways) {
	if x.lowest.couples == nil {
		x.lowest, x.highest = w, w
		return
	}
	x.lowest = x.lowest.or(w, cmp.Compare(w.length[1], x.lowest.length[1]))
	x.highest = x.highest.or(w, cmp.Compare(x.highest.length[1], w.length[1]))
}

// or returns the better of two, which is other if order is negative. Where that is
// zero, full comes before half, and ways of one degree are joined.
func (w ways) or(other ways, order int) ways {
	switch order := cmp.Or(order, cmp.Compare(other.heads, w.heads)); {
	case order < 0:
		return other
	case order == 0 && &w.couples[0] != &other.couples[0]:
		joined := slices.Concat(w.couples, other.couples)
		slices.SortFunc(joined, slices.Compare)
		joined = slices.CompactFunc(joined, slices.Equal)
		if len(joined) > len(w.couples) {
			w.couples = joined
		}
	}
	return w
}

// closest returns the ways that come first, and reports whether there are any.
func (x *reach) closest() (w ways, related bool) {
	if x.ancestor != nil && x.ancestor.up == x.distance() {
		return ways{degree: degree{length: [2]int32{0, x.ancestor.up}}}, true
	}
	if compareWays(Way{degree: x.highest.degree}, Way{degree: x.lowest.degree}) < 0 {
		return x.highest, true
	}
	return x.lowest, x.lowest.couples != nil
}
