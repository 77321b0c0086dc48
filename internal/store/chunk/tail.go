package chunk

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/lcadb/lcadb/internal/store/boltfile"
)

// A small commit changes a few bytes in each of a dozen columns. Rewriting
// those chunks would cost a dozen large writes, so the differences are kept in
// the head instead, as the tail. When it outgrows these limits it is folded:
// the chunks are rewritten with their patches applied.
const (
	maxTailBytes  = 16 << 10
	maxTailChunks = 128
)

// An entry of the tail is:
//
//	 0  u64  the key of the chunk
//	 8  u16  the length of the patches
//	10       the patches
//
// A patch is:
//
//	0  u16  an offset in the chunk
//	2  u16  a length
//	4       the bytes to put there
const (
	entryLengthAt = 8
	entryHeader   = 10

	patchLengthAt = 2
	patchHeader   = 4
)

// An entry holds the patches of one chunk.
type entry struct {
	key     boltfile.Key
	patches []byte
}

// A tail is sorted by key.
type tail []entry

func parseTail(b []byte) (t tail) {
	if len(b) > maxTailBytes {
		Failf("the tail is too long")
	}
	for len(b) > 0 {
		if len(b) < entryHeader {
			Failf("the tail is cut short")
		}
		end := entryHeader + int(binary.LittleEndian.Uint16(b[entryLengthAt:]))
		if end > len(b) {
			Failf("the tail is cut short")
		}
		t = append(t, entry{boltfile.Key(binary.LittleEndian.Uint64(b)), b[entryHeader:end]})
		b = b[end:]
	}
	return t
}

func (t tail) encode() (b []byte) {
	slices.SortFunc(t, func(a, b entry) int { return cmp.Compare(a.key, b.key) })
	for _, e := range t {
		b = binary.LittleEndian.AppendUint64(b, uint64(e.key))
		b = binary.LittleEndian.AppendUint16(b, uint16(len(e.patches)))
		b = append(b, e.patches...)
	}
	return b
}

func (t tail) search(key boltfile.Key) (int, bool) {
	return slices.BinarySearchFunc(t, key, func(e entry, k boltfile.Key) int { return cmp.Compare(e.key, k) })
}

// find returns the patches of a chunk, or nil.
func (t tail) find(key boltfile.Key) []byte {
	if i, ok := t.search(key); ok {
		return t[i].patches
	}
	return nil
}

// of returns the entries of one column.
func (t tail) of(c *Column) tail {
	if c.reset {
		return nil
	}
	from, _ := t.search(c.key)
	to, _ := t.search(c.key | sumsKey)
	return t[from:to]
}

func applyPatches(p *Chunk, patches []byte) {
	for len(patches) >= patchHeader {
		at := int(binary.LittleEndian.Uint16(patches))
		n := int(binary.LittleEndian.Uint16(patches[patchLengthAt:]))
		patches = patches[patchHeader:]
		if n > len(patches) || at+n > Size {
			Failf("a patch lies outside its chunk")
		}
		copy(p[at:], patches[:n])
		patches = patches[n:]
	}
}

// diff returns the patches that turn old, padded with zeros, into p.
func diff(old []byte, p *Chunk) (patches []byte) {
	// Patches are whole words. Equal bytes are skipped a stride at a time.
	// Both lengths divide Size.
	const word, stride = 8, 480
	if len(old) < Size {
		var padded Chunk
		copy(padded[:], old)
		old = padded[:]
	}
	same := func(at, n int) bool { return bytes.Equal(old[at:at+n], p[at:at+n]) }
	for at := 0; at < Size; {
		switch {
		case at%stride == 0 && same(at, stride):
			at += stride
		case same(at, word):
			at += word
		default:
			from := at
			for at < Size && !same(at, word) {
				at += word
			}
			patches = binary.LittleEndian.AppendUint16(patches, uint16(from))
			patches = binary.LittleEndian.AppendUint16(patches, uint16(at-from))
			patches = append(patches, p[from:at]...)
		}
	}
	return patches
}
