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
	bandCost     cost = 8   // for a band of the LCA table to pass a vertex or an edge
	tileCost     cost = 15  // to pack a byte of that table
	sweepCost    cost = 2   // for a row of the junction table to pass a vertex or an edge
	junctionCost cost = 6 * byteCost
)

// rewriteCost returns what it would cost to compact a stored graph. It errs on the
// low side, as choosing a rewrite never costs more than a rewrite.
func rewriteCost(r *layout.Reader) cost {
	indexes := cost(r.Bytes(layout.Closure))*byteCost + cost(r.Bytes(layout.LCATable))*tileCost
	skeleton := int64(r.SkeletonSize())
	skeletonEdges := skeleton * r.Edges / max(r.Vertices, 1)
	records := cost(r.Vertices)*vertexCost + cost(r.Edges)*edgeCost
	return fileCost + records + indexes + junctionsCost(0, skeleton, skeletonEdges)
}

// junctionsCost returns the cost of the rows from old on, in the junction table of
// a skeleton with the given numbers of vertices and edges.
func junctionsCost(old, vertices, edges int64) cost {
	cells := cost(vertices*vertices-old*old) / 2
	degree := cost(edges / max(vertices, 1))
	return cells * (junctionCost + (1+degree)*sweepCost)
}

// bandsCost returns the most that it costs to sweep the bands of the LCA table.
func (s *shape) bandsCost() cost {
	return cost(s.core/bandRows+1) * (cost(s.core) + cost(s.coreEdges)) / 2 * bandCost
}

// expectedTableBytes returns the size of the stored LCA table once it is brought up
// to a shape, if it packs as well as it does now.
func (s *shape) expectedTableBytes(r *layout.Reader) int64 {
	old, now := int64(max(r.CoreSize(), bandRows)), int64(max(s.core, bandRows))
	return r.Bytes(layout.LCATable) * now / old * now / old
}

// extensionCost returns what it would cost to bring the tables of r up to a shape.
func (s *shape) extensionCost(r *layout.Reader) cost {
	bytes := s.expectedTableBytes(r)
	total := cost(len(s.role))*clusterCost + s.bandsCost() + cost(bytes)*tileCost
	if s.junctionsFit(tableBudget(r) - bytes) {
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
	return wasteSlack + indexedBytes(r)/6 - waste
}

// indexedBytes returns the size of the graph and its indexes, less the tables.
func indexedBytes(r *layout.Reader) (n int64) {
	for _, s := range []layout.Section{layout.Graph, layout.Names, layout.Order, layout.Children, layout.Closure} {
		n += r.Bytes(s)
	}
	return n
}

func tooMuchFree(r *layout.Reader, free int64) bool { return free > 32*wasteSlack+r.Tx().Size()/5 }

// tablesDue reports whether the tables should be brought up to date. That rewrites
// every cluster record, so it waits until the graph has grown by an eighth.
func tablesDue(r *layout.Reader) bool { return r.HasTable && r.Count()-r.Covered() > r.Covered()/8 }
