package db

import (
	"fmt"

	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A state is one commit with its cache of verified chunks, shared by all the
// views of it. Its transaction ends when the last reference is released.
type state struct {
	*layout.Reader
	refs int // one for each view, and one while it is current; guarded by DB.mu
}

// beginState reads the last commit of a file, or of a replacement.
func beginState(file interface{ Begin() (*boltfile.Tx, error) }) (*state, error) {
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
	s.refs--
	if s.refs == 0 {
		s.Tx().End()
	}
}

// setState makes s current. If s is nil, broken says why, or is nil after Close.
// The caller holds d.mu.
func (d *DB) setState(s *state, broken error) {
	if d.current != nil {
		d.current.release()
	}
	d.current = s
	d.broken = broken
}

var errClosed = fmt.Errorf("database %w", ErrClosed)

// read calls f on the current state, and returns any damage that f meets.
func (d *DB) read(f func(*layout.Reader) error) (err error) {
	s, err := d.beginView()
	if err != nil {
		return err
	}
	defer d.endView(s)
	defer chunk.Catch(&err)
	return f(s.Reader)
}

func (d *DB) beginView() (*state, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case d.current != nil:
		d.current.refs++
		d.views++
		return d.current, nil
	case d.broken != nil:
		return nil, fmt.Errorf("the database must be reopened: %w", d.broken)
	}
	return nil, errClosed
}

// endView releases a view's state. The last release ends a transaction, which
// needs a bbolt lock that a commit holds for a while, and may unmap a file. So
// that no view waits, it is left to the writer during a commit, and is otherwise
// done without d.mu.
func (d *DB) endView(s *state) {
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case s.refs > 1:
		s.refs--
	case d.committing:
		d.unreleased = append(d.unreleased, s)
	default:
		d.mu.Unlock()
		s.release()
		d.mu.Lock()
	}
	d.views--
}

func (d *DB) beginCommit() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.committing = true
}

// endCommit releases the states whose last view ended during the commit.
func (d *DB) endCommit() {
	d.mu.Lock()
	states := d.unreleased
	d.unreleased = nil
	d.committing = false
	d.mu.Unlock()
	for _, s := range states {
		s.release()
	}
}
