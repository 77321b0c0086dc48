package build

import (
	"context"
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// junctionsFit reports whether the junction table takes no more than budget.
func (s *shape) junctionsFit(budget int64) bool {
	return s.skeleton <= int(layout.NoRow) && layout.JunctionBytes(s.skeleton) <= budget
}

// writeJunctions makes the junction table cover every position.
//
// The skeleton holds every ancestor of its members, so a new member is never
// above an old one. Rows given by position therefore stay in topological
// order, and filling the table is extending an empty one.
func (s *shape) writeJunctions(ctx context.Context, w *layout.Writer, members []layout.Member) error {
	w.HasJunctions = true
	if s.skeleton == 0 {
		return nil
	}
	old := w.SkeletonSize()
	skeleton, rows := s.numberSkeleton(w)
	writeExits(w, members, rows)
	sweep := newJunctionSweep(&w.Reader, skeleton, rows)
	for m := old; m < len(skeleton); m++ {
		if err := progress.Report(ctx, "finding junctions", int64(m-old), int64(len(skeleton)-old)); err != nil {
			return err
		}
		w.AddJunctions(sweep.row(m))
	}
	return nil
}

// writeExits stores each vertex's nearest ancestor in the skeleton, and the
// distance to it.
func writeExits(w *layout.Writer, members []layout.Member, rows []tableRow) {
	for p, m := range members {
		if m.Exit == layout.NoPos {
			w.SetExit(pos(p), layout.NoRow, 0)
		} else { // within a cluster, a distance is a difference of depths
			w.SetExit(pos(p), rows[m.Exit], w.Depth(pos(p))-w.Depth(m.Exit))
		}
	}
}

// numberSkeleton gives the new members of the skeleton the next rows. It
// returns the whole skeleton by row, and the rows by position.
func (s *shape) numberSkeleton(w *layout.Writer) (skeleton []pos, rows []tableRow) {
	rows = slices.Repeat([]tableRow{layout.NoRow}, len(s.role))
	add := func(p pos) {
		rows[p] = tableRow(len(skeleton))
		skeleton = append(skeleton, p)
	}
	for l := range w.SkeletonSize() {
		add(w.Skeleton(tableRow(l)))
	}
	for p, role := range s.role {
		if role&inSkeleton != 0 && rows[p] == layout.NoRow {
			add(pos(p))
			w.AddSkeleton(pos(p))
		}
	}
	return skeleton, rows
}

// A candidate is a common ancestor of a row's vertex and a column's, packed so
// that the least value is the nearest junction:
//
//	bits 32-63  the sum of its distances to both vertices
//	bits 16-31  its rank in canonical order
//	bits  0-15  its distance to the column's vertex
type candidate uint64

const (
	rankShift           = 16
	sumShift            = 32
	oneEdge   candidate = 1<<sumShift | 1
	// tooFar is longer than any two paths in a skeleton.
	tooFar = 1 << 20
)

// A junctionSweep computes rows of the junction table. A row takes two passes
// over the skeleton's edges, and reads no other row.
type junctionSweep struct {
	// By row:
	offsets []uint32 // into parents
	length  []uint8  // of the edges from the parents: 0 inside a component
	rank    []uint16
	up      []uint32 // the distance down to the row's vertex
	best    []candidate

	parents []tableRow
	byRank  []tableRow
	cells   []uint16
}

func newJunctionSweep(r *layout.Reader, skeleton []pos, rows []tableRow) *junctionSweep {
	n := len(skeleton)
	s := &junctionSweep{
		offsets: make([]uint32, n+1), length: make([]uint8, n), rank: make([]uint16, n), up: make([]uint32, n),
		best: make([]candidate, n), byRank: make([]tableRow, n), cells: make([]uint16, 3*n),
	}
	for l, p := range skeleton {
		for parent := range r.DAGParents(p).All {
			s.parents = append(s.parents, rows[parent])
		}
		s.offsets[l+1] = uint32(len(s.parents))
		if first, _ := r.Component(p); first == p {
			s.length[l] = 1
		}
	}
	canonical := slices.Clone(skeleton)
	r.Sort(canonical)
	for i, p := range canonical {
		s.byRank[i] = rows[p]
		s.rank[rows[p]] = uint16(i)
	}
	return s
}

func (s *junctionSweep) parentsOf(x int) []tableRow { return s.parents[s.offsets[x]:s.offsets[x+1]] }

// row returns the cells of row m, valid until the next call. The junction of
// m and x is x itself, or the best of those of x's parents, one edge longer.
func (s *junctionSweep) row(m int) []uint16 {
	cells, best := s.cells[:3*(m+1)], s.best
	for x, up := range s.distancesTo(m) {
		c := candidate(up)<<sumShift | candidate(s.rank[x])<<rankShift
		step := oneEdge * candidate(s.length[x])
		for _, parent := range s.parentsOf(x) {
			c = min(c, best[parent]+step)
		}
		best[x] = c
		cell := (*[3]uint16)(cells[3*x:])
		if sum := c >> sumShift; sum < tooFar {
			cell[0] = s.byRank[uint16(c>>rankShift)] + 1 // the junction's row, plus one
			cell[1] = uint16(sum) - uint16(c)            // its distance to m
			cell[2] = uint16(c)                          // its distance to x
		} else {
			*cell = [3]uint16{}
		}
	}
	return cells
}

// distancesTo returns the distance down to m from each of the rows 0 to m. It
// is tooFar for a row that is not an ancestor of m.
func (s *junctionSweep) distancesTo(m int) []uint32 {
	up := s.up[:m+1]
	for x := range up {
		up[x] = tooFar
	}
	up[m] = 0
	for x := m; x > 0; x-- {
		if up[x] == tooFar {
			continue
		}
		distance := up[x] + uint32(s.length[x])
		for _, parent := range s.parentsOf(x) {
			up[parent] = min(up[parent], distance)
		}
	}
	return up
}
