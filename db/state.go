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

// moveTo makes the last commit of a file the current state, and that file the
// handle's. After an error the handle is as it was, and a new file is closed. The
// caller holds d.mu.
func (d *DB) moveTo(file *boltfile.File) error {
	s, err := beginState(file)
	if err != nil {
		if file != d.file {
			_ = file.Close() // it was only read
		}
		return err
	}
	d.adopt(file, s)
	return nil
}

// adopt is moveTo for a state that has been read already.
func (d *DB) adopt(file *boltfile.File, s *state) {
	d.setState(s, nil)
	if d.file != nil && d.file != file {
		_ = d.file.Close() // it was only read, and open views keep it
		d.compactionError = ""
	}
	d.file = file
}

var errClosed = fmt.Errorf("database %w", ErrClosed)

// usable returns why the handle has no state, if it has none. The caller holds d.mu.
func (d *DB) usable() error {
	switch {
	case d.current != nil:
		return nil
	case d.broken != nil:
		return fmt.Errorf("the database must be reopened: %w", d.broken)
	}
	return errClosed
}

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

// beginView returns the state for a new view, which endView must release.
func (d *DB) beginView() (*state, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := d.usable(); err != nil {
		return nil, err
	}
	if d.sharing != nil {
		if err := d.follow(); err != nil {
			return nil, err
		}
	}
	d.current.refs++
	d.views++
	return d.current, nil
}

// endView releases a view's state. The last release may unmap a file, so it is
// done without d.mu.
func (d *DB) endView(s *state) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if s.refs > 1 {
		s.refs--
	} else {
		d.mu.Unlock()
		s.release()
		d.mu.Lock()
	}
	d.views--
}
