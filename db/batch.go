package db

import (
	"context"
	"fmt"
	"sync"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/draft"
)

// A Batch gathers the changes of one update, which take effect in order. It
// takes exact names only, and ends when the function it was passed to returns.
//
// A call that is refused changes nothing, and the batch may go on. Cycles are
// looked for at the end, in the graph as the whole batch leaves it.
type Batch struct {
	ctx context.Context
	db  *DB

	mu      sync.Mutex
	draft   *draft.Draft        // nil once ended
	updated map[draft.Node]bool // see loader.updated
	refs    map[string]bool     // see loader.refs
	failed  error               // something left the draft half changed
}

// change runs one call on the draft. Damage in the stored graph fails the batch.
func (b *Batch) change(f func(*draft.Draft) error) (err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.draft == nil {
		return fmt.Errorf("batch %w", ErrClosed)
	}
	if b.failed != nil {
		return b.failed
	}
	defer func() {
		r := recover()
		if r != nil {
			b.failed = chunk.Caught(r)
			err = b.failed
		}
	}()
	return f(b.draft)
}

// end ends the batch, and returns what keeps it from being stored.
func (b *Batch) end() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.draft = nil
	return b.failed
}

// Add adds a vertex and the edges from its parents. Whatever is missing is
// created and whatever is there stays, so vertices may come in any order.
func (b *Batch) Add(name string, parents ...string) error {
	edges := make([]index.Link, len(parents))
	for i, parent := range parents {
		edges[i].Parent = parent
	}
	return b.Put(index.Record{Name: name, Parents: edges})
}

// Put merges a record into the vertex of its name, creating the vertex and its
// parents if they are missing. Edges, aliases and replacements are added to those
// it has. A label or a sex that is given replaces the old one, and a field left
// empty changes nothing. An alias is taken from any vertex that had it.
//
// To replace the record instead, call [Batch.Set].
func (b *Batch) Put(r index.Record) error {
	return b.change(func(d *draft.Draft) error {
		_, err := d.Put(&r, 0)
		return err
	})
}
