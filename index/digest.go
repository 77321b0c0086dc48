package index

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math/bits"
	"slices"
	"strings"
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

// Digest returns the digest of a graph that has this one record. The record must
// be as a database returns it: no edge repeated, and the other lists sorted.
func (r *Record) Digest() Digest {
	var buffer [512]byte
	return sha256.Sum256(r.appendHashed(buffer[:0]))
}

// appendHashed appends the bytes that the digest hashes. They are the same in
// every format and release, however a file stores its records.
func (r *Record) appendHashed(b []byte) []byte {
	var buffer [4]Link
	edges := r.Parents
	if len(edges) > 1 {
		edges = append(buffer[:0], edges...)
		slices.SortFunc(edges, compareEdges)
	}

	b = appendText(b, r.Name)
	b = binary.AppendUvarint(b, uint64(len(edges)))
	for _, edge := range edges {
		b = appendText(b, edge.Parent)
		b = appendText(b, edge.Weight)
	}
	flags := byte(r.Sex)
	if r.Selfed {
		flags |= 1 << 2
	}
	extended := len(r.Attributes)+len(r.Links) > 0
	if extended {
		flags |= 1 << 3
	}
	b = append(b, flags)
	b = appendText(b, r.Label)
	b = appendTexts(b, r.Aliases)
	b = appendTexts(b, r.ReplacedBy)
	if !extended {
		return b
	}

	b = binary.AppendUvarint(b, uint64(len(r.Attributes)))
	for _, a := range r.Attributes {
		b = appendText(appendText(b, a.Key), a.Value)
	}
	b = binary.AppendUvarint(b, uint64(len(r.Links)))
	for _, link := range r.Links {
		b = appendText(appendText(b, link.Kind), link.To)
	}
	return b
}

func compareEdges(a, b Link) int {
	return cmp.Or(strings.Compare(a.Parent, b.Parent), strings.Compare(a.Weight, b.Weight))
}

func appendText(b []byte, text string) []byte {
	b = binary.AppendUvarint(b, uint64(len(text)))
	return append(b, text...)
}

func appendTexts(b []byte, texts []string) []byte {
	b = binary.AppendUvarint(b, uint64(len(texts)))
	for _, text := range texts {
		b = appendText(b, text)
	}
	return b
}
