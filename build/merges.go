package build

import "github.com/lcadb/lcadb/internal/store/layout"

// A mergeFinder tells the merges from the vertices whose further parents add no
// ancestor. It takes the vertices in order of position.
//
// A vertex's *line* is its highest parent, that one's highest parent, and so on. If all
// its parents lie on its line, their edges are shortcuts, and the highest stands for all:
//
//	a
//	| \
//	b  |     the line of c is b, a, so c is no merge
//	| /
//	c
//
// That misses a shortcut whose longer path leaves the line, which costs only rows. In
// return it needs no closure, and what it says of a vertex never changes.
type mergeFinder struct {
	highest []pos // each vertex's highest parent, or NoPos
	// jumps is filled only as far as a search has needed it, so a forest has none.
	jumps []jump
}

// A jump leads some way up a line. Their lengths are skew-binary (Myers, 1983), so
// a search takes O(log n) steps.
type jump struct {
	to     pos
	height uint32 // of the vertex that it leads from: the length of its line
}

// add takes the DAG parents of the next vertex, and reports whether it is a merge.
func (f *mergeFinder) add(parents layout.PosList) bool {
	if parents.Len() == 0 {
		f.highest = append(f.highest, layout.NoPos)
		return false
	}
	highest := parents.At(0)
	for i := 1; i < parents.Len(); i++ {
		highest = max(highest, parents.At(i))
	}
	f.highest = append(f.highest, highest)
	for i := range parents.Len() {
		if parent := parents.At(i); parent != highest && !f.isOnLine(parent, highest) {
			return true
		}
	}
	return false
}

// isOnLine reports whether a position lies on the line of a higher one.
func (f *mergeFinder) isOnLine(goal, from pos) bool {
	f.fillJumps(from)
	p := from
	for p > goal && f.highest[p] != layout.NoPos {
		if far := f.jumps[p].to; far >= goal {
			p = far
		} else {
			p = f.highest[p]
		}
	}
	return p == goal
}

func (f *mergeFinder) fillJumps(last pos) {
	for p := pos(len(f.jumps)); p <= last; p++ {
		parent := f.highest[p]
		if parent == layout.NoPos {
			f.jumps = append(f.jumps, jump{to: p})
			continue
		}
		first := f.jumps[parent]
		second := f.jumps[first.to]
		next := jump{to: parent, height: first.height + 1}
		if first.height-second.height == second.height-f.jumps[second.to].height {
			next.to = second.to // two jumps of one length, and the step to them
		}
		f.jumps = append(f.jumps, next)
	}
}

// hasFewMerges reports whether the graph of a new file, which must have no cycles, has
// at most limit merges. It stops as soon as it knows.
func (p *plan) hasFewMerges(limit int) bool {
	if p.merges() <= limit {
		return true
	}
	var f mergeFinder
	var parents layout.PosList
	merges := 0
	for _, n := range p.order {
		parents = p.recordParents(parents, n)
		if f.add(parents) {
			merges++
		}
		if merges > limit {
			return false
		}
	}
	return true
}
