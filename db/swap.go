package db

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// change runs f on the current state. If f returns a draft, that is written to
// a successor of the file, which takes its place.
func (d *DB) change(ctx context.Context, f func(*layout.Reader) (*draft.Draft, error)) error {
	var next *boltfile.Replacement
	defer func() {
		if next != nil {
			next.Close()
		}
	}()
	err := d.read(func(r *layout.Reader) error {
		changes, err := f(r)
		if changes == nil || err != nil {
			return err
		}
		if next, err = d.file.Replace(); err != nil {
			return err
		}
		return cmp.Or(build.Rewrite(ctx, changes, next), ctx.Err())
	})
	if next == nil || err != nil {
		return err
	}
	return d.install(next)
}

// install swaps a successor in. Views in flight finish on the old file.
func (d *DB) install(next *boltfile.Replacement) error {
	vacated := false
	file, err := next.InstallAndOpen(func() (err error) {
		err = d.vacate()
		vacated = err == nil
		return err
	})
	if file == nil && !vacated {
		return err
	}
	if !vacated {
		d.mu.Lock()
	}
	if file == nil {
		d.setState(nil, err)
		d.mu.Unlock()
		return err
	}
	old := d.file
	d.file = file
	current, broken := begin(file)
	d.setState(current, broken)
	d.mu.Unlock()
	_ = old.Close() // nothing in it is needed any more
	if err == nil && broken != nil {
		return unreadable(broken)
	}
	return err
}

// vacateWait bounds the wait for a moment without views.
const vacateWait = 2 * time.Second

// vacate closes the file, on a system that cannot replace an open one. It
// waits for a moment when no view is open, and on success returns holding d.mu.
func (d *DB) vacate() error {
	for deadline := time.Now().Add(vacateWait); ; time.Sleep(time.Millisecond) {
		if d.mu.Lock(); d.views == 0 {
			d.setState(nil, nil)
			_ = d.file.Close() // every commit is synced already
			return nil
		}
		d.mu.Unlock()
		if time.Now().After(deadline) {
			return fmt.Errorf("%w: the file must be replaced, and a view has stayed open for %v", ErrLocked, vacateWait)
		}
	}
}
