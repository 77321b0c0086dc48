package db

import (
	"context"
	"time"

	"github.com/lcadb/lcadb/internal/store/boltfile"
)

// A Shared handle is a reader that becomes the writer for an update. While it is
// busy it keeps its pin, and the write lock if nobody else wants that, so that
// neither costs a system call each time. A timer lets go of them when it is not.

const (
	// restInterval is how long a Shared handle must be unused before it lets go.
	restInterval = 10 * time.Millisecond
	// longestLinger is how long it stays the writer for the sake of readers on old
	// commits, whom the next writer could escape only by copying the file.
	longestLinger = time.Second
)

// sharing is what a Shared handle knows of its own use. DB.mu guards it.
type sharing struct {
	timer   *time.Timer // calls DB.rest
	ticking bool

	viewed   bool // a view has begun since the timer last fired
	unpinned bool // the current state has given up its pin
	writing  bool // the handle has the write lock, so no other can commit

	// The times are since epoch, because reading only the monotonic clock is quicker.
	epoch     time.Time
	leaseEnd  time.Duration // until then the file counts as the one at the path
	lastWrite time.Duration
}

func (s *sharing) now() time.Duration { return time.Since(s.epoch) }

// startSharing makes a new handle a Shared one.
func (d *DB) startSharing() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.sharing = &sharing{epoch: time.Now(), ticking: true}
	d.sharing.timer = time.AfterFunc(restInterval, d.rest)
}

// follow brings the current state up to the newest commit of any process. The
// caller holds d.mu.
func (d *DB) follow() error {
	s := d.sharing
	s.viewed = true
	s.keepTicking()
	if s.writing {
		return nil
	}

	if now := s.now(); now >= s.leaseEnd {
		if d.file.Replaced() {
			file, err := boltfile.Open(context.Background(), d.path, 0)
			if err == nil {
				err = d.moveTo(file)
			}
			if err != nil {
				return err
			}
			s.unpinned = false
		}
		s.leaseEnd = now + boltfile.Lease
	}
	return d.catchUp()
}

// catchUp pins the newest commit of the handle's own file. The caller holds d.mu.
func (d *DB) catchUp() error {
	s := d.sharing
	tx := d.current.Tx()
	if s.unpinned && tx.Repin() {
		s.unpinned = false
	}
	if !s.unpinned && tx.IsNewest() {
		return nil
	}
	if err := d.moveTo(d.file); err != nil {
		return err
	}
	s.unpinned = false
	return nil
}

func (s *sharing) keepTicking() {
	if !s.ticking {
		s.ticking = true
		s.timer.Reset(restInterval)
	}
}

// takeTurn makes a Shared handle the writer, on the newest commit. The caller holds
// d.writerLock.
func (d *DB) takeTurn(ctx context.Context) error {
	d.mu.Lock()
	err := d.usable()
	d.mu.Unlock()
	if err != nil {
		return err
	}
	if d.writer != nil {
		// Views leave d.file alone during a turn.
		if !d.file.Replaced() {
			return nil
		}
		d.giveUpTurn() // the lock cannot keep another program from renaming
	}
	writer, err := boltfile.OpenWriter(ctx, d.path, d.wait)
	if err != nil {
		return err
	}

	d.mu.Lock()
	defer d.mu.Unlock()
	if writer.Writes(d.file) {
		err = d.catchUp()
	} else {
		err = d.moveToFileOf(writer)
	}
	if err != nil {
		_ = writer.Close() // it wrote nothing
		return err
	}
	d.writer = writer
	d.sharing.unpinned = false
	d.sharing.writing = true
	d.sharing.keepTicking()
	return nil
}

// endTurn follows each change through a Shared handle. The caller holds d.writerLock.
func (d *DB) endTurn() {
	d.mu.Lock()
	d.sharing.lastWrite = d.sharing.now()
	broken := d.current == nil // and so has no timer to let go later
	d.mu.Unlock()
	if d.writer != nil && (broken || d.writer.HasWaiter()) {
		d.giveUpTurn()
	}
}

// giveUpTurn releases the write lock. The caller holds d.writerLock.
func (d *DB) giveUpTurn() {
	// Views must look for others' commits before there can be any.
	d.mu.Lock()
	d.sharing.writing = false
	d.mu.Unlock()
	d.inDoubt = d.inDoubt || d.writer.InDoubt()
	_ = d.writer.Close() // every commit is synced already
	d.writer = nil
}

// rest runs on the timer, and lets go of what the handle is not using.
func (d *DB) rest() {
	select {
	case d.writerLock <- struct{}{}:
		if d.writer != nil && d.shouldGiveUpTurn() {
			d.giveUpTurn()
		}
		d.unlockWriter()
	default: // an update is under way
	}

	d.mu.Lock()
	defer d.mu.Unlock()
	s := d.sharing
	if d.current != nil && !s.writing && !s.viewed && d.current.refs == 1 {
		// The state stays, with its caches, in case nothing is committed meanwhile.
		d.current.Tx().Unpin()
		s.unpinned = true
	}
	s.viewed = false
	s.ticking = false
	if d.current != nil && !s.unpinned {
		s.keepTicking()
	}
}

func (d *DB) shouldGiveUpTurn() bool {
	d.mu.Lock()
	idle := d.sharing.now() - d.sharing.lastWrite
	d.mu.Unlock()
	return d.writer.HasWaiter() || idle > longestLinger || idle > restInterval && !d.writer.KeepsOldCommits()
}
