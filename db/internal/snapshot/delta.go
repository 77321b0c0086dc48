package snapshot

import (
	"context"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/record"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// A Delta has been read into memory, and has passed its hash.
type Delta struct {
	Header
	// steps holds the changes of each generation if the delta is Stepped, and
	// otherwise all of them as one.
	steps [][]byte
}

// ReadDelta reads the rest of a delta. It needs no database, so no lock need be
// held while the bytes arrive.
func (r *Reader) ReadDelta(ctx context.Context) (*Delta, error) {
	d := &Delta{Header: r.Header}
	err := r.blocks(ctx, func(b []byte) error {
		if d.Kind == Stepped || len(d.steps) == 0 {
			d.steps = append(d.steps, nil)
		}
		last := len(d.steps) - 1
		d.steps[last] = append(d.steps[last], b...)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if d.Kind == Stepped && uint64(len(d.steps)) != d.Generation-d.Base.Generation {
		return nil, Damaged("it does not have one block for each generation")
	}
	return d, r.end()
}

// Replay returns a draft of the delta's changes over base, which must be at the
// state d.Base. The draft carries the entries for the replica's log.
func (d *Delta) Replay(ctx context.Context, base *layout.Reader) (*draft.Draft, error) {
	p := replay{draft: draft.Over(base), digest: base.Digest, records: map[string]index.Digest{}}
	p.draft.Identity = d.Identity()
	p.draft.Restored = true
	since := d.Base.Generation
	for _, changes := range d.steps {
		entry := layout.LogEntry{Generation: d.Generation, Before: p.digest, Changes: changes}
		if d.Kind == Stepped {
			entry.Generation = since + 1
		}
		entry.Skipped = entry.Generation - since - 1
		since = entry.Generation
		if err := p.step(ctx, changes); err != nil {
			return nil, err
		}
		p.draft.Log = append(p.draft.Log, entry)
	}
	// A change can also alter vertices that it does not name, as a removal does its
	// children. A sound log lists those too, and only then do the digests add up.
	if p.digest != d.Digest {
		return nil, Damaged("its changes do not add up to the digest that it declares")
	}
	return p.draft, nil
}

// A replay applies changes to a draft, and follows the digest that they imply.
type replay struct {
	draft   *draft.Draft
	digest  index.Digest
	records map[string]index.Digest // of each name changed so far; zero once removed
	done    int

	change record.Change
	stored index.Record
}

func (p *replay) step(ctx context.Context, changes []byte) error {
	c := &p.change
	for block := record.NewDecoder(changes); block.More(); p.done++ {
		if err := progress.Step(ctx, "applying", p.done, 0); err != nil {
			return err
		}
		block.Change(c)
		if block.Err() != nil || !c.Removed && !sorted(&c.Record) {
			return Damaged("%v", errMalformed)
		}
		if err := p.draft.Apply(c); err != nil {
			return Damaged("%v", err)
		}
		var now index.Digest
		if !c.Removed {
			now = c.Digest()
		}
		p.digest.Sub(p.recordDigest(c.Name))
		p.digest.Add(now)
		p.records[c.Name] = now
	}
	return nil
}

// recordDigest returns what the vertex of a name adds to the digest so far.
func (p *replay) recordDigest(name string) index.Digest {
	if digest, ok := p.records[name]; ok {
		return digest
	}
	base := p.draft.Base()
	at := base.Find(name)
	if at == layout.NoPos {
		return index.Digest{}
	}
	base.Record(at, &p.stored)
	return p.stored.Digest()
}
