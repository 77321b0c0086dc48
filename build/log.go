package build

import (
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/record"
)

// logChanges begins a new generation in w, and logs how the draft differs from
// the stored graph. A change too large for the log empties it, as no delta can
// reach across the gap.
func logChanges(w *layout.Writer, d *draft.Draft) {
	base := d.Base()
	w.Generation, w.Replica = base.Generation+1, false
	entry := layout.LogEntry{Generation: w.Generation, Before: base.Digest}
	var v draft.Vertex
	for n := range d.Diff().Changed {
		d.Read(&v, n)
		entry.Changes = record.AppendChange(entry.Changes, &record.Change{Record: v.Record, Removed: d.Removed(n)})
		if int64(len(entry.Changes)) > base.LogBudget() {
			w.Drop(layout.Log)
			return
		}
	}
	// Trimming copies the log, so it waits until there is enough to trim.
	if w.Bytes(layout.Log) > base.LogBudget()/2*3 {
		w.CopyLog(base, base.LogBudget())
	}
	w.AddLog(entry)
}
