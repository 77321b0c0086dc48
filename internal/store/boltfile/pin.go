package boltfile

import (
	"errors"
	"sync/atomic"
	"time"
	"unsafe"

	"github.com/lcadb/lcadb/index"
)

// A pin tells the writer that a commit is being read, so that it keeps that
// commit's pages. bbolt frees them in the next commit and reuses them in a later
// one, and the writer looks for pins before each. So a pin is safe if its commit
// was still the newest after the pin was set:
//
//	reader  reads meta 7   pins 7   reads meta 7 again
//	writer                                 writes meta 8   sees the pin   commits 9
//
// If the second read shows a newer commit, the reader starts again with that.

// pinNewest pins the newest commit, and returns its meta page.
func (f *File) pinNewest() (meta, error) {
	m, err := f.newestMeta()
	for err == nil {
		if err := f.pin(m.commit); err != nil {
			return meta{}, err
		}
		if !f.usesPins {
			return m, nil // the only writer is the caller
		}
		pinned := m.commit
		m, err = f.newestMeta()
		if err == nil && m.commit == pinned {
			return m, nil
		}
		f.unpin(pinned)
	}
	return meta{}, err
}

// pinByte returns the byte that stands for a commit. Only damage gives a commit
// number that has to be cut down.
func pinByte(commit uint64) int64 { return firstPin + int64(commit%uint64(firstPin)) }

func (f *File) pin(commit uint64) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.usesPins && f.pins[commit] == 0 {
		if err := lockByte(f.os, pinByte(commit), false); err != nil {
			return explainLock(err, heldByAnyone)
		}
	}
	f.pins[commit]++
	return nil
}

func (f *File) unpin(commit uint64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.pins[commit]--
	if f.pins[commit] > 0 {
		return
	}
	delete(f.pins, commit)
	if f.usesPins {
		_ = unlockByte(f.os, pinByte(commit)) // at worst it lasts until the file is closed
	}
}

func (f *File) isPinned(commit uint64) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.pins[commit] > 0
}

// newestMeta returns the meta page of the newest commit.
func (f *File) newestMeta() (m meta, err error) {
	err = f.readUntorn(func() error {
		m, err = readSoundMeta(f.os)
		return err
	})
	if f.salvaging && errors.Is(err, index.ErrCorrupt) && m.valid && minPages <= m.pages && m.pages <= maxPages {
		return m, nil
	}
	return m, err
}

// readUntorn calls read, which looks at the meta pages. One that is being written
// can look damaged, so damage is believed only if it lasts, or there is no writer.
func (f *File) readUntorn(read func() error) error {
	const pause, tries = time.Millisecond, 100
	for try := 0; ; try++ {
		err := read()
		if !errors.Is(err, index.ErrCorrupt) || try == tries {
			return err
		}
		mayBeWritten := f.besideWriter || f.usesPins && anyLocked(f.os, writerByte, 1)
		if !mayBeWritten {
			return read() // a writer may just have left
		}
		time.Sleep(pause)
	}
}

// IsNewest reports whether no later commit has been made in the file. It makes no
// system call: the next commit's number would show in the other meta page.
func (tx *Tx) IsNewest() bool {
	other := (tx.meta.commit + 1) % metaPages
	number := (*uint64)(unsafe.Pointer(&tx.tree.data[other*pageSize+pageHeaderSize+metaCommitAt]))
	return atomic.LoadUint64(number) <= tx.meta.commit
}

// Unpin lets the writer reuse the pages of the commit. The transaction must not
// be read again unless Repin succeeds.
func (tx *Tx) Unpin() {
	if tx.pinned {
		tx.pinned = false
		tx.file.unpin(tx.meta.commit)
	}
}

// Repin undoes Unpin, and reports whether it could: only the newest commit is
// sure to have kept its pages.
func (tx *Tx) Repin() bool {
	if tx.pinned {
		return true
	}
	tx.pinned = tx.file.pin(tx.meta.commit) == nil
	if !tx.IsNewest() {
		tx.Unpin()
	}
	return tx.pinned
}

// Lease is how long a reader may trust that its file is still the one at the
// path. In return, nothing is acknowledged in a file until it has been at its path
// for that long. A reader that looks once in each lease thus misses no commit, and
// needs no system call in between.
const Lease = time.Millisecond

// awaitLease returns once a lease has passed since a file was seen at its path.
func awaitLease(seen time.Time) { time.Sleep(Lease - time.Since(seen)) }
