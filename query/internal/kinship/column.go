package kinship

import "slices"

const (
	// scale multiplies all shares, so that whatever underflows on the way is far
	// too small to show in a result.
	scale = 0x1p900
	// negligible is a scaled kinship below which the result is surely 0.
	negligible = 0x1p-200
	// exactDepth is a sum of two depths up to which a doubleDouble loses no bit:
	// each generation on either side adds one.
	exactDepth = 90
	// errorPerNode bounds, with room to spare, how far two orders of summation
	// can drift apart for each individual, relatively.
	errorPerNode = 0x1p-98
)

// A Column finds the kinships of one individual, the pivot, with others. It
// keeps what it has found until the pivot changes, and belongs to one goroutine.
type Column struct {
	pedigree  *Pedigree
	pivot     Node
	epoch     uint64 // counts the pivots, so that a change of pivot need not clear the cells
	cells     []cell // by Node
	order     []Node
	stack     []Node
	canonical *Column // a second column, for sums in canonical order
}

// A cell holds what is known of one individual. A value holds only if it was set
// in the present epoch.
type cell struct {
	share        doubleDouble // of the pivot's genes that come from it
	kinship      doubleDouble // with the pivot
	shareEpoch   uint64
	kinshipEpoch uint64
}

// Column returns a new Column of a solved pedigree.
func (p *Pedigree) Column() *Column { return &Column{pedigree: p} }

// Kinship returns the kinship of a and b. It visits each ancestor of either
// once, and none that a run of calls with the same a has visited.
//
// The result is by definition that of summing in canonical order, from the
// first of the two. Any order gives the same float64 unless the sum lies almost
// midway between two, so only then is the canonical order followed.
func (c *Column) Kinship(a, b Node) float64 {
	p := c.pedigree
	if a == b {
		return float64((1 + p.inbreedingOf(a)) / 2)
	}
	if a != c.pivot {
		c.start(a)
		c.passUp()
	}
	sum := c.passDown(b)
	exact := uint64(p.individuals[a].depth)+uint64(p.individuals[b].depth) <= exactDepth
	if !exact && sum.hi > negligible && !sum.roundsSurely(float64(len(p.individuals))*errorPerNode) {
		sum = c.canonicalSum(a, b)
	}
	return min(sum.hi/scale, 1)
}

// canonicalSum returns the scaled kinship of a and b, summed in canonical order.
func (c *Column) canonicalSum(a, b Node) doubleDouble {
	p := c.pedigree
	if c.canonical == nil {
		c.canonical = p.Column()
	}
	if p.canonical(a, b) > 0 {
		a, b = b, a
	}
	r := c.canonical
	if a != r.pivot {
		r.start(a)
		slices.SortFunc(r.order, func(x, y Node) int { return p.canonical(y, x) })
		r.passUp()
	}
	return r.passDown(b)
}

// grow gives a cell to each individual.
func (c *Column) grow() {
	if more := len(c.pedigree.individuals) - len(c.cells); more > 0 {
		c.cells = append(c.cells, make([]cell, more)...)
	}
}

// start lists the ancestors of a new pivot in c.order, parents first.
func (c *Column) start(pivot Node) {
	c.grow()
	c.pivot = pivot
	c.epoch++
	cells := c.cells
	epoch := c.epoch
	individuals := c.pedigree.individuals
	cells[Unknown] = cell{shareEpoch: epoch, kinshipEpoch: epoch}
	order, stack := c.order[:0], c.stack[:0]
	stack = append(stack, pivot)
	for len(stack) > 0 {
		n := stack[len(stack)-1]
		parents := individuals[n].parents
		switch {
		case cells[parents[0]].shareEpoch != epoch:
			stack = append(stack, parents[0])
		case cells[parents[1]].shareEpoch != epoch:
			stack = append(stack, parents[1])
		default:
			cells[n].share = doubleDouble{}
			cells[n].shareEpoch = epoch
			order = append(order, n)
			stack = stack[:len(stack)-1]
		}
	}
	c.order, c.stack = order, stack
}

// passUp passes the pivot's genes up to its ancestors, half to each parent.
func (c *Column) passUp() {
	cells := c.cells
	individuals := c.pedigree.individuals
	cells[c.pivot].share = doubleDouble{hi: scale}
	for _, n := range slices.Backward(c.order) {
		half := cells[n].share.half()
		for _, parent := range individuals[n].parents {
			if parent != Unknown {
				cells[parent].share = cells[parent].share.plus(half)
			}
		}
	}
}

// passDown returns the scaled kinship of the pivot with an individual. It reads
// the variance of their common ancestors only.
func (c *Column) passDown(with Node) doubleDouble {
	c.grow()
	cells := c.cells
	epoch := c.epoch
	p := c.pedigree
	if cells[with].kinshipEpoch == epoch {
		return cells[with].kinship
	}
	stack := c.stack[:0]
	stack = append(stack, with)
	for len(stack) > 0 {
		n := stack[len(stack)-1]
		parents := p.individuals[n].parents
		a, b := &cells[parents[0]], &cells[parents[1]]
		switch {
		case a.kinshipEpoch != epoch:
			stack = append(stack, parents[0])
		case b.kinshipEpoch != epoch:
			stack = append(stack, parents[1])
		default:
			sum := a.kinship.plus(b.kinship).half()
			own := &cells[n]
			if own.shareEpoch == epoch {
				sum = sum.plus(own.share.times(p.variance(parents)))
			}
			own.kinship = sum
			own.kinshipEpoch = epoch
			stack = stack[:len(stack)-1]
		}
	}
	c.stack = stack
	return cells[with].kinship
}
