package search

import (
	"slices"

	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A pathTree holds the canonical paths up from one vertex. A breadth-first search
// that takes parents in canonical order reaches each vertex first by that path.
type pathTree struct {
	r      *layout.Reader
	minPos Pos
	number []uint32 // by position from minPos: the index in nodes plus one, or 0
	nodes  []pathNode
	next   int // the first node whose parents have not been taken
}

// A pathNode is a component that the search has reached.
type pathNode struct {
	rep    Pos
	below  uint32 // the index of the node that it was reached from
	entry  Pos    // the member at which the path enters, or noPos until it is traced
	length uint32 // the real edges below entry
}

// PathEdges visits the edges of the [Path] from each of tops down to bottom, and returns
// the lengths of those paths. What several of them share is traced once. Each of tops
// must be a representative, and an ancestor of bottom.
func PathEdges(r *layout.Reader, tops []Pos, bottom Pos, visit func(parent, child Pos)) []int {
	start := r.Representative(bottom)
	t := pathTree{r: r, minPos: slices.Min(tops), nodes: []pathNode{{rep: start, entry: bottom}}}
	t.number = make([]uint32, start-t.minPos+1)
	t.number[start-t.minPos] = 1
	lengths := make([]int, len(tops))
	for i, top := range tops {
		node := t.trace(t.reach(top), visit)
		lengths[i] = int(node.length)
		if node.entry != top {
			path := crossComponent(r, []Pos{node.entry}, func(p Pos) bool { return p == top })
			lengths[i] += visitUpward(path, visit)
		}
	}
	return lengths
}

// reach searches until it has reached a representative, and returns its node's index.
func (t *pathTree) reach(goal Pos) uint32 {
	var parents []Pos
	for ; t.number[goal-t.minPos] == 0; t.next++ {
		if t.next == len(t.nodes) {
			chunk.Failf("the index promises a path that the graph lacks")
		}
		parents = parents[:0]
		for parent := range ComponentParents(t.r, t.nodes[t.next].rep).All {
			if parent >= t.minPos && t.number[parent-t.minPos] == 0 {
				parents = append(parents, parent)
			}
		}
		if len(parents) > 1 {
			slices.SortFunc(parents, t.r.Compare)
		}
		for _, parent := range parents {
			t.nodes = append(t.nodes, pathNode{rep: parent, below: uint32(t.next), entry: noPos})
			t.number[parent-t.minPos] = uint32(len(t.nodes))
		}
	}
	return t.number[goal-t.minPos] - 1
}

// trace visits the edges up to a node that no earlier path has, and returns the node.
func (t *pathTree) trace(top uint32, visit func(parent, child Pos)) *pathNode {
	var untraced []uint32
	for i := top; t.nodes[i].entry == noPos; i = t.nodes[i].below {
		untraced = append(untraced, i)
	}
	for _, i := range slices.Backward(untraced) {
		t.r.Stop.Poll()
		node := &t.nodes[i]
		below := &t.nodes[node.below]
		path := []Pos{below.entry, node.rep}
		if t.isCycle(below.rep) || t.isCycle(node.rep) {
			path = crossComponent(t.r, path[:1], func(p Pos) bool { return t.r.Representative(p) == node.rep })
		}
		node.entry = path[len(path)-1]
		node.length = below.length + uint32(visitUpward(path, visit))
	}
	return &t.nodes[top]
}

func (t *pathTree) isCycle(p Pos) bool {
	if !t.r.Condense {
		return false
	}
	first, last := t.r.Component(p)
	return first < last
}

// visitUpward visits the edges of a path that runs from the bottom up, and counts them.
func visitUpward(path []Pos, visit func(parent, child Pos)) int {
	for i, parent := range path[1:] {
		visit(parent, path[i])
	}
	return len(path) - 1
}
