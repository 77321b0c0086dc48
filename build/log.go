package build

import (
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/record"
)

// logChanges gives w the generation that a draft leads to, and logs the way there.
func logChanges(w *layout.Writer, d *draft.Draft) {
	base := d.Base()
	if d.Restored {
		w.Generation = d.Generation
		w.Replica = true
		extendLog(w, base, d.Log)
		return
	}
	w.Generation = base.Generation + 1
	w.Replica = false
	entry := layout.LogEntry{Generation: w.Generation, Before: base.Digest}
	var v draft.Vertex
	for n := range d.Diff().Changed {
		d.Read(&v, n)
		entry.Changes = record.AppendChange(entry.Changes, &record.Change{Record: v.Record, Removed: d.Removed(n)})
		if entry.Size() > base.LogBudget() {
			break // it will not be kept
		}
	}
	extendLog(w, base, []layout.LogEntry{entry})
}

// extendLog adds the newest of the entries that fit in the budget. If that is not
// all of them, it empties the log first, as no delta can reach across the gap.
func extendLog(w *layout.Writer, base *layout.Reader, entries []layout.LogEntry) {
	budget := base.LogBudget()
	first := len(entries)
	for room := budget; first > 0 && entries[first-1].Size() <= room; first-- {
		room -= entries[first-1].Size()
	}
	switch {
	case first > 0:
		w.Drop(layout.Log)
	case w.Bytes(layout.Log) > budget/2*3:
		// Trimming copies the log, so it waits until there is enough to trim.
		w.CopyLog(base, budget)
	}
	for _, e := range entries[first:] {
		w.AddLog(e)
	}
}
