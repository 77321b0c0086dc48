// Package query answers questions about one consistent state of a database.
//
// An edge runs from parent to child, and every vertex is its own ancestor.
// The depth of a vertex is the longest path to it from a root. Canonical order
// is deepest first, then by name, bytewise. Lists come in that order, and where
// one of several vertices is chosen it is the first, so an answer depends on
// the graph alone.
package query

import (
	"errors"
	"sync/atomic"

	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
)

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
// returns; every query is then [ErrClosed]. What a query returns is a copy and
// may be kept.
type View struct {
	r       *layout.Reader
	stamp   ID // the high half of every id
	count   pos
	crested ID // how many positions have crests
	ended   atomic.Bool

	pedigrees idlePedigrees
}

// Run calls f with a view of r. Package db calls it; applications call
// db.DB.View.
func Run(r *layout.Reader, f func(*View) error) error {
	v := &View{r: r, stamp: ID(r.Stamp) << 32, count: r.Count(), crested: ID(r.TopMaskCount())}
	defer v.ended.Store(true)
	return f(v)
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

// ids sorts positions canonically, in place, and returns their ids.
func (v *View) ids(ps []pos) []ID {
	if len(ps) == 0 {
		return nil
	}
	v.r.Sort(ps)
	ids := make([]ID, len(ps))
	for i, p := range ps {
		ids[i] = v.id(p)
	}
	return ids
}

// enter begins every query: the view must be open, and the ids its own. An id
// that passes is a position in its low half.
func (v *View) enter(ids ...ID) error {
	if v.ended.Load() {
		return ErrClosed
	}
	for _, id := range ids {
		if id^v.stamp >= ID(v.count) {
			return ErrInvalidID
		}
	}
	return nil
}

// leave is deferred by every query. It turns damage into an error, and
// disowns an answer that was still being worked out when the view ended.
func (v *View) leave(err *error) {
	r := recover()
	if v.ended.Load() {
		*err = ErrClosed
	} else if r != nil {
		*err = chunk.Caught(r)
	}
}

// rep returns the position that stands for a vertex in ancestry.
func (v *View) rep(id ID) pos { return v.r.Representative(pos(id)) }

func (v *View) reps(ids []ID) []pos {
	ps := make([]pos, len(ids))
	for i, id := range ids {
		ps[i] = v.rep(id)
	}
	return ps
}

// answer runs a query that is not worth writing out for speed.
func answer[T any](v *View, ids []ID, query func() T) (result T, err error) {
	if err := v.enter(ids...); err != nil {
		return result, err
	}
	defer v.leave(&err)
	return query(), nil
}
