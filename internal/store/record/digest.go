package record

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math/bits"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/index"
)

// A Digest is the sum, modulo 2^256, of the SHA-256 of every record. Equal
// graphs have equal digests however they came about, and a change updates the
// digest at its own cost.
type Digest [sha256.Size]byte

// String returns the digest in hexadecimal.
func (d Digest) String() string { return hex.EncodeToString(d[:]) }

// Add adds x, as little-endian numbers.
func (d *Digest) Add(x Digest) { d.combine(x, bits.Add64) }

// Sub takes x away.
func (d *Digest) Sub(x Digest) { d.combine(x, bits.Sub64) }

func (d *Digest) combine(x Digest, op func(a, b, carry uint64) (uint64, uint64)) {
	var word, carry uint64
	for at := 0; at < len(d); at += 8 {
		word, carry = op(binary.LittleEndian.Uint64(d[at:]), binary.LittleEndian.Uint64(x[at:]), carry)
		binary.LittleEndian.PutUint64(d[at:], word)
	}
}

// A Hasher hashes records, reusing its buffers.
type Hasher struct {
	buf   []byte
	links []index.Link
}

// Sum returns the digest of a graph of the one record r, whose links are
// distinct and whose aliases and replacements are sorted.
func (h *Hasher) Sum(r *index.Record) Digest {
	sorted := *r
	if len(r.Parents) > 1 {
		h.links = append(h.links[:0], r.Parents...)
		slices.SortFunc(h.links, func(a, b index.Link) int {
			return cmp.Or(strings.Compare(a.Parent, b.Parent), strings.Compare(a.Weight, b.Weight))
		})
		sorted.Parents = h.links
	}
	h.buf = Append(h.buf[:0], &sorted)
	return sha256.Sum256(h.buf)
}
