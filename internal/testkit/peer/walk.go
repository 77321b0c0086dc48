// Package peer is what benchmarks measure the product against: the LCA found
// without an index, by a heap walk over arrays in memory, tuned as far as that
// method goes.
package peer

import "github.com/lcadb/lcadb/internal/testkit/gen"

// A Rank is a vertex's position in canonical order. Parents have higher ranks
// than their children.
type Rank int32

// None is the LCA of unrelated vertices.
const None Rank = -1

// The low bits of a mark say which of the two vertices have reached a node.
// The rest is the epoch of the query, so marks need no clearing.
const (
	fromA    = 1
	fromB    = 2
	fromBoth = fromA | fromB
)

// A node holds in 16 bytes all that a step needs, unless it is a merge.
type node struct {
	mark       uint32
	parent     Rank // the first, or None
	start, end uint32
}

// A Walker answers for one graph. It is not safe for concurrent use.
type Walker struct {
	nodes    []node
	others   []Rank // others[start:end] are a node's parents after the first
	sole     []Rank // a vertex's parent if it has just one, else None
	ranks    []Rank
	vertices []gen.Vertex
	heap     []Rank
	epoch    uint32
}

// New lays g out in canonical order.
func New(g *gen.Graph) *Walker {
	n := g.Len()
	w := &Walker{
		nodes: make([]node, n), sole: make([]Rank, n), ranks: make([]Rank, n),
		vertices: g.Canonical(), heap: make([]Rank, 0, n),
	}
	for r, v := range w.vertices {
		w.ranks[v] = Rank(r)
	}
	for r, v := range w.vertices {
		nd := node{parent: None, start: uint32(len(w.others))}
		for i, p := range g.Parents(v) {
			if i == 0 {
				nd.parent = w.ranks[p]
			} else {
				w.others = append(w.others, w.ranks[p])
			}
		}
		nd.end = uint32(len(w.others))
		w.nodes[r], w.sole[r] = nd, None
		if nd.start == nd.end {
			w.sole[r] = nd.parent
		}
	}
	return w
}

// Rank returns the rank of v.
func (w *Walker) Rank(v gen.Vertex) Rank { return w.ranks[v] }

// Vertex returns the vertex of rank r, or gen.None for None.
func (w *Walker) Vertex(r Rank) gen.Vertex {
	if r == None {
		return gen.None
	}
	return w.vertices[r]
}

// LCA returns the first common ancestor of a and b, or None. It allocates
// nothing.
func (w *Walker) LCA(a, b Rank) Rank {
	// Up to the first merge the heap would hold two ranks, which fit in registers.
	for a != b {
		a, b = min(a, b), max(a, b)
		up := w.sole[a]
		if up == None {
			return w.walk(a, b)
		}
		a = up
	}
	return a
}

// walk visits the ancestors of a and b, a < b, in canonical order. It stops at
// the first that both reach, or when either side has none left.
func (w *Walker) walk(a, b Rank) Rank {
	epoch, nodes := w.nextEpoch(), w.nodes
	nodes[a].mark, nodes[b].mark = epoch|fromA, epoch|fromB
	heap := w.heap[:2]
	heap[0], heap[1] = a, b
	// waiting counts the heap's entries by the sides that have reached them.
	waiting := [fromBoth + 1]int32{fromA: 1, fromB: 1}
	reach := func(r Rank, side uint32) (isNew bool) {
		mark := max(nodes[r].mark, epoch)
		nodes[r].mark = mark | side
		waiting[mark&fromBoth]--
		waiting[(mark|side)&fromBoth]++
		return mark == epoch
	}
	for {
		top := heap[0]
		nd := &nodes[top]
		side := nd.mark & fromBoth
		if side == fromBoth {
			return top
		}
		waiting[side]--
		// The first parent takes its child's place, saving a pop and a push.
		next := nd.parent
		if next == None || !reach(next, side) {
			next, heap = heap[len(heap)-1], heap[:len(heap)-1]
		}
		replaceTop(heap, next)
		for i := nd.start; i < nd.end; i++ {
			if p := w.others[i]; reach(p, side) {
				heap = push(heap, p)
			}
		}
		if waiting[side]|waiting[fromBoth] == 0 {
			return None
		}
	}
}

func (w *Walker) nextEpoch() uint32 {
	const step = fromBoth + 1
	w.epoch += step
	if w.epoch == 0 {
		for i := range w.nodes {
			w.nodes[i].mark = 0
		}
		w.epoch = step
	}
	return w.epoch
}

// replaceTop puts r in place of the least rank of a heap that is not empty.
func replaceTop(heap []Rank, r Rank) {
	i := 0
	for child := 1; child < len(heap); child = 2*i + 1 {
		least := heap[child]
		if child+1 < len(heap) {
			// Which child is less is a coin toss, so choose without a branch.
			right := heap[child+1]
			child += int(uint32(right-least) >> 31)
			least = min(least, right)
		}
		if r < least {
			break
		}
		heap[i], i = least, child
	}
	heap[i] = r
}

func push(heap []Rank, r Rank) []Rank {
	i := len(heap)
	heap = heap[:i+1]
	for ; i > 0 && heap[(i-1)/2] > r; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = r
	return heap
}
