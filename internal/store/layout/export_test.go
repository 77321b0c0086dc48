package layout

import "github.com/lcadb/lcadb/internal/store/chunk"

// Columns yields each column that has bytes, with its name and section.
func (w *Writer) Columns(yield func(name string, s Section, c *chunk.Column)) {
	for id := range columnCount {
		if w.col[id].Len() > 0 {
			yield(columns[id].name, columns[id].section, &w.col[id])
		}
	}
}

// ColumnCount is the number of columns that a new file can have: all but the plain
// cells of format 1.
const ColumnCount = int(columnCount) - 1
