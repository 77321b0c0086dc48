package pedigree

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// ErrNotPedigree is the class of the errors that name a vertex which does not
// fit a pedigree. They are also index.ErrInvalid.
var ErrNotPedigree = errors.New("not a pedigree")

// A vertexError names a vertex that does not fit a pedigree, and says why.
type vertexError struct{ name, reason string }

func (e vertexError) Error() string {
	return fmt.Sprintf("%v: %q %s", ErrNotPedigree, e.name, e.reason)
}

func (vertexError) Unwrap() []error { return []error{ErrNotPedigree, index.ErrInvalid} }

// explain returns the error for ps, of which some ancestor does not fit. It names
// the first such ancestor in canonical order, whichever one loading ran into.
func (g *Pedigree) explain(ps []pos) error {
	first := noPos
	seen := map[pos]bool{}
	stack := slices.Clone(ps)
	for len(stack) > 0 {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[p] || !g.needsLoading(p) { // all that is loaded fits
			continue
		}
		seen[p] = true
		stack = slices.AppendSeq(stack, g.r.Parents(p).All)
		if misfitReason(g.r, p) != "" && (first == noPos || g.r.Before(p, first)) {
			first = p
		}
	}
	return vertexError{string(g.r.Name(first)), misfitReason(g.r, first)}
}

// misfitReason says why p does not fit a pedigree, or returns "" if it does.
func misfitReason(r *layout.Reader, p pos) string {
	_, fits := twoParents(r, p)
	_, selfed := r.Traits(p)
	first, last := r.Component(p)
	switch n := r.Parents(p).Len(); {
	case n > 2:
		return fmt.Sprintf("has %d parents, and coefficients allow two at most", n)
	case n == 2 && selfed:
		return "is selfed, yet has two parents"
	case first < last || !fits:
		return "is on a cycle, and so its own ancestor"
	default:
		return ""
	}
}
