package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/support/progress"
	"github.com/lcadb/lcadb/query/internal/kinship"
)

// ErrNotPedigree means that a coefficient was asked of a vertex with an ancestor
// that has more than two parents or lies on a cycle. The error names the first
// such ancestor in canonical order, and is also db.ErrInvalid.
var ErrNotPedigree = errors.New("not a pedigree")

// A pedigreeError says who stands in the way of a coefficient.
type pedigreeError struct{ name, fault string }

func (e pedigreeError) Error() string {
	return fmt.Sprintf("%v: %q %s", ErrNotPedigree, e.name, e.fault)
}

func (pedigreeError) Unwrap() []error { return []error{ErrNotPedigree, index.ErrInvalid} }

const nodesPerPage = 1024

// A pedigree is the part of a view that coefficients have needed so far.
type pedigree struct {
	*kinship.Pedigree
	view      *View
	pages     []*[nodesPerPage]kinship.Node // by position; made on first use
	positions []pos                         // by node
	stack     []pos
}

// idlePedigrees holds the pedigrees of a view that are not in use. Each query
// takes one for itself, so that none waits for another.
type idlePedigrees struct {
	mu   sync.Mutex
	list []*pedigree
}

// takePedigree returns a pedigree for one query. If damage unwinds that query,
// the pedigree is not released, and so is forgotten.
func (v *View) takePedigree() *pedigree {
	idle := &v.pedigrees
	idle.mu.Lock()
	defer idle.mu.Unlock()
	if last := len(idle.list) - 1; last >= 0 {
		g := idle.list[last]
		idle.list = idle.list[:last]
		return g
	}
	g := &pedigree{view: v, pages: make([]*[nodesPerPage]kinship.Node, v.count/nodesPerPage+1), positions: []pos{noPos}}
	g.Pedigree = kinship.New(func(a, b kinship.Node) int { return v.r.Compare(g.positions[a], g.positions[b]) })
	return g
}

func (g *pedigree) release() {
	idle := &g.view.pedigrees
	idle.mu.Lock()
	defer idle.mu.Unlock()
	idle.list = append(idle.list, g)
}

// parentsInPedigree returns the parents of p, with noPos for an unknown one, or
// false if they do not fit a pedigree. Some member of every cycle has a parent
// that is not lower.
func parentsInPedigree(r *layout.Reader, p pos) (a, b pos, ok bool) {
	parents := r.Parents(p)
	if parents.Len() == 0 {
		return noPos, noPos, true
	}
	a, b = parents.At(0), noPos
	_, selfed := r.Traits(p)
	if parents.Len() > 1 {
		b = parents.At(1)
		return a, b, parents.Len() == 2 && !selfed && max(a, b) < p
	}
	if selfed {
		b = a
	}
	return a, b, a < p
}

// node returns the node of p, or Unknown if it is noPos or has none yet.
func (g *pedigree) node(p pos) kinship.Node {
	if p == noPos || g.pages[p/nodesPerPage] == nil {
		return kinship.Unknown
	}
	return g.pages[p/nodesPerPage][p%nodesPerPage]
}

func (g *pedigree) lacks(p pos) bool { return p != noPos && g.node(p) == kinship.Unknown }

// load adds the ancestors of p, and reports whether all fit a pedigree.
func (g *pedigree) load(p pos) bool {
	if !g.lacks(p) {
		return true
	}
	for g.stack = append(g.stack[:0], p); len(g.stack) > 0; {
		p := g.stack[len(g.stack)-1]
		switch a, b, ok := parentsInPedigree(g.view.r, p); {
		case !ok:
			return false
		case g.lacks(a):
			g.stack = append(g.stack, a)
		case g.lacks(b):
			g.stack = append(g.stack, b)
		default:
			page := &g.pages[p/nodesPerPage]
			if *page == nil {
				*page = new([nodesPerPage]kinship.Node)
			}
			(*page)[p%nodesPerPage] = g.Add(g.node(a), g.node(b))
			g.positions, g.stack = append(g.positions, p), g.stack[:len(g.stack)-1]
		}
	}
	return true
}

// include makes the pedigree ready for kinships among ps.
func (g *pedigree) include(ctx context.Context, ps ...pos) error {
	for _, p := range ps {
		if !g.load(p) {
			return g.refusal(ps)
		}
	}
	return g.settle(ctx)
}

// inbreeding returns the coefficient of each of ps. Only their proper ancestors
// are loaded, which in a breeding programme are few. A refusal is about asked,
// for which ps stand.
func (g *pedigree) inbreeding(ctx context.Context, ps, asked []pos) ([]float64, error) {
	matings := make([]kinship.Mating, len(ps))
	for i, p := range ps {
		a, b, ok := parentsInPedigree(g.view.r, p)
		if !ok || !g.load(a) || !g.load(b) {
			return nil, g.refusal(asked)
		}
		matings[i] = g.Mate(g.node(a), g.node(b))
	}
	if err := g.settle(ctx); err != nil {
		return nil, err
	}
	values := make([]float64, len(ps))
	for i, m := range matings {
		values[i] = g.Inbreeding(m)
	}
	return values, nil
}

func (g *pedigree) settle(ctx context.Context) error {
	return g.Settle(func(done, total int) error {
		return cmp.Or(g.view.enter(), progress.Report(ctx, "inbreeding", int64(done), int64(total)))
	})
}

// refusal names the first ancestor of ps that does not fit a pedigree.
func (g *pedigree) refusal(ps []pos) error {
	r := g.view.r
	first, fault := noPos, ""
	seen := map[pos]bool{}
	for stack := slices.Clone(ps); len(stack) > 0; {
		p := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[p] || !g.lacks(p) {
			continue
		}
		seen[p] = true
		stack = slices.AppendSeq(stack, r.Parents(p).All)
		if found := pedigreeFault(r, p); found != "" && (first == noPos || r.Before(p, first)) {
			first, fault = p, found
		}
	}
	return pedigreeError{string(r.Name(first)), fault}
}

// pedigreeFault says why p does not fit a pedigree, or returns "".
func pedigreeFault(r *layout.Reader, p pos) string {
	_, _, ok := parentsInPedigree(r, p)
	_, selfed := r.Traits(p)
	first, last := r.Component(p)
	switch n := r.Parents(p).Len(); {
	case n > 2:
		return fmt.Sprintf("has %d parents, and coefficients allow two at most", n)
	case n == 2 && selfed:
		return "is selfed, yet has two parents"
	case first < last || !ok:
		return "is on a cycle, and so its own ancestor"
	default:
		return ""
	}
}
