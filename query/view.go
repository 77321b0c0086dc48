package query

import (
	"context"
	"errors"
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/query/internal/pedigree"
)

// The files of this package check ids, call a search under query/internal with
// positions, and turn its answer into ids. View.LCAs is the shortest example.

// A pos is the position of a vertex in the file, and the low half of its ID.
type pos = layout.Pos

const noPos = layout.NoPos

// An ID identifies a vertex inside the view that returned it. A view of
// another state refuses it with [ErrInvalidID]; keep names, not ids.
type ID uint64

// None is the answer when there is no such vertex.
const None ID = 0

var (
	// ErrClosed means that a view, a batch or a database was used after its end.
	ErrClosed = errors.New("used after its end")
	// ErrInvalidID means that an id is None, or came from another view.
	ErrInvalidID = errors.New("not an id of this view")
)

// A View is one generation of a database. It never changes and never waits,
// and goroutines may share it. It ends when the function it was passed to
// returns. From then on every query returns [ErrClosed], and so does one that is
// still running, unless it has its answer by then. What a query returns is a copy
// and may be kept.
type View struct {
	r           layout.Reader
	stamp       ID   // the high half of every id
	count       pos  // of positions
	cancellable bool // ctx can end
	topMasks    ID   // how many positions have top masks

	pedigrees   pedigree.Pool
	suggestions atomic.Uint32 // how often it has looked for near names

	// lifetime.go explains the rest.
	ctx      context.Context
	life     atomic.Pointer[life]
	release  func()
	released sync.Once
	holds    atomic.Int32 // one for the view, and one for each long query that is running
}

// Len returns the number of vertices.
func (v *View) Len() int { return int(v.r.Vertices) }

// Generation returns the number of the state: one more with each commit that
// changes the graph.
func (v *View) Generation() uint64 { return v.r.Generation }

// id returns the id of a position, which may be noPos.
func (v *View) id(p pos) ID {
	if p == noPos {
		return None
	}
	return v.stamp | ID(p)
}

// ids returns the ids of positions, or nil if there are none.
func (v *View) ids(ps []pos) []ID {
	if len(ps) == 0 {
		return nil
	}
	ids := make([]ID, len(ps))
	for i, p := range ps {
		ids[i] = v.id(p)
	}
	return ids
}

// sortedIDs sorts positions canonically, in place, and returns their ids.
func (v *View) sortedIDs(ps []pos) []ID {
	v.r.Sort(ps)
	return v.ids(ps)
}

// positions returns the positions of ids that enter has checked.
func positions(ids []ID) []pos {
	ps := make([]pos, len(ids))
	for i, id := range ids {
		ps[i] = pos(id)
	}
	return ps
}

// sortedSet returns the members of a set in canonical order, each once. A nil
// set is every vertex.
func (v *View) sortedSet(set []ID) []pos {
	if set == nil {
		return v.r.Canonical()
	}
	ps := positions(set)
	v.r.Sort(ps)
	return slices.Compact(ps)
}

// rep returns the representative of a vertex: the member that stands for its
// condensed cycle or, if it is on none, its own position.
func (v *View) rep(id ID) pos { return v.r.Representative(pos(id)) }

func (v *View) reps(ids []ID) []pos {
	ps := make([]pos, len(ids))
	for i, id := range ids {
		ps[i] = v.rep(id)
	}
	return ps
}

// list yields, in canonical order, the positions that a query finds.
func (v *View) list(ids []ID, query func() []pos) iter.Seq2[ID, error] {
	return func(yield func(ID, error) bool) {
		ps, err := answer(v, ids, func() []pos {
			ps := query()
			v.r.Sort(ps)
			return ps
		})
		if err != nil {
			yield(None, err)
			return
		}
		yieldEach(v, ps, v.id, yield)
	}
}

// yieldEach yields an item for each of the answers, which are in memory. If the
// view stops meanwhile, it ends with the reason.
func yieldEach[A, T any](v *View, answers []A, item func(A) T, yield func(T, error) bool) {
	for _, a := range answers {
		if err := v.err(); err != nil {
			var zero T
			yield(zero, err)
			return
		}
		if !yield(item(a), nil) {
			return
		}
	}
}
