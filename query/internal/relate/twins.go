package relate

import (
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// twinsOf returns a person, and then those who are linked as identical twins, directly
// or through others of the same birth.
func twinsOf(r *layout.Reader, p pos) []pos {
	twins := []pos{p}
	seen := map[pos]bool{p: true}
	for i := 0; i < len(twins); i++ {
		r.Stop.Poll()
		for _, l := range append(r.LinksFrom(twins[i]), r.LinksTo(twins[i])...) {
			if l.Kind == index.LinkIdenticalTwin && !seen[l.Other] {
				seen[l.Other] = true
				twins = append(twins, l.Other)
			}
		}
	}
	return twins
}

// AreTwins reports whether two people are identical twins.
func AreTwins(r *layout.Reader, a, b pos) bool {
	return a != b && r.HasLinks() && slices.Contains(twinsOf(r, a), b)
}

// ThroughTwins returns the shortest lines down to a and b from two identical twins, who
// are siblings even if no parent is recorded. It is for representatives that have no
// common ancestor by birth.
func ThroughTwins(r *layout.Reader, a, b pos) (d Descent, found bool) {
	upA, upB := climbByBirth(r, a), climbByBirth(r, b)
	var heads [2]pos
	least := unrelated
	for _, x := range upA.order {
		for _, y := range twinsOf(r, x)[1:] {
			if above, ok := upB.steps[y]; ok && upA.steps[x].count+above.count < least {
				least = upA.steps[x].count + above.count
				heads = [2]pos{x, y}
			}
		}
	}
	if least == unrelated {
		return Descent{}, false
	}
	return Descent{Lines: [2][]pos{upA.lineFrom(heads[0]), upB.lineFrom(heads[1])}}, true
}

// everyoneThroughTwins returns, by representative, the lengths of the lines that
// [ThroughTwins] would give with the subject as b.
func everyoneThroughTwins(r *layout.Reader, subject pos) map[pos]degree {
	if !r.HasLinks() {
		return nil
	}
	closest := map[pos]degree{}
	offer := func(p pos, d degree) {
		old, known := closest[p]
		if !known || cmp.Or(cmp.Compare(d.total(), old.total()), cmp.Compare(d.length[0], old.length[0])) < 0 {
			closest[p] = d
		}
	}
	up := climbByBirth(r, subject)
	for _, head := range up.order {
		for _, twin := range twinsOf(r, head)[1:] {
			offer(twin, degree{length: [2]int32{1, int32(up.steps[head].count) + 1}})
		}
	}
	if len(closest) == 0 {
		return nil
	}
	for p := range r.Live {
		if r.Representative(p) != p {
			continue
		}
		for parent := range bloodParents(r, p).All {
			if d, reached := closest[parent]; reached {
				d.length[0]++
				offer(p, d)
			}
		}
	}
	return closest
}

// A climb holds the ancestors of a person by birth, nearest first.
type climb struct {
	order []pos
	steps map[pos]climbStep
}

type climbStep struct {
	count int // of generations
	below pos // the child on a shortest line
}

// climbByBirth takes parents in canonical order, so the result depends on the graph alone.
func climbByBirth(r *layout.Reader, start pos) climb {
	c := climb{order: []pos{start}, steps: map[pos]climbStep{start: {below: layout.NoPos}}}
	for i := 0; i < len(c.order); i++ {
		child := c.order[i]
		for _, parent := range slices.SortedFunc(bloodParents(r, child).All, r.Compare) {
			if _, seen := c.steps[parent]; !seen {
				c.steps[parent] = climbStep{c.steps[child].count + 1, child}
				c.order = append(c.order, parent)
			}
		}
	}
	return c
}

func (c climb) lineFrom(head pos) (line []pos) {
	for p := head; p != layout.NoPos; p = c.steps[p].below {
		line = append(line, p)
	}
	return line
}
