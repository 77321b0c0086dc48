package build

import (
	"context"
	"slices"
	"sort"

	"github.com/lcadb/lcadb/build/internal/pipeline"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// A tableRow numbers a vertex within the core or within the skeleton.
type tableRow = layout.Row

// fillTables writes the tables of a new file, unless its core is over the budget.
func fillTables(ctx context.Context, w *layout.Writer) error {
	if !w.HasTable {
		return nil
	}
	s := shapeOf(&w.Reader, w.Count(), coreLimit(w.Settings))
	if s == nil {
		w.HasTable = false
		return nil
	}
	return s.writeTables(ctx, w)
}

// writeTables makes the tables cover every position: it fills them if they are
// empty, and otherwise adds rows.
func (s *shape) writeTables(ctx context.Context, w *layout.Writer) error {
	old := w.CoreSize()
	core := s.numberCore(w)
	members := s.members(core)
	parents := coreParents(&w.Reader, core, members)
	s.writeClusters(w, members)
	writeTopSet(w)
	if err := s.writeJunctions(ctx, w, members); err != nil {
		return err
	}
	if old > 0 {
		return addRows(ctx, w, core, parents, old)
	}
	cells, err := fillTable(ctx, w.Settings, parents)
	w.AddCells(cells)
	return err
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

// fillTable returns the cells of a core whose rows are in reverse canonical
// order.
func fillTable(ctx context.Context, s layout.Settings, parents [][]tableRow) ([]uint16, error) {
	chains := min(s.Chains, int64(layout.NoRow)) // no core has more vertices
	return pipeline.Fill(ctx, parents, pipeline.Options{Sweep: s.Sweep, Chains: int(chains)})
}

// numberCore gives the new members of the core the next rows, in reverse
// canonical order, and returns the whole core by row.
func (s *shape) numberCore(w *layout.Writer) []pos {
	old := w.CoreSize()
	core := make([]pos, old, s.core)
	numbered := make(map[pos]bool, old)
	for l := range core {
		core[l] = w.Core(tableRow(l))
		numbered[core[l]] = true
	}
	for p, role := range s.role {
		if role&inCore != 0 && !numbered[pos(p)] {
			core = append(core, pos(p))
		}
	}
	w.Sort(core[old:])
	slices.Reverse(core[old:])
	for _, p := range core[old:] {
		w.AddCore(p)
	}
	return core
}

// addRows adds the rows from old on, computing each from those of its parents.
//
// An append can promote a stored vertex into the core, above vertices that
// have rows. Rows then follow neither ancestry nor canonical order, so a row
// finds its descendants first, and compares cells by rank.
func addRows(ctx context.Context, w *layout.Writer, core []pos, parents [][]tableRow, old int) error {
	canonical := slices.Clone(core)
	w.Sort(canonical)
	rows := make(map[pos]tableRow, len(core))
	for l, p := range core {
		rows[p] = tableRow(l)
	}
	topDown := make([]tableRow, len(core))
	rank := make([]uint16, len(core)+1) // by cell; 0 for none
	for i, p := range canonical {
		topDown[len(core)-1-i] = rows[p]
		rank[rows[p]+1] = uint16(len(core) - i)
	}
	below := make([]bool, len(core))
	var row []uint16
	for m := old; m < len(core); m++ {
		if err := progress.Report(ctx, "extending the table", int64(m-old), int64(len(core)-old)); err != nil {
			return err
		}
		row = append(row[:0], make([]uint16, m+1)...)
		for _, parent := range parents[m] {
			for x := range m {
				if cell := w.Cell(parent, tableRow(x)) + 1; rank[cell] > rank[row[x]] {
					row[x] = cell
				}
			}
		}
		clear(below)
		for _, x := range topDown[rank[m+1]-1:] {
			below[x] = int(x) == m || slices.ContainsFunc(parents[x], func(p tableRow) bool { return below[p] })
			if below[x] && int(x) <= m {
				row[x] = uint16(m + 1)
			}
		}
		w.AddCells(row)
	}
	return nil
}

// coreLimit returns the largest core whose table fits the budget.
func coreLimit(s layout.Settings) int {
	return sort.Search(int(layout.NoRow), func(c int) bool { return layout.TableBytes(c+1) > tableBudget(s) })
}
