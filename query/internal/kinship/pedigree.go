// Package kinship works out coefficients of kinship and inbreeding on arrays,
// in memory that is linear in the pedigree.
//
// The kinship of a and b is the sum, over their common ancestors, of the share
// of a's genes that come from it, the share of b's, and the variance that it
// adds to its parents' (Henderson, 1976). One pass up from a and one down to b
// give that sum (Colleau, 2002), and all the mates of one parent share the
// passes (Sargolzaei, Iwaisaki and Colleau, 2005).
package kinship

import (
	"cmp"
	"slices"
)

// A Node is an individual. Parents have lower numbers than their children.
type Node uint32

// Unknown stands for a missing parent: each time, another unrelated founder.
const Unknown Node = 0

// A Mating is a pair of parents, which full siblings share.
type Mating uint32

const (
	outbred        Mating = iota // any mating with an unknown parent
	unknownsMating               // the mating that Unknown itself comes from
)

type individual struct {
	parents [2]Node
	mating  Mating
	depth   uint32
}

// A Pedigree is a growing set of individuals that holds all their ancestors. It
// belongs to one goroutine, but once it is solved many Columns may read it.
type Pedigree struct {
	tieBreak    func(a, b Node) int
	individuals []individual
	inbreeding  []float64 // by Mating
	matings     map[[2]Node]Mating
	pending     []couple
	mates       []uint32 // by Node: how many pending matings it has
	column      Column
}

// A couple is a mating whose inbreeding is yet to be worked out.
type couple struct {
	pivot, mate Node
	mating      Mating
}

// New returns an empty Pedigree. tieBreak orders the individuals of one depth;
// results depend on that order and not on the order of Add.
func New(tieBreak func(a, b Node) int) *Pedigree {
	p := &Pedigree{
		tieBreak:    tieBreak,
		individuals: []individual{Unknown: {mating: unknownsMating}},
		inbreeding:  []float64{outbred: 0, unknownsMating: -1}, // -1 makes variance right for unknown parents
		matings:     map[[2]Node]Mating{},
		mates:       []uint32{Unknown: 0},
	}
	p.column.pedigree = p
	return p
}

// canonical orders individuals deepest first, and so children before parents.
func (p *Pedigree) canonical(a, b Node) int {
	if order := cmp.Compare(p.individuals[b].depth, p.individuals[a].depth); order != 0 {
		return order
	}
	return p.tieBreak(a, b)
}

// Add adds a child of a and b, which are the same if it is selfed.
func (p *Pedigree) Add(a, b Node) Node {
	depth := 1 + max(p.individuals[a].depth, p.individuals[b].depth)
	p.individuals = append(p.individuals, individual{[2]Node{a, b}, p.Mate(a, b), depth})
	p.mates = append(p.mates, 0)
	return Node(len(p.individuals) - 1)
}

// Mate returns the mating of a and b, for the next Solve to work out.
func (p *Pedigree) Mate(a, b Node) Mating {
	if a == Unknown || b == Unknown {
		return outbred
	}
	key := [2]Node{min(a, b), max(a, b)}
	m, known := p.matings[key]
	if !known {
		m = Mating(len(p.inbreeding))
		p.matings[key] = m
		p.inbreeding = append(p.inbreeding, 0)
		p.pending = append(p.pending, couple{a, b, m})
		p.mates[a]++
		p.mates[b]++
	}
	return m
}

// Solve works out the inbreeding of the matings that are new. It calls step
// now and then, and stops at its error; a later call goes on from there.
func (p *Pedigree) Solve(step func(done, total int) error) error {
	// The parent with more mates is the pivot, so that they share its pass up.
	for i, c := range p.pending {
		if p.mates[c.mate] > p.mates[c.pivot] {
			p.pending[i] = couple{c.mate, c.pivot, c.mating}
		}
	}
	// A couple needs only the inbreeding of its pivot's ancestors. Their matings
	// have lower pivots, and so are solved first.
	slices.SortFunc(p.pending, func(a, b couple) int { return cmp.Compare(a.pivot, b.pivot) })
	for i, c := range p.pending {
		if i%16 == 0 {
			if err := step(i, len(p.pending)); err != nil {
				p.pending = p.pending[i:]
				return err
			}
		}
		p.inbreeding[c.mating] = p.column.Kinship(c.pivot, c.mate)
		p.mates[c.pivot] = 0
		p.mates[c.mate] = 0
	}
	p.pending = nil
	return nil
}

// Inbreeding returns the inbreeding of the children of a solved mating.
func (p *Pedigree) Inbreeding(m Mating) float64 { return p.inbreeding[m] }

// Kinship returns the kinship of two individuals of a solved pedigree.
func (p *Pedigree) Kinship(a, b Node) float64 { return p.column.Kinship(a, b) }

func (p *Pedigree) inbreedingOf(n Node) float64 { return p.inbreeding[p.individuals[n].mating] }

// variance returns how much an individual's kinship with itself exceeds what
// its parents account for.
func (p *Pedigree) variance(parents [2]Node) float64 {
	return ((1 - p.inbreedingOf(parents[0])) + (1 - p.inbreedingOf(parents[1]))) / 8
}
