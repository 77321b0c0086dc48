package boltfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/index"
)

// ErrMapFull means that a commit might not fit the file's map. A successor of
// the file gets a larger one.
var ErrMapFull = errors.New("the memory map is full")

var errReplaced = errors.New("the file was moved, deleted or replaced while open; reopen it")

// unconfirmed describes a sync that failed after a change had taken effect.
func unconfirmed(err error) error {
	return fmt.Errorf("the disk did not confirm the change, which may or may not be stored: %w", err)
}

// InDoubt reports whether the disk failed to confirm the last change. The file
// then takes no commit, but a successor can take its place.
func (f *File) InDoubt() bool { return f.doubt != nil }

// A Put sets the value of a key.
type Put struct {
	Key   Key
	Value []byte
}

// Commit stores a new head and values, all or none, durably. One goroutine
// commits at a time, and it never waits for a reader.
func (f *File) Commit(head []byte, puts []Put) error {
	if f.doubt != nil {
		return about(f.name, f.doubt)
	}
	if f.Replaced() {
		return about(f.name, errReplaced)
	}
	var commit int
	err := f.update(head, puts, func(b *bolt.Tx) error {
		commit = b.ID()
		// A put may rewrite a leaf of five values and the branches above it.
		worst := int64(len(puts)+1)*(112<<10) + b.Size()/256 + int64(len(head))
		for _, p := range puts {
			worst += int64(len(p.Value))
		}
		if b.Size()+worst >= f.mapped {
			return ErrMapFull
		}
		// Each growth costs a sync, so grow by a share of the file.
		f.bolt.AllocSize = int(min(max(b.Size()/16, pageSize), 16<<20))
		return f.probe(b, puts)
	})
	if err != nil && commit != 0 && f.lastCommit() == commit {
		// The meta page was written but not synced, and bbolt no longer knows
		// which pages its readers hold.
		f.doubt = unconfirmed(err)
		err = f.doubt
	}
	return about(f.name, err)
}

func (f *File) lastCommit() (id int) {
	_ = f.bolt.View(func(b *bolt.Tx) error { // on failure, 0 is no commit
		id = b.ID()
		return nil
	})
	return id
}

// probe checks the pages that bbolt is about to descend, and before the first
// commit those that it may reuse.
func (f *File) probe(b *bolt.Tx, puts []Put) error {
	t := treeOf(b, b.Size())
	if !f.vetted {
		if err := t.checkFree(f.os); err != nil {
			return err
		}
		f.vetted = true
	}
	t.strict = true
	_, err := t.get(headKey)
	for i := 0; err == nil && i < len(puts); i++ {
		_, err = t.get(puts[i].Key)
	}
	return err
}

// update runs one bbolt commit, which keeps the old head if head is nil.
func (f *File) update(head []byte, puts []Put, before func(*bolt.Tx) error) error {
	slices.SortFunc(puts, func(a, b Put) int { return cmp.Compare(a.Key, b.Key) })
	return guard(func() error {
		return f.bolt.Update(func(b *bolt.Tx) error {
			if err := before(b); err != nil {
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
			return put(b, Put{headKey, seal(head, versions{index.Version, index.Version}, uint64(b.ID()))})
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

// FreeBytes returns the size of the pages that a writable file holds for reuse.
func (f *File) FreeBytes() int64 { return int64(f.bolt.Stats().FreePageN) * pageSize }
