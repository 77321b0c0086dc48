package picture

// The layout follows Sugiyama, Tagawa and Toda (1981): put the nodes in layers,
// order each layer for few crossings, and then place them.

import (
	"cmp"
	"slices"
)

// sweeps is how often the layers are reordered, down and up in turn.
const sweeps = 16

// A node is a box, or a point where a long edge crosses a layer.
type node struct {
	w, h     int // zero for a point
	x, y     int // of the centre
	layer    int
	order    int // in the layer
	up, down []*node

	upOrders, downOrders []int // of up and down, while swapNeighbours runs
}

// A route is an edge, and the nodes it passes from the top down.
type route struct {
	from, to *node
	nodes    []*node
	dashed   bool
	arrow    bool
	couple   bool
}

// A layer is a row of nodes, from left to right.
type layer []*node

// arrange puts the boxes in layers, leads the routes through them and orders
// each layer.
func arrange(boxes []*node, routes []*route) []layer {
	sorted := sortTopologically(boxes, routes)
	assignLayers(sorted)
	for _, n := range boxes {
		n.up, n.down = nil, nil
	}
	for _, r := range routes {
		r.subdivide()
	}
	layers := fillLayers(sorted)
	reduceCrossings(layers)
	return layers
}

func join(above, below *node) {
	above.down = append(above.down, below)
	below.up = append(below.up, above)
}

// postorder visits what lies below the starts, depth first, and each node after
// those below it.
func postorder(starts []*node, visit func(*node)) {
	next := map[*node]int{} // for each node seen, its next edge
	for _, start := range starts {
		if _, seen := next[start]; seen {
			continue
		}
		next[start] = 0
		for stack := []*node{start}; len(stack) > 0; {
			n := stack[len(stack)-1]
			if next[n] == len(n.down) {
				visit(n)
				stack = stack[:len(stack)-1]
				continue
			}
			child := n.down[next[n]]
			next[n]++
			if _, seen := next[child]; !seen {
				next[child] = 0
				stack = append(stack, child)
			}
		}
	}
}

// sortTopologically joins the boxes and returns them in topological order. A route that
// closes a cycle is joined the other way round.
func sortTopologically(boxes []*node, routes []*route) (sorted []*node) {
	for _, r := range routes {
		join(r.from, r.to)
	}
	starts := slices.Clone(boxes)
	slices.Reverse(starts) // so that unrelated boxes keep their order
	postorder(starts, func(n *node) { sorted = append(sorted, n) })
	slices.Reverse(sorted)
	for i, n := range sorted {
		n.order = i
		n.up, n.down = nil, nil
	}
	for _, r := range routes {
		if r.from.order < r.to.order {
			join(r.from, r.to)
		} else {
			join(r.to, r.from)
		}
	}
	return sorted
}

// assignLayers puts each node just below its parents, and then lets it sink
// towards its children if that lengthens no more edges than it shortens.
func assignLayers(sorted []*node) {
	for _, n := range sorted {
		for _, parent := range n.up {
			n.layer = max(n.layer, parent.layer+1)
		}
	}
	for _, n := range slices.Backward(sorted) {
		if len(n.down) >= max(len(n.up), 1) {
			highest := slices.MinFunc(n.down, func(a, b *node) int { return a.layer - b.layer })
			n.layer = highest.layer - 1
		}
	}
}

// subdivide gives the route a node in every layer that it crosses.
func (r *route) subdivide() {
	top, bottom := r.from, r.to
	if top.layer > bottom.layer {
		top, bottom = bottom, top
	}
	r.nodes = []*node{top}
	for i := top.layer + 1; i < bottom.layer; i++ {
		r.nodes = append(r.nodes, &node{layer: i})
	}
	r.nodes = append(r.nodes, bottom)
	for i, n := range r.nodes[1:] {
		join(r.nodes[i], n)
	}
}

// fillLayers fills the layers depth first, which draws a tree without crossings.
func fillLayers(sorted []*node) (layers []layer) {
	postorder(sorted, func(n *node) {
		for len(layers) <= n.layer {
			layers = append(layers, nil)
		}
		n.order = len(layers[n.layer])
		layers[n.layer] = append(layers[n.layer], n)
	})
	return layers
}

// reduceCrossings sorts the layers by where their neighbours are, and keeps the
// arrangement with the fewest crossings.
func reduceCrossings(layers []layer) {
	best := cloneLayers(layers)
	fewest := crossings(layers)
	for sweep := 0; sweep < sweeps && fewest > 0; sweep++ {
		for i := range layers {
			if sweep%2 == 0 {
				layers[i].sortBy(func(n *node) []*node { return n.up })
			} else {
				layers[len(layers)-1-i].sortBy(func(n *node) []*node { return n.down })
			}
		}
		for _, l := range layers {
			l.swapNeighbours(sweep%4 >= 2)
		}
		if count := crossings(layers); count < fewest {
			best = cloneLayers(layers)
			fewest = count
		}
	}
	copy(layers, best)
	for _, l := range layers {
		l.number()
	}
}

func cloneLayers(layers []layer) []layer {
	clone := make([]layer, len(layers))
	for i, l := range layers {
		clone[i] = slices.Clone(l)
	}
	return clone
}

func (l layer) number() {
	for i, n := range l {
		n.order = i
	}
}

// sortBy orders the nodes by the mean order of their neighbours. A node
// without any stays where it is.
func (l layer) sortBy(neighbours func(*node) []*node) {
	mean := map[*node]float64{}
	var moving []*node
	for _, n := range l {
		if others := neighbours(n); len(others) > 0 {
			for _, other := range others {
				mean[n] += float64(other.order)
			}
			mean[n] /= float64(len(others))
			moving = append(moving, n)
		}
	}
	slices.SortStableFunc(moving, func(a, b *node) int { return cmp.Compare(mean[a], mean[b]) })
	for i, n := range l {
		if len(neighbours(n)) > 0 {
			l[i] = moving[0]
			moving = moving[1:]
		}
	}
	l.number()
}

// swapNeighbours exchanges adjacent nodes where that saves crossings. Swapping
// ties as well leads out of an arrangement that no single swap improves.
func (l layer) swapNeighbours(ties bool) {
	for _, n := range l {
		n.upOrders = sortedOrders(n.upOrders, n.up)
		n.downOrders = sortedOrders(n.downOrders, n.down)
	}
	for i := 1; i < len(l); i++ {
		a, b := l[i-1], l[i]
		if gain := swapGain(a.upOrders, b.upOrders) + swapGain(a.downOrders, b.downOrders); gain > 0 || ties && gain == 0 {
			l[i-1], l[i] = b, a
		}
	}
	l.number()
}

// sortedOrders returns the orders of some nodes, rising, in the storage of dst.
func sortedOrders(dst []int, nodes []*node) []int {
	dst = dst[:0]
	for _, n := range nodes {
		dst = append(dst, n.order)
	}
	slices.Sort(dst)
	return dst
}

// swapGain returns the crossings saved by exchanging two nodes whose neighbours have
// these orders. It goes through the shorter list.
func swapGain(left, right []int) (gain int64) {
	if len(left) > len(right) {
		return -swapGain(right, left)
	}
	for _, order := range left {
		before, _ := slices.BinarySearch(right, order)
		notAfter, _ := slices.BinarySearch(right, order+1)
		gain += int64(before - (len(right) - notAfter))
	}
	return gain
}

// crossings counts the pairs of edges that cross, with a Fenwick tree of the
// lower ends seen so far, numbered from the right.
func crossings(layers []layer) (count int64) {
	for i := 1; i < len(layers); i++ {
		size := len(layers[i])
		tree := make([]int64, size+1)
		for _, n := range layers[i-1] {
			for _, child := range n.down {
				for j := size - child.order - 1; j > 0; j &= j - 1 {
					count += tree[j]
				}
			}
			for _, child := range n.down {
				for j := size - child.order; j <= size; j += j & -j {
					tree[j]++
				}
			}
		}
	}
	return count
}
