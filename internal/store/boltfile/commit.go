package boltfile

import (
	"cmp"
	"errors"
	"slices"
	"time"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/internal/store/atomicfile"
)

// Commit stores a new head and values, all or none, and syncs them. It must not
// be called while MustReplace holds.
//
// It stores nothing and returns [ErrMapFull] if the map might have to grow, and
// [ErrUnprotected] if a reader from before the writer's time stays for more than a
// moment. It waits for no other reader.
func (w *Writer) Commit(head []byte, puts []Put) error {
	return WithPath(w.name, w.commit(head, puts))
}

func (w *Writer) commit(head []byte, puts []Put) error {
	if w.MustReplace() {
		return cmp.Or(w.unconfirmed, errors.New("a file of an older format cannot be changed in place"))
	}
	if err := w.awaitEarlierReaders(); err != nil {
		return err
	}
	if err := checkStillAt(w.os, w.path); err != nil {
		return err
	}
	if w.mayHaveUnsyncedName { // or a power cut could take the commit away with the file
		if err := atomicfile.SyncName(w.path); err != nil {
			return err
		}
		w.mayHaveUnsyncedName = false
	}
	if err := w.holdPinned(); err != nil {
		return err
	}

	var commit int
	err := update(w.bolt, currentVersions, head, puts, func(b *bolt.Tx) error {
		commit = b.ID()
		if b.Size()+worstGrowth(b.Size(), head, puts) >= w.mapSize {
			return ErrMapFull
		}
		w.bolt.AllocSize = growthStep(b.Size())
		return w.checkBeforeCommit(b, puts)
	})
	if err != nil && commit != 0 && w.lastCommit() == commit {
		// The meta page was written but not synced. bbolt has rolled back its
		// freelist all the same, so it could reuse pages that readers hold.
		w.unconfirmed = unconfirmed(err)
		err = w.unconfirmed
	}
	awaitLease(w.opened)
	return err
}

// holdPinned keeps a bbolt read transaction for the last commit and for each
// earlier one that is pinned. bbolt reuses no page of a commit that has one.
func (w *Writer) holdPinned() error {
	last, err := w.bolt.Begin(false)
	if err != nil {
		return err
	}
	w.held = slices.DeleteFunc(w.held, func(b *bolt.Tx) bool {
		unneeded := b.ID() == last.ID() || !w.isPinned(uint64(b.ID()))
		if unneeded {
			_ = b.Rollback() // it only read
		}
		return unneeded
	})
	w.held = append(w.held, last)
	return nil
}

func (w *Writer) isPinned(commit uint64) bool {
	if w.usesPins {
		return anyLocked(w.os, pinByte(commit), 1)
	}
	return w.reader != nil && w.reader.isPinned(commit)
}

// awaitEarlierReaders waits until no commit is pinned that is older than the one
// the writer found. bbolt stores the pages that such a reader needs as free, so
// nothing can protect them. It waits for about as long as a copy would take.
func (w *Writer) awaitEarlierReaders() error {
	const leastWait, longestWait = 50 * time.Millisecond, time.Second
	const pagesPerMillisecond = 128
	patience := min(leastWait+time.Duration(w.found.pages/pagesPerMillisecond)*time.Millisecond, longestWait)
	start := time.Now()
	for w.mayHaveEarlierReaders && anyLocked(w.os, firstPin, pinByte(w.found.commit)-firstPin) {
		if time.Since(start) > patience {
			return ErrUnprotected
		}
		time.Sleep(lockRetry / 4)
	}
	w.mayHaveEarlierReaders = false // a new reader pins only the newest commit
	return nil
}

// KeepsOldCommits reports whether a reader is on a commit that only this writer
// protects. The next writer would have to wait for it, or copy the file.
func (w *Writer) KeepsOldCommits() bool {
	return slices.ContainsFunc(w.held, func(b *bolt.Tx) bool { return w.isPinned(uint64(b.ID())) })
}

// WastedBytes returns the size of the pages that are free, or kept only for readers.
func (w *Writer) WastedBytes() int64 {
	if w.bolt == nil {
		return 0
	}
	stats := w.bolt.Stats()
	pages := stats.FreePageN
	// Pages are also pending for a commit or two with no reader at all. Those of one
	// large commit are about to be reused, and no reason to compact.
	if len(w.held) > 1 {
		pages += stats.PendingPageN
	}
	return int64(pages) * pageSize
}

// worstGrowth returns the most bytes that a commit can add to a file.
func worstGrowth(fileSize int64, head []byte, puts []Put) int64 {
	// Each value may rewrite a leaf of five values and the branches above it.
	const perValue = 112 << 10
	// The freelist is written anew; allow twice the ids of all the pages.
	freelist := 2 * fileSize * pageIDSize / pageSize

	growth := freelist + perValue + int64(len(head))
	for _, p := range puts {
		growth += perValue + int64(len(p.Value))
	}
	return growth
}

// growthStep returns the spare bytes to add when a file must grow. Each growth
// costs a sync, so the step is a share of the file.
func growthStep(fileSize int64) int {
	const maxStep = 16 << 20
	return int(min(max(fileSize/16, pageSize), maxStep))
}

// lastCommit returns the number of the last commit, or 0 if it cannot be read.
func (w *Writer) lastCommit() int {
	id := 0
	_ = w.bolt.View(func(b *bolt.Tx) error {
		id = b.ID()
		return nil
	})
	return id
}

// checkBeforeCommit checks the pages that bbolt is about to descend. Before the
// first commit it also checks those that bbolt may reuse.
func (w *Writer) checkBeforeCommit(b *bolt.Tx, puts []Put) error {
	t := treeOf(b)
	if !w.freelistChecked {
		if _, err := t.checkFreelist(w.os, w.found); err != nil {
			return err
		}
		w.freelistChecked = true
	}

	t.strict = true
	if _, err := t.get(headKey); err != nil {
		return err
	}
	for _, p := range puts {
		if _, err := t.get(p.Key); err != nil {
			return err
		}
	}
	return nil
}
