package boltfile

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"unsafe"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/lcadb/lcadb/index"
)

// A Put sets the value of a key.
type Put struct {
	Key   Key
	Value []byte
}

// currentVersions are those of what this release writes.
var currentVersions = versions{read: index.Version, write: index.Version}

// onOpen hears of each file that bbolt opens. Tests change it.
var onOpen = func(*bolt.DB) {}

// openBolt gives a file to bbolt, for writing. The caller has the file lock. On
// failure the file is closed.
func openBolt(locked *os.File, opts bolt.Options) (*bolt.DB, error) {
	if err := yieldLockToBolt(locked); err != nil {
		return nil, errors.Join(err, locked.Close())
	}
	opts.OpenFile = func(string, int, os.FileMode) (*os.File, error) { return locked, nil }
	opts.Timeout = defaultWait
	opts.PageSize = pageSize
	b, err := bolt.Open(locked.Name(), 0, &opts)
	if errors.Is(err, bolterrors.ErrTimeout) {
		return nil, lockedError(heldByAnyone)
	}
	if err != nil {
		return nil, err
	}
	onOpen(b)
	return b, nil
}

// update runs one bbolt commit: first prepare, then the puts, then the head. A
// nil head keeps the old one.
func update(db *bolt.DB, v versions, head []byte, puts []Put, prepare func(*bolt.Tx) error) error {
	slices.SortFunc(puts, func(a, b Put) int { return cmp.Compare(a.Key, b.Key) })
	return catchFaults(func() error {
		return db.Update(func(b *bolt.Tx) error {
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
			return put(b, Put{Key: headKey, Value: wrapHead(head, v, uint64(b.ID()))})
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

// treeOf returns the tree that b sees, in bbolt's own map.
func treeOf(b *bolt.Tx) tree {
	// The map is outside the Go heap, and does not move while b is open.
	address := b.DB().Info().Data
	start := *(**byte)(unsafe.Pointer(&address))
	return tree{data: unsafe.Slice(start, b.Size()), root: pageID(b.Cursor().Bucket().Root())}
}
