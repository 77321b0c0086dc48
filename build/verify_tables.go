package build

import (
	"math/bits"
	"slices"

	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// A tableVerifier checks the clusters and both tables. The order section must
// have been derived first.
type tableVerifier struct {
	*verifier
	shape        *shape
	derived      *tables
	skeleton     []pos // by stored row
	skeletonRows []tableRow
}

func (v *verifier) tables() {
	r := v.stored
	if !r.HasTable {
		for _, s := range []layout.Section{layout.Clusters, layout.LCATable, layout.JunctionTable} {
			v.check(s, func() error {
				if s == layout.Clusters && len(r.TopSet) > 0 || s == layout.JunctionTable && r.HasJunctions {
					chunk.Failf("the manifest has it without the LCA table")
				}
				return v.absent(s)
			})
		}
		return
	}
	t := &tableVerifier{verifier: v}
	if !v.derive(layout.Clusters, t.deriveShape) {
		return
	}
	if v.derive(layout.JunctionTable, t.readSkeleton) {
		v.check(layout.Clusters, t.clusters)
	}
	v.check(layout.LCATable, t.cells)
	v.check(layout.JunctionTable, t.junctions)
}

func (t *tableVerifier) deriveShape() error {
	n := t.stored.Covered()
	if n > t.stored.Count() || n > 0 && t.want.Representative(n-1) != n-1 {
		chunk.Failf("they cannot cover %d positions", n)
	}
	t.shape = shapeOf(&t.want.Reader, n, layout.MaxCore)
	if t.shape == nil {
		chunk.Failf("they cover more than a table can hold")
	}
	t.derived = t.shape.newTables(&t.want.Reader)
	return nil
}

// readRows reads a stored numbering of rows, which must hold once each of the n
// vertices that have a role. It returns them by row, and rows by position.
func (t *tableVerifier) readRows(of role, n int, at func(tableRow) pos) ([]pos, []tableRow) {
	roles := t.shape.role
	byRow, rows := make([]pos, n), slices.Repeat([]tableRow{layout.NoRow}, len(roles))
	for l := range byRow {
		p := at(tableRow(l))
		if p >= pos(len(roles)) || roles[p]&of == 0 || rows[p] != layout.NoRow {
			chunk.Failf("row %d is given to the wrong vertex", l)
		}
		byRow[l] = p
		rows[p] = tableRow(l)
	}
	return byRow, rows
}

func (t *tableVerifier) readSkeleton() error {
	r, n := t.stored, t.shape.skeleton
	if !r.HasJunctions {
		return t.absent(layout.JunctionTable)
	}
	if n > int(layout.NoRow) || r.SkeletonSize() != n || r.Bytes(layout.JunctionTable) != layout.JunctionBytes(n) {
		chunk.Failf("its size is not that of a skeleton of %d vertices", n)
	}
	t.skeleton, t.skeletonRows = t.readRows(inSkeleton, n, r.Skeleton)
	for l, p := range t.skeleton {
		for parent := range t.want.DAGParents(p).All {
			if int(t.skeletonRows[parent]) > l {
				chunk.Failf("row %d comes before that of an ancestor", l)
			}
		}
	}
	return nil
}

func (t *tableVerifier) clusters() error {
	w, members := t.want, t.derived.members
	w.Drop(layout.Clusters)
	defer w.Drop(layout.Clusters)
	t.shape.writeClusters(w, members)
	if len(t.skeleton) > 0 {
		writeExits(w, members, t.skeletonRows)
	}
	if topSet := t.stored.TopSet; len(topSet) > 0 {
		w.SetTopSet(topSet, t.topMasks(topSet))
	}
	t.stored.MustEqual(&w.Reader, layout.Clusters)
	return nil
}

// topMasks checks the top set and derives its top masks, with the stored choice of
// signature bits.
func (t *tableVerifier) topMasks(topSet []pos) []layout.TopMask {
	w, topMasks := t.want, make([]layout.TopMask, t.stored.Covered())
	for bit, p := range topSet {
		if p >= pos(len(topMasks)) || bit > 0 && !w.Before(p, topSet[bit-1]) {
			chunk.Failf("the top set is out of order")
		}
		topMasks[p].Mask = 1 << bit
	}
	for p := range topMasks {
		c := &topMasks[p]
		outside := c.Mask == 0
		for parent := range w.DAGParents(pos(p)).All {
			c.Mask |= topMasks[parent].Mask
			c.Signature |= topMasks[parent].Signature
		}
		if !outside && c.Signature != 0 {
			chunk.Failf("the top set lacks an ancestor of %.60q", w.Name(pos(p)))
		}
		if outside && c.Signature == 0 {
			c.Signature = t.stored.TopMask(pos(p)).Signature
			if bits.OnesCount64(c.Signature) != 1 {
				chunk.Failf("the signature of %.60q is not one bit", w.Name(pos(p)))
			}
		}
	}
	return topMasks
}

// cells makes the LCA table again by the sweep, whatever filled the stored one. Its
// bytes follow from the graph alone.
func (t *tableVerifier) cells() error {
	g := t.derived.graph
	tiled, err := g.tile(t.ctx, g.sweepBand, t.stored.Bytes(layout.LCATable))
	if err != nil {
		return err
	}
	if tiled == nil {
		chunk.Failf("it is too small for its core")
	}
	t.want.SetTable(g.vertices, tiled)
	t.stored.MustEqual(&t.want.Reader, layout.LCATable)
	return nil
}

func (t *tableVerifier) junctions() error {
	w := t.want
	sweep := newJunctionSweep(&w.Reader, t.skeleton, t.skeletonRows)
	for m, p := range t.skeleton {
		if err := progress.Report(t.ctx, "checking junctions", int64(m), int64(len(t.skeleton))); err != nil {
			return err
		}
		row := sweep.row(m)
		for x, q := range t.skeleton[:m+1] {
			junction, toM, toX := t.stored.Junction(tableRow(m), tableRow(x))
			if [3]uint16(row[3*x:]) != [3]uint16{junction + 1, uint16(toM), uint16(toX)} {
				chunk.Failf("the junction of %.60q and %.60q disagrees with the graph", w.Name(p), w.Name(q))
			}
		}
	}
	return nil
}
