package layout

import (
	"fmt"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/chunk"
)

// A Writer prepares a commit in memory, and reads its own writes. Goroutines
// may work on different sections at once.
type Writer struct {
	Reader
	extras       extrasWriter
	newLabelKeys []Key     // see NoteLabel
	uncapped     *Settings // the settings to store, after CapBudgets
}

// NewWriter starts a new file.
func NewWriter(id Identity) *Writer {
	w := &Writer{Reader: Reader{Commit: &Commit{Manifest: Manifest{Identity: id}}}}
	w.open()
	return w
}

// Edit starts a commit on top of the one that r reads.
func (r *Reader) Edit() *Writer {
	w := &Writer{Reader: Reader{Commit: &Commit{Manifest: r.Manifest, tx: r.tx}}}
	w.open()
	return w
}

// CapBudgets lowers the budgets that w builds with to at most the given bytes,
// unless that is 0. The commit still stores the settings as they were.
func (w *Writer) CapBudgets(most int64) {
	if most == 0 {
		return
	}
	settings := w.Settings
	w.uncapped = &settings
	w.Tables = min(w.Tables, most)
	w.Closure = min(w.Closure, most)
}

// Drop empties a section.
func (w *Writer) Drop(s Section) {
	for id := range columnCount {
		if columns[id].section == s {
			w.col[id].Reset()
		}
	}
}

// Flush hands over the full chunks of a finished section of a new file, to be
// stored and not read again.
func (w *Writer) Flush(s Section) (puts []boltfile.Put) {
	for id := range columnCount {
		if columns[id].section == s {
			puts = append(puts, w.col[id].Flush()...)
		}
	}
	return puts
}

// FlushNames is Flush for the names stored so far.
func (w *Writer) FlushNames() []boltfile.Put { return w.col[colNames].Flush() }

// Finish ends the writer's use, and returns what to commit.
func (w *Writer) Finish() (head []byte, puts []boltfile.Put, err error) {
	if w.uncapped != nil {
		w.Settings = *w.uncapped
	}
	w.Extents, w.Tail, puts = w.store.Finish()
	head, err = w.encode()
	return head, puts, err
}

// edit returns item i of a column for writing.
func edit(c *chunk.Column, i uint32, width int) []byte {
	return c.Edit(int64(i)*int64(width), width)
}

// appendItem appends b to a column of variable-length items. The error says that
// the vertex has too much of what.
func appendItem(c *chunk.Column, b []byte, what string) (ref, error) {
	if len(b) > maxRefLength {
		return 0, fmt.Errorf("%w: its %s take more than 16 MiB", index.ErrLimit, what)
	}
	if len(b) == 0 {
		return 0, nil
	}
	return makeRef(c.Append(b), len(b)), nil
}
