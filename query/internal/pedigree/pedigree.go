// Package pedigree loads the ancestors of stored vertices into the arrays of
// package kinship, as far as the coefficients asked for need them, and explains
// why a graph is no pedigree.
package pedigree

import (
	"sync"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/query/internal/kinship"
)

type pos = layout.Pos

const (
	noPos        = layout.NoPos
	nodesPerPage = 1024
)

// A Pedigree is the part of a commit that coefficients have needed so far. It
// belongs to one goroutine at a time.
type Pedigree struct {
	r         *layout.Reader
	pool      *Pool
	loaded    *kinship.Pedigree
	positions []pos // by node; of twins, the first by name
	// pages gives the node of each position. A page is made on first use, so that
	// a small question of a large graph takes little memory.
	pages []*[nodesPerPage]kinship.Node
	stack []pos
}

// A Pool holds the pedigrees of one commit that are not in use. Each query takes
// one for itself, so that none waits for another. The zero value is empty.
type Pool struct {
	mu   sync.Mutex
	idle []*Pedigree
}

// Take returns a pedigree of r for one query. If damage unwinds that query, the
// pedigree may be half changed and must not be released.
func (pool *Pool) Take(r *layout.Reader) *Pedigree {
	pool.mu.Lock()
	defer pool.mu.Unlock()
	if last := len(pool.idle) - 1; last >= 0 {
		g := pool.idle[last]
		pool.idle = pool.idle[:last]
		return g
	}
	g := &Pedigree{
		r:         r,
		pool:      pool,
		positions: []pos{kinship.Unknown: noPos},
		pages:     make([]*[nodesPerPage]kinship.Node, r.Count()/nodesPerPage+1),
	}
	g.loaded = kinship.New(func(a, b kinship.Node) int { return compareNames(r, g.positions[a], g.positions[b]) })
	return g
}

// Release returns the pedigree to its pool, with all that it has worked out.
func (g *Pedigree) Release() {
	g.pool.mu.Lock()
	defer g.pool.mu.Unlock()
	g.pool.idle = append(g.pool.idle, g)
}

// Include makes the pedigree ready for kinships among ps. It calls step now and
// then, and stops at its error.
func (g *Pedigree) Include(ps []pos, step func(done, total int) error) error {
	for _, p := range ps {
		fits := g.load(p)
		if !fits {
			return g.explain(ps)
		}
	}
	return g.loaded.Solve(step)
}

// Kinship returns the kinship of two included vertices.
func (g *Pedigree) Kinship(a, b pos) float64 { return g.loaded.Kinship(g.Node(a), g.Node(b)) }

// Column returns a new column, with which another goroutine can find kinships
// among the included vertices.
func (g *Pedigree) Column() *kinship.Column { return g.loaded.Column() }

// Inbreeding returns the coefficient of each of ps, and calls step as Include
// does. It loads only their proper ancestors, which in a breeding programme are
// few. ps may be one sibling for each group of asked; an error is about asked.
func (g *Pedigree) Inbreeding(ps, asked []pos, step func(done, total int) error) ([]float64, error) {
	matings := make([]kinship.Mating, len(ps))
	for i, p := range ps {
		parents, fits := g.parentsOf(p)
		fits = fits && g.load(parents.a) && g.load(parents.b)
		if !fits {
			return nil, g.explain(asked)
		}
		matings[i] = g.loaded.Mate(g.Node(parents.a), g.Node(parents.b))
	}
	if err := g.loaded.Solve(step); err != nil {
		return nil, err
	}
	values := make([]float64, len(ps))
	for i, m := range matings {
		values[i] = g.loaded.Inbreeding(m)
	}
	return values, nil
}

// Node returns the node of p, or kinship.Unknown if p is layout.NoPos or is not
// loaded. Identical twins have the same node.
func (g *Pedigree) Node(p pos) kinship.Node {
	if p == noPos || g.pages[p/nodesPerPage] == nil {
		return kinship.Unknown
	}
	return g.pages[p/nodesPerPage][p%nodesPerPage]
}

func (g *Pedigree) needsLoading(p pos) bool { return p != noPos && g.Node(p) == kinship.Unknown }

// load adds start and its ancestors, parents first, and reports whether all of
// them fit a pedigree.
func (g *Pedigree) load(start pos) bool {
	if !g.needsLoading(start) {
		return true
	}
	if g.r.HasLinks() {
		return g.loadGenomes(start)
	}
	g.stack = append(g.stack[:0], start)
	for len(g.stack) > 0 {
		p := g.stack[len(g.stack)-1]
		parents, fits := twoParents(g.r, p)
		switch {
		case !fits:
			return false
		case g.needsLoading(parents.a):
			g.stack = append(g.stack, parents.a)
		case g.needsLoading(parents.b):
			g.stack = append(g.stack, parents.b)
		default:
			g.add(p, parents)
			g.stack = g.stack[:len(g.stack)-1]
		}
	}
	return true
}

// add gives a node to p, whose parents are loaded.
func (g *Pedigree) add(p pos, parents couple) kinship.Node {
	node := g.loaded.Add(g.Node(parents.a), g.Node(parents.b))
	g.setNode(p, node)
	g.positions = append(g.positions, p)
	return node
}

func (g *Pedigree) setNode(p pos, node kinship.Node) {
	page := &g.pages[p/nodesPerPage]
	if *page == nil {
		*page = new([nodesPerPage]kinship.Node)
	}
	(*page)[p%nodesPerPage] = node
}

// parentsOf returns the birth parents of p, and whether they fit a pedigree.
func (g *Pedigree) parentsOf(p pos) (parents couple, fits bool) {
	if !g.r.HasLinks() {
		return twoParents(g.r, p)
	}
	genome := GenomeOf(g.r, p)
	return genome.couple()
}

// A couple is two parents, with noPos for an unknown one.
type couple struct{ a, b pos }

// twoParents is parentsOf for a graph without links, and allocates nothing.
// It finds cycles by position: some member of every
// cycle has a parent that is not lower.
func twoParents(r *layout.Reader, p pos) (parents couple, fits bool) {
	stored := r.Parents(p)
	if stored.Len() == 0 {
		return couple{noPos, noPos}, true
	}
	first := stored.At(0)
	_, selfed := r.Traits(p)
	switch {
	case stored.Len() > 1:
		second := stored.At(1)
		return couple{first, second}, stored.Len() == 2 && !selfed && max(first, second) < p
	case selfed:
		return couple{first, first}, first < p
	}
	return couple{first, noPos}, first < p
}
