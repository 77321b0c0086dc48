package boltfile

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"

	"github.com/lcadb/lcadb/index"
)

// A Key names one value. Its top byte is the section, which is a bbolt bucket
// of its own so that no page mixes the graph of record with derived data.
type Key uint64

// The sections, as the top byte of a key.
const (
	headSection Key = iota << 56
	GraphSection
	DerivedSection
	LogSection
)

// headKey holds the one value that says what all the others are.
const headKey = headSection

var bucketNames = [...][]byte{[]byte("lcadb"), []byte("graph"), []byte("derived"), []byte("log")}

func (k Key) bucket() []byte { return bucketNames[k>>56%Key(len(bucketNames))] }

func (k Key) bytes() (b [8]byte) {
	binary.BigEndian.PutUint64(b[:], uint64(k))
	return b
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// envelopeSize covers the fields in front of the head, which keep their
// places in every format: checksum, the version needed to read, the version
// needed to write, and bbolt's commit number.
const envelopeSize = 20

type versions struct{ read, write uint32 }

// seal wraps a head for the given commit. The number ties it to its meta page,
// so that a damaged pointer cannot bring back an older head.
func seal(head []byte, v versions, commit uint64) []byte {
	b := make([]byte, 4, envelopeSize+len(head))
	b = binary.LittleEndian.AppendUint32(b, v.read)
	b = binary.LittleEndian.AppendUint32(b, v.write)
	b = binary.LittleEndian.AppendUint64(b, commit)
	b = append(b, head...)
	binary.LittleEndian.PutUint32(b, crc32.Checksum(b[4:], castagnoli))
	return b
}

// head returns the verified head of a commit.
func (t *tree) head(commit uint64) ([]byte, versions, error) {
	b, err := t.get(headKey)
	if err != nil {
		return nil, versions{}, err
	}
	if b == nil && !t.hasSections() {
		return nil, versions{}, index.ErrNotDatabase
	}
	if len(b) < envelopeSize || binary.LittleEndian.Uint32(b) != crc32.Checksum(b[4:], castagnoli) {
		return nil, versions{}, damaged("the manifest is missing or fails its checksum")
	}
	v := versions{binary.LittleEndian.Uint32(b[4:]), binary.LittleEndian.Uint32(b[8:])}
	if v.read > index.Version {
		return nil, v, newer("reading", v.read)
	}
	if binary.LittleEndian.Uint64(b[12:]) != commit {
		return nil, v, damaged("the manifest is not that of the last commit")
	}
	return b[envelopeSize:], v, nil
}

// hasSections reports whether the tree has too many of our buckets, or too much
// damage, to be taken for another program's.
func (t *tree) hasSections() bool {
	found := 0
	for _, name := range bucketNames {
		if top, err := t.bucket(name); top != nil || err != nil {
			found++
		}
	}
	return found >= 2
}

func newer(use string, version uint32) error {
	return fmt.Errorf("%w: %s it needs format %d, and this release knows format %d; upgrade lcadb", index.ErrNewerFormat, use, version, index.Version)
}
