package query

import (
	"cmp"
	"context"
	"iter"

	"github.com/lcadb/lcadb/internal/support/progress"
	"github.com/lcadb/lcadb/query/internal/parallel"
	"github.com/lcadb/lcadb/query/internal/pedigree"
)

// ErrNotPedigree means that a coefficient was asked of a vertex with an ancestor
// that has more than two birth parents or lies on a cycle of them. The error names the first
// such ancestor in canonical order, and is also db.ErrInvalid.
var ErrNotPedigree = pedigree.ErrNotPedigree

// A Coefficient is the inbreeding of a vertex.
type Coefficient struct {
	Vertex ID
	Value  float64
}

// Kinship returns the chance that an allele drawn from a and one drawn from b
// are identical by descent: 1/8 for half siblings, 0 for unrelated vertices, and
// half of one plus its inbreeding for a vertex with itself. An unknown parent is
// an unrelated founder, and a selfed vertex has its one parent in both roles. If
// an ancestor of either has more than two parents or lies on a cycle, the error
// is [ErrNotPedigree].
//
// Only birth parents count: not one to whom the child also has a link such as
// [index.LinkStepParent]. Identical twins are one genome, with the parents that any
// of them has, so their kinship is that of either with itself.
//
// It takes a pass over the ancestors of the two, once the inbreeding of those is
// known. That takes up to such a pass for each of them, and is kept until the
// view ends. The result depends on the graph alone, to the last bit; one too
// small for a float64 is 0.
func (v *View) Kinship(a, b ID) (value float64, err error) {
	if err := v.enter(a, b); err != nil {
		return 0, err
	}
	defer v.leave(&err)
	v.hold()
	defer v.drop()
	g := v.pedigrees.Take(&v.r)
	err = g.Include([]pos{pos(a), pos(b)}, v.inbreedingStep(context.Background()))
	if err == nil {
		value = g.Kinship(pos(a), pos(b))
	}
	g.Release() // not deferred, so that damage drops the pedigree
	return value, err
}

// Inbreeding returns the [View.Kinship] of the parents of a vertex, at the same
// cost, or 0 if one is unknown.
func (v *View) Inbreeding(id ID) (value float64, err error) {
	for c, err := range v.Inbreedings(context.Background(), []ID{id}) {
		if err != nil {
			return 0, err
		}
		value = c.Value
	}
	return value, nil
}

// Inbreedings yields the [View.Inbreeding] of each member of a set, in canonical
// order. A nil set is every vertex, and repeats count once. An error comes last,
// and [ErrNotPedigree] before any coefficient.
//
// All are worked out before the first is yielded, in linear memory. Full
// siblings cost as one, and the mates of a parent share a pass over their
// ancestors.
func (v *View) Inbreedings(ctx context.Context, set []ID) iter.Seq2[Coefficient, error] {
	return func(yield func(Coefficient, error) bool) {
		// values has a coefficient for each member or, if the set is every vertex,
		// for each sibling group. groups then gives the group of each position.
		var values []float64
		var groups []uint32
		g, ps, err := v.pedigreeOf(set, func(g *pedigree.Pedigree, ps []pos) (err error) {
			firsts := ps
			if set == nil && !v.r.HasLinks() { // links can set siblings apart
				groups, firsts = v.r.SiblingGroups()
			}
			values, err = g.Inbreeding(firsts, ps, v.inbreedingStep(ctx))
			return err
		})
		if err != nil {
			yield(Coefficient{}, err)
			return
		}
		g.Release()
		for i, p := range ps {
			if i%parallel.BlockSize == 0 || v.r.Stop.Raised() {
				if err := cmp.Or(v.err(), ctx.Err()); err != nil {
					yield(Coefficient{}, err)
					return
				}
			}
			at := i
			if groups != nil {
				at = int(groups[p])
			}
			if !yield(Coefficient{v.stamp | ID(p), values[at]}, nil) {
				return
			}
		}
	}
}

// PairKinships is [View.PairLCAs] for [View.Kinship]. Every pair has one, so
// unrelated pairs are yielded too, with 0. [ErrNotPedigree] comes before any
// pair. Each A costs about a pass over the ancestors of the set.
func (v *View) PairKinships(ctx context.Context, set []ID) iter.Seq2[Pair[float64], error] {
	return func(yield func(Pair[float64], error) bool) {
		g, ps, err := v.pedigreeOf(set, func(g *pedigree.Pedigree, ps []pos) error {
			return g.Include(ps, v.inbreedingStep(ctx))
		})
		if err != nil {
			yield(Pair[float64]{}, err)
			return
		}
		defer g.Release()
		stream(ctx, v, "pairs", nil, func() parallel.Job[Pair[float64]] {
			ids, s := v.pairSet(ps)
			return pairJob(s, func(w *parallel.Worker[Pair[float64]]) rowFunc { return kinshipRows(w, g, ids) })
		})(yield)
	}
}

func kinshipRows(w *parallel.Worker[Pair[float64]], g *pedigree.Pedigree, ids []ID) rowFunc {
	column := g.Column()
	return func(a, from, end int) {
		pivot := g.Node(pos(ids[a]))
		for b := from; b < end && !w.StoppedAt(b); b++ {
			value := column.Kinship(pivot, g.Node(pos(ids[b])))
			w.Emit(Pair[float64]{ids[a], ids[b], value})
		}
	}
}

// inbreedingStep returns the function that a pedigree calls as it works. That
// reports progress, and stops the work if ctx or the view has ended.
func (v *View) inbreedingStep(ctx context.Context) func(done, total int) error {
	return func(done, total int) error {
		return cmp.Or(v.err(), progress.Report(ctx, "inbreeding", int64(done), int64(total)))
	}
}

// pedigreeOf returns a pedigree that prepare has made ready for the members of a
// set, and those in canonical order. Unless it fails, the caller must release it.
func (v *View) pedigreeOf(set []ID, prepare func(*pedigree.Pedigree, []pos) error) (g *pedigree.Pedigree, ps []pos, err error) {
	if err := v.enter(set...); err != nil {
		return nil, nil, err
	}
	defer v.leave(&err)
	v.hold()
	defer v.drop()
	ps = v.sortedSet(set)
	g = v.pedigrees.Take(&v.r)
	err = prepare(g, ps)
	if err != nil {
		g.Release()
	}
	return g, ps, err
}
