package db

import (
	"fmt"

	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A state is one commit with its cache of verified chunks, shared by all the
// views of it. It ends when it is no longer current and its last view has.
type state struct {
	*layout.Reader
	refs int // guarded by DB.mu
}

// begin reads the last commit of a file, or of a successor.
func begin(file interface{ Begin() (*boltfile.Tx, error) }) (*state, error) {
	tx, err := file.Begin()
	if err != nil {
		return nil, err
	}
	r, err := layout.NewReader(tx)
	if err != nil {
		tx.End()
		return nil, err
	}
	return &state{Reader: r, refs: 1}, nil
}

func (s *state) release() {
	if s.refs--; s.refs == 0 {
		s.Tx().End()
	}
}

// setState makes s current, or says why nothing is. The caller holds d.mu.
func (d *DB) setState(s *state, broken error) {
	if d.current != nil {
		d.current.release()
	}
	d.current, d.broken = s, broken
}

var errClosed = fmt.Errorf("database %w", ErrClosed)

// read calls f on the current state, and turns damage into an error.
func (d *DB) read(f func(*layout.Reader) error) (err error) {
	d.mu.Lock()
	s := d.current
	if s == nil {
		defer d.mu.Unlock()
		if d.broken != nil {
			return fmt.Errorf("the database must be reopened: %w", d.broken)
		}
		return errClosed
	}
	s.refs++
	d.views++
	d.mu.Unlock()
	defer d.leave(s)
	defer chunk.Catch(&err)
	return f(s.Reader)
}

// leave ends a view. Finishing a transaction needs a lock that a commit holds
// for a while and may unmap a file, so it is done under neither that nor d.mu.
func (d *DB) leave(s *state) {
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case s.refs > 1:
		s.refs--
	case d.applying:
		d.spent = append(d.spent, s)
	default:
		d.mu.Unlock()
		s.release()
		d.mu.Lock()
	}
	d.views--
}

// setApplying brackets a commit, and finishes the states left over from it.
func (d *DB) setApplying(applying bool) {
	d.mu.Lock()
	spent := d.spent
	d.applying, d.spent = applying, nil
	d.mu.Unlock()
	for _, s := range spent {
		s.release()
	}
}
