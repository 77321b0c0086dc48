package query

import (
	"cmp"
	"context"
	"iter"
)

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
// It takes a pass over the ancestors of the two, once the inbreeding of those is
// known. That takes up to such a pass for each of them, and is kept until the
// view ends. The result depends on the graph alone, to the last bit; one too
// small for a float64 is 0.
func (v *View) Kinship(a, b ID) (value float64, err error) {
	if err := v.enter(a, b); err != nil {
		return 0, err
	}
	defer v.leave(&err)
	g := v.takePedigree()
	if err = g.include(context.Background(), pos(a), pos(b)); err == nil {
		value = g.Kinship(g.node(pos(a)), g.node(pos(b)))
	}
	g.release()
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
		var groups []uint32 // by position, an index of values; nil if those follow ps
		var values []float64
		g, ps, err := v.pedigreeOf(set, func(g *pedigree, ps []pos) (err error) {
			firsts := ps
			if set == nil {
				groups, firsts = v.r.SiblingGroups()
			}
			values, err = g.inbreeding(ctx, firsts, ps)
			return err
		})
		if err != nil {
			yield(Coefficient{}, err)
			return
		}
		g.release()
		for i, p := range ps {
			if i%blockSize == 0 || v.ended.Load() {
				if err := cmp.Or(v.enter(), ctx.Err()); err != nil {
					yield(Coefficient{}, err)
					return
				}
			}
			if groups != nil {
				i = int(groups[p])
			}
			if !yield(Coefficient{v.stamp | ID(p), values[i]}, nil) {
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
		g, ps, err := v.pedigreeOf(set, func(g *pedigree, ps []pos) error { return g.include(ctx, ps...) })
		if err != nil {
			yield(Pair[float64]{}, err)
			return
		}
		defer g.release()
		stream(ctx, v, "pairs", nil, func() job[Pair[float64]] {
			s := v.rosterOf(ps)
			return pairJob(s, func(l *lane[Pair[float64]]) span { return g.kinshipSpan(l, s.ids) })
		})(yield)
	}
}

func (g *pedigree) kinshipSpan(l *lane[Pair[float64]], ids []ID) span {
	column := g.Column()
	return func(a, from, end int) {
		pivot := g.node(pos(ids[a]))
		for b := from; b < end && !l.stoppedAt(b); b++ {
			l.emit(Pair[float64]{ids[a], ids[b], column.Kinship(pivot, g.node(pos(ids[b])))})
		}
	}
}

// pedigreeOf returns a pedigree that prepare has made ready for the members of a
// set, and those in canonical order. Unless it fails, the caller must release it.
func (v *View) pedigreeOf(set []ID, prepare func(*pedigree, []pos) error) (g *pedigree, ps []pos, err error) {
	if err := v.enter(set...); err != nil {
		return nil, nil, err
	}
	defer v.leave(&err)
	ps = v.positions(set)
	g = v.takePedigree()
	if err = prepare(g, ps); err != nil {
		g.release()
	}
	return g, ps, err
}
