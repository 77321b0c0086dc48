package build

import (
	"context"
	"sort"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// A tableRow numbers a vertex within the core or within the skeleton.
type tableRow = layout.Row

// fillTables writes the tables of a new file, if the LCA table fits the budget.
func fillTables(ctx context.Context, w *layout.Writer) error {
	if !w.HasTable {
		return nil
	}
	w.HasTable = false
	s := shapeOf(&w.Reader, w.Count(), coreLimit(w.Settings))
	if s == nil {
		return nil
	}
	isDefault := Budget(w.Tables) == Default
	if isDefault && s.bandsCost() > slowestTable*rewriteCost(&w.Reader) {
		return nil
	}
	t := s.newTables(&w.Reader)
	var estimate int64
	if isDefault {
		estimate = t.graph.estimateBytes(t.limit)
	}
	// A table that may not fit is swept, as that can stop halfway.
	fill := t.graph.sweepBand
	switch {
	case estimate > 2*t.limit:
		return nil
	case estimate <= t.limit:
		var err error
		fill, err = t.graph.filler(ctx, w.Settings)
		if err != nil {
			return err
		}
	}
	if err := t.tile(ctx, fill); t.tiled == nil {
		return err
	}
	return t.write(ctx, w)
}

// slowestTable is how many times the cost of the rest of a build the default allows
// the LCA table.
const slowestTable = 10

// tables is the work on the tables of a shape. It changes no file until write.
type tables struct {
	*shape
	graph   *coreGraph
	members []layout.Member
	tiled   *layout.TiledTable // nil until it is made, or if it does not fit
	budget  int64              // the bytes that are left
	limit   int64              // the most that tiled may take
}

func (s *shape) newTables(r *layout.Reader) *tables {
	core := make([]pos, 0, s.core)
	for p, role := range s.role {
		if role&inCore != 0 {
			core = append(core, pos(p))
		}
	}
	members := s.members(core)
	graph := newCoreGraph(r, core, coreParents(r, core, members))
	budget := tableBudget(r) - layout.CoreBytes(s.core)
	return &tables{shape: s, graph: graph, members: members, budget: budget, limit: min(budget, fastestTable(r))}
}

// tile makes the LCA table, and takes its size from the budget.
func (t *tables) tile(ctx context.Context, fill bandFiller) (err error) {
	t.tiled, err = t.graph.tile(ctx, fill, t.limit)
	if t.tiled != nil {
		t.budget -= t.tiled.Bytes()
	}
	return err
}

// write makes the stored tables cover every position. The junction table gains rows,
// and the rest is replaced.
func (t *tables) write(ctx context.Context, w *layout.Writer) error {
	w.HasTable = true
	w.SetTable(t.graph.vertices, t.tiled)
	t.writeClusters(w, t.members)
	writeTopSet(w)
	if !t.junctionsFit(t.budget) {
		return nil
	}
	return t.writeJunctions(ctx, w, t.members)
}

// coreParents returns the graph of the core, by row.
func coreParents(r *layout.Reader, core []pos, members []layout.Member) [][]tableRow {
	parents := make([][]tableRow, len(core))
	for l, p := range core {
		for parent := range r.DAGParents(p).All {
			parents[l] = append(parents[l], members[parent].CoreAbove)
		}
	}
	return parents
}

// coreLimit returns a size that the core must not pass: its directory alone would
// not fit, or its rows could not be numbered.
func coreLimit(s layout.Settings) int {
	if Budget(s.Tables) == Default {
		return layout.MaxCore
	}
	return sort.Search(layout.MaxCore, func(c int) bool { return layout.LeastTableBytes(c+1) > s.Tables })
}
