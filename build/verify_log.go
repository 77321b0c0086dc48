package build

import (
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/record"
)

// log checks that the entries parse, and lead without a gap to this generation.
func (v *verifier) log() error { return v.replayLog(func(*record.Change) {}) }

func (v *verifier) replayLog(visit func(*record.Change)) error {
	r := v.stored
	var change record.Change
	last, empty := uint64(0), true
	for e := range r.Log(r.Bytes(layout.Log)) {
		if e.Skipped >= e.Generation {
			chunk.Failf("generation %d follows none that can exist", e.Generation)
		}
		if !empty && e.Since() != last {
			chunk.Failf("the changes since generation %d follow generation %d", e.Since(), last)
		}
		last, empty = e.Generation, false
		for d := record.NewDecoder(e.Changes); d.More(); {
			d.Change(&change)
			if d.Err() != nil {
				chunk.Failf("the changes of generation %d are malformed", last)
			}
			visit(&change)
		}
		if err := v.ctx.Err(); err != nil {
			return err
		}
	}
	if !empty && last != r.Generation {
		chunk.Failf("it ends at generation %d, and the database is at %d", last, r.Generation)
	}
	return nil
}

// logOutcome checks that the last change to each name left what the graph has.
func (v *verifier) logOutcome() error {
	var now index.Record
	outdated := map[string]bool{}
	err := v.replayLog(func(c *record.Change) {
		p := v.stored.Find(c.Name)
		holds := c.Removed == (p == layout.NoPos)
		if holds && !c.Removed {
			v.stored.Record(p, &now)
			holds = now.Digest() == c.Digest()
		}
		if holds {
			delete(outdated, c.Name)
		} else {
			outdated[c.Name] = true
		}
	})
	if err == nil && len(outdated) > 0 {
		chunk.Failf("its last changes disagree with the graph, for %d of its names", len(outdated))
	}
	return err
}
