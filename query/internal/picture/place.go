package picture

import "math"

// Lengths are whole pixels, so that a picture is the same on every machine.
const (
	margin      = 12
	nodeGap     = 28
	minNodeGap  = 14
	layerGap    = 34 // at least; slanting edges get more
	maxLayerGap = 110
	passes      = 40
	// subpixels is how many steps a pixel has while nodes are being moved.
	subpixels = 16
)

// place gives each node its centre, and returns the size of the whole.
func place(layers []layer) (w, h int) {
	for pass := range passes {
		for i := range layers {
			if pass%2 == 1 {
				i = len(layers) - 1 - i
			}
			layers[i].relax()
		}
	}
	for range 3 { // one line may make room for another
		straighten(layers)
	}
	left := math.MaxInt
	for _, l := range layers {
		for _, n := range l {
			n.x = int(math.Floor(float64(n.x) / subpixels))
			left = min(left, n.x-n.w/2)
		}
	}
	h = margin
	for i, l := range layers {
		if i > 0 {
			h += l.gapAbove()
		}
		height := l.height()
		for _, n := range l {
			n.y = h + height/2
		}
		h += height
	}
	for _, l := range layers {
		for _, n := range l {
			n.x += margin - left
			w = max(w, n.x+n.w/2+margin)
		}
	}
	return w, h + margin
}

func (l layer) height() (h int) {
	for _, n := range l {
		h = max(h, n.h)
	}
	return h
}

func (l layer) gapAbove() int {
	slant := 0
	for _, n := range l {
		for _, parent := range n.up {
			slant = max(slant, n.x-parent.x, parent.x-n.x)
		}
	}
	return min(layerGap+slant/10, maxLayerGap)
}

// A block is a run of nodes that press on each other and move as one.
type block struct {
	// Each node asks for a place of the layer's left end. sum/weight is the
	// weighted mean of those places.
	sum, weight int64
	end         int // the index after its last node
}

func (b block) x() int { return int(b.sum / b.weight) }

// relax moves the nodes as near to their neighbours as their order and widths
// allow, in least squares, by pooling adjacent violators.
func (l layer) relax() {
	offsets := make([]int, len(l))
	var blocks []block
	for i, n := range l {
		if i > 0 {
			offsets[i] = offsets[i-1] + separation(l[i-1], n, nodeGap)
		}
		b := n.pull(offsets[i])
		for len(blocks) > 0 && blocks[len(blocks)-1].x() > b.x() {
			left := blocks[len(blocks)-1]
			blocks = blocks[:len(blocks)-1]
			b.sum += left.sum
			b.weight += left.weight
		}
		b.end = i + 1
		blocks = append(blocks, b)
	}
	i := 0
	for _, b := range blocks {
		for ; i < b.end; i++ {
			l[i].x = b.x() + offsets[i]
		}
	}
}

// pull returns the block of a node alone. An edge that neither forks nor
// merges pulls much harder, which keeps a line of descent straight.
func (n *node) pull(offset int) block {
	const straight = 24
	b := block{sum: int64(n.x - offset), weight: 1}
	add := func(other, above, below *node) {
		weight := int64(4)
		if above.next() == below {
			weight *= straight
		}
		b.sum += weight * int64(other.x-offset)
		b.weight += weight
	}
	for _, parent := range n.up {
		add(parent, parent, n)
	}
	for _, child := range n.down {
		add(child, n, child)
	}
	return b
}

// separation returns how far the centres of two nodes lie from each other at a gap.
func separation(a, b *node, gap int) int { return subpixels * ((a.w+b.w)/2 + gap) }

// next returns the node below, if the edge to it neither forks nor merges.
func (n *node) next() *node {
	if len(n.down) == 1 && len(n.down[0].up) == 1 {
		return n.down[0]
	}
	return nil
}

// straighten makes each line of descent upright for as far as the nodes beside
// it leave room, since least squares leave it slightly bent at every layer.
func straighten(layers []layer) {
	for _, l := range layers {
		for _, n := range l {
			if len(n.up) == 1 && n.up[0].next() == n {
				continue
			}
			for n != nil {
				n = align(layers, n)
			}
		}
	}
}

// align puts as many nodes as it can, from first down, one above the other. It
// returns the first that did not fit, or nil.
func align(layers []layer, first *node) (rest *node) {
	lo, hi := math.MinInt, math.MaxInt
	var sum, count int64
	for rest = first; rest != nil; rest = rest.next() {
		from, to := layers[rest.layer].room(rest)
		if count > 0 && max(lo, from) > min(hi, to) {
			break
		}
		lo, hi = max(lo, from), min(hi, to)
		sum += int64(rest.x)
		count++
	}
	for n := first; n != rest; n = n.next() {
		n.x = min(max(int(sum/count), lo), hi)
	}
	return rest
}

// room returns how far a node may move, if it gives up some of its gaps.
func (l layer) room(n *node) (from, to int) {
	from, to = math.MinInt, math.MaxInt
	if n.order > 0 {
		from = l[n.order-1].x + separation(l[n.order-1], n, minNodeGap)
	}
	if n.order < len(l)-1 {
		to = l[n.order+1].x - separation(n, l[n.order+1], minNodeGap)
	}
	return from, to
}
