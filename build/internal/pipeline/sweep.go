package pipeline

import (
	"context"
	"math/bits"

	"github.com/lcadb/lcadb/internal/algo/kernel"
)

// The sweep of Czumaj, Kowaluk and Lingas (2007), in O(cm) for c vertices and
// m edges: the LCA of v and j is v if v is an ancestor of j, and otherwise the
// highest LCA of j and a parent of v. No column depends on another, so strips of
// columns are swept in parallel.

const (
	stripWords = 8
	stripWidth = 64 * stripWords
)

// A strip sweeps the columns from lo up to hi. The table is a triangle, so it has
// room for all of those columns only in the rows from hi on. Earlier rows are
// computed in upper, and the part that the table holds is copied there.
//
//	     lo  hi
//	   |\ :   :
//	   | \:   :     upper
//	lo |  \   :
//	   |  |\  :     upper, and copied
//	   |  | \ :
//	hi |  |  \:
//	   |  |   |\    the table itself
type strip struct {
	table   triangle
	parents [][]Row
	lo, hi  int
	upper   [][stripWidth]uint16
	reaches [][stripWords]uint64 // the columns of which a vertex is an ancestor
	needed  []bool               // whether a row is stored, or read by one that is
}

func sweep(ctx context.Context, parents [][]Row) (triangle, error) {
	c := len(parents)
	t := newTriangle(c)
	return t, inParallel(ctx, stage, (c+stripWidth-1)/stripWidth, func() func(int) {
		s := &strip{
			table:   t,
			parents: parents,
			upper:   make([][stripWidth]uint16, c),
			reaches: make([][stripWords]uint64, c),
			needed:  make([]bool, c),
		}
		return func(task int) {
			s.lo, s.hi = task*stripWidth, min(c, (task+1)*stripWidth)
			s.mark()
			s.fill()
		}
	})
}

// mark sets reaches and needed, children before parents.
func (s *strip) mark() {
	clear(s.reaches[:s.hi])
	clear(s.needed)
	for j := range s.hi - s.lo {
		s.reaches[s.lo+j][j/64] = 1 << (j % 64)
	}
	for v := len(s.parents) - 1; v >= 0; v-- {
		s.needed[v] = s.needed[v] || v >= s.lo
		reads := s.needed[v] && !s.reachesAll(v)
		for _, p := range s.parents[v] {
			s.needed[p] = s.needed[p] || reads
			if v < s.hi {
				kernel.Or(s.reaches[p][:], s.reaches[v][:])
			}
		}
	}
}

// reachesAll reports whether v is an ancestor of every column. Its row then does
// not depend on its parents' rows, so in a history most upper rows are skipped.
func (s *strip) reachesAll(v int) bool {
	if v > s.lo {
		return false
	}
	n := 0
	for _, word := range &s.reaches[v] {
		n += bits.OnesCount64(word)
	}
	return n == s.hi-s.lo
}

// fill computes the needed rows, parents before children.
func (s *strip) fill() {
	for v, needed := range s.needed {
		if !needed {
			continue
		}
		s.maxOfParents(v)
		if v >= s.hi {
			continue
		}
		kernel.Raise(s.upper[v][:], s.reaches[v][:], s.reaches[v][:], cell(v))
		if v >= s.lo {
			copy(s.table.row(v)[s.lo:], s.row(v))
		}
	}
}

// maxOfParents makes v's row the maximum of its parents' rows.
func (s *strip) maxOfParents(v int) {
	row, parents := s.row(v), s.parents[v]
	if len(parents) == 0 || s.reachesAll(v) {
		clear(row)
		return
	}
	copy(row, s.row(int(parents[0])))
	for _, p := range parents[1:] {
		kernel.Max(row, s.row(int(p)))
	}
}

func (s *strip) row(v int) []uint16 {
	if v < s.hi {
		return s.upper[v][:s.hi-s.lo]
	}
	return s.table.row(v)[s.lo:s.hi]
}
