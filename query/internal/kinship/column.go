package kinship

import "slices"

const (
	// scale multiplies all shares, so that whatever underflows on the way is far
	// too small to show in a result.
	scale = 0x1p900
	// negligible is a scaled kinship below which the result is surely 0.
	negligible = 0x1p-200
	// exactDepth is a sum of two depths up to which a wide loses no bit: each
	// generation on either side adds one.
	exactDepth = 90
	// errorPerNode bounds, with room to spare, how far two orders of summation
	// can drift apart for each individual, relatively.
	errorPerNode = 0x1p-98
)

// A Column finds the kinships of one individual, the pivot, with others. It
// keeps what it has found until the pivot changes, and belongs to one goroutine.
type Column struct {
	pedigree *Pedigree
	pivot    Node
	turn     uint64 // counts the pivots
	cells    []cell // by Node
	order    []Node
	stack    []Node
	referee  *Column // sums in canonical order
}

type cell struct {
	share, kinship wide   // of the pivot's genes; with the pivot
	shared, found  uint64 // the turns in which those were set
}

// Column returns a new Column of a settled pedigree.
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
		c.spread()
	}
	sum := c.gather(b)
	exact := uint64(p.individuals[a].depth)+uint64(p.individuals[b].depth) <= exactDepth
	if !exact && sum.hi > negligible && !sum.roundsSurely(float64(len(p.individuals))*errorPerNode) {
		sum = c.canonicalSum(a, b)
	}
	return min(sum.hi/scale, 1)
}

func (c *Column) canonicalSum(a, b Node) wide {
	p := c.pedigree
	if c.referee == nil {
		c.referee = p.Column()
	}
	if p.canonical(a, b) > 0 {
		a, b = b, a
	}
	r := c.referee
	if a != r.pivot {
		r.start(a)
		slices.SortFunc(r.order, func(x, y Node) int { return p.canonical(y, x) })
		r.spread()
	}
	return r.gather(b)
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
	c.turn++
	cells, turn, individuals := c.cells, c.turn, c.pedigree.individuals
	cells[Unknown] = cell{shared: turn, found: turn}
	order, stack := c.order[:0], c.stack[:0]
	stack = append(stack, pivot)
	for len(stack) > 0 {
		n := stack[len(stack)-1]
		switch parents := individuals[n].parents; {
		case cells[parents[0]].shared != turn:
			stack = append(stack, parents[0])
		case cells[parents[1]].shared != turn:
			stack = append(stack, parents[1])
		default:
			cells[n].share, cells[n].shared = wide{}, turn
			order, stack = append(order, n), stack[:len(stack)-1]
		}
	}
	c.order, c.stack = order, stack
}

// spread passes the pivot's genes up to its ancestors, half to each parent.
func (c *Column) spread() {
	cells, individuals := c.cells, c.pedigree.individuals
	cells[c.pivot].share = wide{hi: scale}
	for _, n := range slices.Backward(c.order) {
		half := cells[n].share.half()
		for _, parent := range individuals[n].parents {
			if parent != Unknown {
				cells[parent].share = cells[parent].share.plus(half)
			}
		}
	}
}

// gather returns the scaled kinship of the pivot with an individual. It reads
// the variance of their common ancestors only.
func (c *Column) gather(with Node) wide {
	c.grow()
	cells, turn, p := c.cells, c.turn, c.pedigree
	if cells[with].found == turn {
		return cells[with].kinship
	}
	stack := c.stack[:0]
	stack = append(stack, with)
	for len(stack) > 0 {
		n := stack[len(stack)-1]
		parents := p.individuals[n].parents
		switch a, b := &cells[parents[0]], &cells[parents[1]]; {
		case a.found != turn:
			stack = append(stack, parents[0])
		case b.found != turn:
			stack = append(stack, parents[1])
		default:
			sum, own := a.kinship.plus(b.kinship).half(), &cells[n]
			if own.shared == turn {
				sum = sum.plus(own.share.times(p.variance(parents)))
			}
			own.kinship, own.found = sum, turn
			stack = stack[:len(stack)-1]
		}
	}
	c.stack = stack
	return cells[with].kinship
}
