package build

import "github.com/lcadb/lcadb/internal/store/layout"

// A cost estimates the time of some work, in steps of about a nanosecond. Steps
// are counted, not timed, so a decision is the same on every machine.
// BenchmarkWorstUpdate shows whether the weights still hold.
type cost int64

const (
	fileCost   cost = 4_000_000 // to create, sync and rename a file
	vertexCost cost = 1000      // to load, number, hash and write a vertex
	edgeCost   cost = 150       // the same for an edge
	byteCost   cost = 1         // to store a byte of an index

	// In place, a vertex is also compared, hashed twice and logged, and the parent
	// of each edge is looked up by name.
	inPlaceVertexCost cost = 1500
	inPlaceEdgeCost   cost = 500

	clusterCost  cost = 150 // to place a position in its cluster
	cellCost     cost = 4   // for addRows to read a cell of a parent's row
	sweepCost    cost = 2   // for a row of either table to pass a vertex or an edge
	junctionCost cost = 6 * byteCost
)

// rewriteCost returns what it would cost to compact a stored graph. It errs on the
// low side, as choosing a rewrite never costs more than a rewrite.
func rewriteCost(r *layout.Reader) cost {
	indexes := r.Bytes(layout.Closure) + r.Bytes(layout.LCATable)
	skeleton := int64(r.SkeletonSize())
	skeletonEdges := skeleton * r.Edges / max(r.Vertices, 1)
	records := cost(r.Vertices)*vertexCost + cost(r.Edges)*edgeCost
	return fileCost + records + cost(indexes)*byteCost + junctionsCost(0, skeleton, skeletonEdges)
}

// junctionsCost returns the cost of the rows from old on, in the junction table of
// a skeleton with the given numbers of vertices and edges.
func junctionsCost(old, vertices, edges int64) cost {
	cells := cost(vertices*vertices-old*old) / 2
	degree := cost(edges / max(vertices, 1))
	return cells * (junctionCost + (1+degree)*sweepCost)
}

// extensionCost returns what it would cost to bring the tables of r up to a shape.
func (s *shape) extensionCost(r *layout.Reader) cost {
	newEdges := s.coreEdges
	for row := range r.CoreSize() {
		newEdges -= int64(r.DAGParents(r.Core(tableRow(row))).Len())
	}
	core := cost(s.core)
	newRows := core - cost(r.CoreSize())
	perRow := core*2*byteCost + (core+cost(s.coreEdges))*sweepCost
	total := cost(len(s.role))*clusterCost + cost(newEdges)*core*cellCost + newRows*perRow
	if s.junctionsFit(r.Settings) {
		total += junctionsCost(int64(r.SkeletonSize()), int64(s.skeleton), s.skeletonEdges)
	}
	return total
}

// Wasteful reports whether a file with the given bytes of free pages is due
// for [Rewrite]. Each limit is a share of the file, so the commits that led
// there have paid for it.
func Wasteful(r *layout.Reader, free int64) bool {
	return roomForWaste(r) < 0 || tooMuchFree(r, free) || tablesDue(r)
}

// wasteSlack keeps a small file from being compacted all the time.
const wasteSlack = 64 << 10

// roomForWaste returns the bytes that may still be wasted before a rewrite is due.
func roomForWaste(r *layout.Reader) int64 {
	// Bitmaps grow faster behind appends than under a fresh numbering.
	waste := r.Garbage + r.BitmapBytes() - r.FreshBitmaps
	var used int64
	for _, s := range []layout.Section{layout.Graph, layout.Names, layout.Order, layout.Children, layout.Closure} {
		used += r.Bytes(s)
	}
	return wasteSlack + used/6 - waste
}

func tooMuchFree(r *layout.Reader, free int64) bool { return free > 32*wasteSlack+r.Tx().Size()/5 }

// tablesDue reports whether the tables should be brought up to date. That rewrites
// every cluster record, so it waits until the graph has grown by an eighth.
func tablesDue(r *layout.Reader) bool { return r.HasTable && r.Count()-r.Covered() > r.Covered()/8 }
