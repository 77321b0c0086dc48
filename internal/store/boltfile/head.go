package boltfile

import (
	"encoding/binary"
	"hash/crc32"

	"github.com/lcadb/lcadb/index"
)

// A Key names one value. Its top byte is the section. Each section is a bbolt
// bucket of its own, so that no page mixes the graph of record with derived data.
type Key uint64

const (
	keySize      = 8
	sectionShift = 56
)

// The sections, as the top byte of a key.
const (
	headSection Key = iota << sectionShift
	GraphSection
	DerivedSection
	LogSection
)

// headKey is the key of the head, and the only one in its section.
const headKey = headSection

// bucketNames holds the name of each section's bucket.
var bucketNames = [...][]byte{[]byte("lcadb"), []byte("graph"), []byte("derived"), []byte("log")}

func (k Key) bucket() []byte {
	section := k >> sectionShift
	return bucketNames[section%Key(len(bucketNames))]
}

// bytes returns the key as it is stored: big-endian, so that bbolt keeps keys in
// numeric order.
func (k Key) bytes() (b [keySize]byte) {
	binary.BigEndian.PutUint64(b[:], uint64(k))
	return b
}

// The head is stored behind an envelope, whose little-endian fields keep their
// places in every format.
//
//	offset  size
//	     0     4  CRC-32C of everything after it
//	     4     4  the format that a release must know to read the file
//	     8     4  the format that it must know to write the file
//	    12     8  bbolt's commit number
//	    20        the head
//
// The commit number ties the head to its meta page, so that a damaged pointer
// cannot bring back an older head.
const (
	readVersionAt  = 4
	writeVersionAt = 8
	commitAt       = 12
	envelopeSize   = 20
)

// versions holds the two formats of an envelope.
type versions struct{ read, write uint32 }

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func envelopeChecksum(stored []byte) uint32 {
	return crc32.Checksum(stored[crc32.Size:], castagnoli)
}

// wrapHead returns a head behind its envelope.
func wrapHead(head []byte, v versions, commit uint64) []byte {
	stored := make([]byte, envelopeSize+len(head))
	binary.LittleEndian.PutUint32(stored[readVersionAt:], v.read)
	binary.LittleEndian.PutUint32(stored[writeVersionAt:], v.write)
	binary.LittleEndian.PutUint64(stored[commitAt:], commit)
	copy(stored[envelopeSize:], head)
	binary.LittleEndian.PutUint32(stored, envelopeChecksum(stored))
	return stored
}

// head returns the head of a commit, once its envelope is verified.
func (t *tree) head(commit uint64) ([]byte, versions, error) {
	stored, err := t.get(headKey)
	if err != nil {
		return nil, versions{}, err
	}
	if stored == nil && !t.hasSections() {
		return nil, versions{}, index.ErrNotDatabase
	}
	if len(stored) < envelopeSize || binary.LittleEndian.Uint32(stored) != envelopeChecksum(stored) {
		return nil, versions{}, damaged("the manifest is missing or fails its checksum")
	}
	v := versions{
		read:  binary.LittleEndian.Uint32(stored[readVersionAt:]),
		write: binary.LittleEndian.Uint32(stored[writeVersionAt:]),
	}
	if v.read > index.Version {
		return nil, v, newerFormat("reading", v.read)
	}
	if binary.LittleEndian.Uint64(stored[commitAt:]) != commit {
		return nil, v, damaged("the manifest is not that of the last commit")
	}
	return stored[envelopeSize:], v, nil
}

// hasSections tells a database that has lost its head from another program's
// bbolt file. It reports whether at least two of our buckets are there, or are
// hidden by damage.
func (t *tree) hasSections() bool {
	found := 0
	for _, name := range bucketNames {
		if root, err := t.bucket(name); root != nil || err != nil {
			found++
		}
	}
	return found >= 2
}
