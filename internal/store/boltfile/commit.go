package boltfile

import (
	"cmp"
	"slices"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/index"
)

// A Put sets the value of a key.
type Put struct {
	Key   Key
	Value []byte
}

// Commit stores a new head and values, all or none, and syncs them. Only one
// goroutine may commit at a time. It never waits for a reader: if the map might
// have to grow, it stores nothing and returns [ErrMapFull].
func (f *File) Commit(head []byte, puts []Put) error {
	if f.unconfirmed != nil {
		return WithPath(f.name, f.unconfirmed)
	}
	if f.Replaced() {
		return WithPath(f.name, errReplaced)
	}

	var commit int
	err := f.update(head, puts, func(b *bolt.Tx) error {
		commit = b.ID()
		if b.Size()+worstGrowth(b.Size(), head, puts) >= f.mapSize {
			return ErrMapFull
		}
		f.bolt.AllocSize = growthStep(b.Size())
		return f.checkBeforeCommit(b, puts)
	})
	if err != nil && commit != 0 && f.lastCommit() == commit {
		// The meta page was written but not synced. bbolt has rolled back its
		// freelist all the same, so it could reuse pages that readers hold.
		f.unconfirmed = unconfirmed(err)
		err = f.unconfirmed
	}
	return WithPath(f.name, err)
}

// InDoubt reports whether the disk failed to confirm the last change. Commit
// then fails, but the file can still be replaced.
func (f *File) InDoubt() bool { return f.unconfirmed != nil }

// FreeBytes returns the size of the pages that a writable file holds for reuse.
func (f *File) FreeBytes() int64 { return int64(f.bolt.Stats().FreePageN) * pageSize }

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
func (f *File) lastCommit() int {
	id := 0
	_ = f.bolt.View(func(b *bolt.Tx) error {
		id = b.ID()
		return nil
	})
	return id
}

// checkBeforeCommit checks the pages that bbolt is about to descend. Before the
// first commit it also checks those that bbolt may reuse.
func (f *File) checkBeforeCommit(b *bolt.Tx, puts []Put) error {
	t := treeOf(b, b.Size())
	if !f.freelistChecked {
		if err := t.checkFreelist(f.os); err != nil {
			return err
		}
		f.freelistChecked = true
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

// update runs one bbolt commit: first prepare, then the puts, then the head. A
// nil head keeps the old one.
func (f *File) update(head []byte, puts []Put, prepare func(*bolt.Tx) error) error {
	slices.SortFunc(puts, func(a, b Put) int { return cmp.Compare(a.Key, b.Key) })
	return catchFaults(func() error {
		return f.bolt.Update(func(b *bolt.Tx) error {
			if err := prepare(b); err != nil {
				return err
			}
			for _, p := range puts {
				if err := put(b, p); err != nil {
					return err
				}
			}
			if head == nil {
				return nil
			}
			current := versions{read: index.Version, write: index.Version}
			return put(b, Put{Key: headKey, Value: wrapHead(head, current, uint64(b.ID()))})
		})
	})
}

func put(b *bolt.Tx, p Put) error {
	bucket := b.Bucket(p.Key.bucket())
	if bucket == nil {
		return damaged("bucket %q is missing", p.Key.bucket())
	}
	key := p.Key.bytes()
	return bucket.Put(key[:], p.Value)
}
