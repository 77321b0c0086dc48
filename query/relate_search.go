package query

import (
	"cmp"
	"math"
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// The search for relationships climbs two lines at once, always by the one
// whose tip comes first in canonical order. Neither can then pass a vertex of
// the other unseen, so lines that stop where their tips meet share nothing
// else, and each such pair is climbed in just one way.
//
// The distance between two tips is exactly what remains to climb. Ranked by
// it, the search meets no dead end and finds the ways in order of length.

// The budgets count work on the graph, not time or lookups in an index, so that
// every database of one graph gives the same answer.
const (
	stepBudget     = 1 << 18 // moves of a tip, beyond those of one longest climb
	distanceBudget = 1 << 24 // vertices and edges passed to find distances

	farApart = math.MaxInt32 / 2 // the distance of the unrelated
)

// A kin is the place of a person in a kinSearch: parents come after children.
type kin int32

// A blood says whether two lines begin with full siblings.
type blood uint8

const (
	fullBlood blood = iota // also a direct line
	unknownBlood
	halfBlood
)

// A degree is what the ways of one relationship have in common.
type degree struct {
	length [2]int32 // of the line to A, and of that to B
	blood  blood
}

// compare puts the closer first.
func (d degree) compare(e degree) int {
	x, y := d.length, e.length
	return cmp.Or(cmp.Compare(x[0]+x[1], y[0]+y[1]), cmp.Compare(min(x[0], x[1]), min(y[0], y[1])),
		cmp.Compare(d.blood, e.blood), cmp.Compare(x[0], y[0]))
}

// A way is a pair of lines that have met.
type way struct {
	degree
	ancestors []kin
	last      int32 // the ascent that ends it
}

// An ascent is a pair of lines, held as one move from a shorter pair.
type ascent struct {
	from       int32
	tip, below [2]kin // the last two of each line
	length     [2]int32
}

type kinSearch struct {
	r *layout.Reader
	// people holds, in canonical order, the ancestors that are junctions or
	// descend from one. No other can be on a line.
	people    []pos
	place     map[pos]kin
	parents   [][]kin // ascending
	size      int     // of people and parents together
	distances map[kin][]int32
	ascents   []ascent
	found     []way
}

// newKinSearch returns nil if a and b are unrelated.
func newKinSearch(r *layout.Reader, a, b pos) *kinSearch {
	junctions := allJunctions(r, a, b)
	if len(junctions) == 0 {
		return nil
	}
	s := &kinSearch{r: r, people: peopleBetween(r, junctions, a, b), distances: map[kin][]int32{}}
	s.place = make(map[pos]kin, len(s.people))
	for k, p := range s.people {
		s.place[p] = kin(k)
	}
	for _, p := range s.people {
		var parents []kin
		for parent := range outerParents(r, p).All {
			if k, ok := s.place[parent]; ok {
				parents = append(parents, k)
			}
		}
		slices.Sort(parents)
		s.parents, s.size = append(s.parents, slices.Compact(parents)), s.size+1+len(parents)
	}
	s.ascents = []ascent{{tip: [2]kin{s.place[a], s.place[b]}}}
	return s
}

// peopleBetween returns, in canonical order, the vertices on the paths from the
// junctions down to a and b.
func peopleBetween(r *layout.Reader, junctions []pos, a, b pos) []pos {
	top := slices.Min(junctions)
	between := map[pos]bool{a: false, b: false} // holds every ancestor seen
	all := slices.Compact([]pos{a, b})
	for i := 0; i < len(all); i++ {
		for parent := range outerParents(r, all[i]).All {
			if _, seen := between[parent]; !seen && parent >= top {
				between[parent], all = false, append(all, parent)
			}
		}
	}
	for _, p := range junctions {
		between[p] = true
	}
	r.Sort(all)
	for _, p := range slices.Backward(all) {
		for parent := range outerParents(r, p).All {
			between[p] = between[p] || between[parent]
		}
	}
	return slices.DeleteFunc(all, func(p pos) bool { return !between[p] })
}

// run finds ways, shortest first, until there are no more or a budget is spent.
// It returns the least length at which some may be missing, or farApart.
func (s *kinSearch) run() (unfinished int32) {
	start := s.ascents[0].tip
	least := s.distancesFrom(start[0])[start[1]]
	steps := stepBudget + 2*s.size
	// Each stack holds the ascents that can end in ways of one length.
	stacks := [][]int32{{0}}
	for extra := 0; extra < len(stacks); extra++ {
		length := least + int32(extra)
		for len(stacks[extra]) > 0 {
			if steps < 0 || len(s.distances) > max(distanceBudget/s.size, 2) {
				return length
			}
			end := len(stacks[extra]) - 1
			at := stacks[extra][end]
			stacks[extra] = stacks[extra][:end]
			steps -= s.advance(at, length, func(next, length int32) {
				for int(length-least) >= len(stacks) {
					stacks = append(stacks, nil)
				}
				stacks[length-least] = append(stacks[length-least], next)
			})
		}
	}
	return farApart
}

// advance records an ascent whose tips have met, or queues each next move with
// the least length it can end in. It returns the work done.
func (s *kinSearch) advance(at, length int32, queue func(next, length int32)) int {
	now := s.ascents[at]
	if now.tip[0] == now.tip[1] {
		// A couple counts once: the lines that end at its first member.
		w := s.wayOf(at)
		if w.ancestors[0] == now.tip[0] {
			s.found = append(s.found, w)
		}
		return len(s.parents[now.below[0]])
	}
	side := 0
	if now.tip[1] < now.tip[0] {
		side = 1
	}
	parents := s.parents[now.tip[side]]
	if len(parents) == 1 { // the only move is the best one
		queue(s.move(at, side, parents[0]), length)
		return 1
	}
	distances := s.distancesFrom(now.tip[1-side])
	for _, parent := range slices.Backward(parents) {
		if rest := distances[parent]; rest < farApart {
			queue(s.move(at, side, parent), now.length[0]+now.length[1]+1+rest)
		}
	}
	return len(parents)
}

// move returns the ascent that takes one line of another up to a parent.
func (s *kinSearch) move(from int32, side int, parent kin) int32 {
	next := s.ascents[from]
	next.from, next.below[side], next.tip[side] = from, next.tip[side], parent
	next.length[side]++
	s.ascents = append(s.ascents, next)
	return int32(len(s.ascents) - 1)
}

// follow records the way along two paths up to a junction.
func (s *kinSearch) follow(upA, upB []pos) {
	var at int32
	for side, path := range [...][]pos{upA, upB} {
		for _, p := range path[1:] {
			at = s.move(at, side, s.place[p])
		}
	}
	s.found = append(s.found, s.wayOf(at))
}

// distancesFrom returns the fewest edges up from k and then down to each person.
func (s *kinSearch) distancesFrom(k kin) []int32 {
	if d, ok := s.distances[k]; ok {
		return d
	}
	d := slices.Repeat([]int32{farApart}, len(s.people))
	d[k] = 0
	for child := int(k); child < len(d); child++ {
		for _, parent := range s.parents[child] {
			d[parent] = min(d[parent], d[child]+1)
		}
	}
	for child, parents := range slices.Backward(s.parents) {
		for _, parent := range parents {
			d[child] = min(d[child], d[parent]+1)
		}
	}
	s.distances[k] = d
	return d
}

// wayOf describes an ascent whose tips have met. Its ancestors are all the
// parents that the heads of its lines share.
func (s *kinSearch) wayOf(last int32) way {
	end := s.ascents[last]
	w := way{degree: degree{length: end.length}, last: last}
	if min(end.length[0], end.length[1]) == 0 {
		w.ancestors = []kin{end.tip[0]}
		return w
	}
	x, y := end.below[0], end.below[1]
	for _, parent := range s.parents[x] {
		if _, shared := slices.BinarySearch(s.parents[y], parent); shared {
			w.ancestors = append(w.ancestors, parent)
		}
	}
	switch {
	case len(w.ancestors) > 1, s.isSelfed(x) && s.isSelfed(y):
	case s.hasBothParents(x) && s.hasBothParents(y):
		w.blood = halfBlood
	default:
		w.blood = unknownBlood
	}
	return w
}

func (s *kinSearch) isSelfed(k kin) bool {
	_, selfed := s.r.Traits(s.people[k])
	return selfed
}

func (s *kinSearch) hasBothParents(k kin) bool {
	return s.isSelfed(k) || outerParents(s.r, s.people[k]).Len() > 1
}

// lines returns the two lines of a way, from below its ancestors downward.
func (s *kinSearch) lines(w way) (lines [2][]kin) {
	for at := w.last; at != 0; at = s.ascents[at].from {
		now, before := s.ascents[at], s.ascents[s.ascents[at].from]
		for side := range lines {
			if now.tip[side] != before.tip[side] {
				lines[side] = append(lines[side], before.tip[side])
			}
		}
	}
	return lines
}
