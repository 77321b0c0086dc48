package pedigree

import (
	"errors"
	"fmt"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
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
	isLoaded := func(p pos) bool { return !g.needsLoading(p) } // all that is loaded fits
	offenders := survey(g.r, ps, isLoaded).Offenders
	if len(offenders) == 0 {
		chunk.Failf("a parent has a higher position than its child, and is on no cycle")
	}
	return vertexError{string(g.r.Name(offenders[0])), misfitReason(g.r, offenders[0])}
}

// misfitReason says why an offender does not fit a pedigree.
func misfitReason(r *layout.Reader, p pos) string {
	genome := GenomeOf(r, p)
	_, fits := genome.couple()
	switch n := len(genome.Parents); {
	case fits:
		return "is on a cycle, and so its own ancestor"
	case len(genome.Members) > 1:
		return fmt.Sprintf("and its identical twins have %d parents between them, which do not make one couple", n)
	case n > 2:
		return fmt.Sprintf("has %d parents, and coefficients allow two at most", n)
	default:
		return "is selfed, yet has two parents"
	}
}
