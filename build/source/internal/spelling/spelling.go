// Package spelling finds names that differ only in case or spacing, where one of
// them has no row of its own and so is likely a slip for the other.
//
// It must cost little beside a build of millions. So it keeps hashes and not
// names, only appends them while reading, and compares them at the end in buckets
// that fit the processor's cache. BenchmarkSpelling, in package source, has the cost.
package spelling

import (
	"encoding/binary"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cespare/xxhash/v2"

	"github.com/lcadb/lcadb/build/source/internal/reader"
)

const (
	bucketBits   = 8
	recentSlots  = 1 << 10
	largestChunk = 1024
	// maxTexts bounds the bytes of names that are kept to be quoted.
	maxTexts = 4 << 20
)

// A key identifies one spelling of a name.
type key struct {
	folded   uint64 // the hash of the name in lower case and without spaces
	spelling uint16 // a hash of the name as written, or 0 if folding leaves it alone
}

// A mention is a key with where it was seen. It repeats the fields of key so as to
// take 16 bytes.
type mention struct {
	folded   uint64
	line     int32 // that of its row, or else the first
	spelling uint16
	hasRow   bool
}

// A recentName leads to a mention, and has what it takes to decide whether to change
// that without reading it.
type recentName struct {
	written uint64 // the hash of the name as written
	hasRow  bool
	mention *mention
}

// A Check gathers the names of one source. The zero value is ready.
type Check struct {
	// Each bucket is a list of chunks, which never move.
	buckets [1 << bucketBits][][]mention
	// recent saves a second mention of most names, as rows tend to be near their parents'.
	recent [recentSlots]recentName
	// texts has the names that folding changes, each followed by a line break.
	texts  strings.Builder
	buffer []byte
}

// Add notes the names of an entry.
func (c *Check) Add(e *reader.Entry) {
	line := int32(min(e.Line, math.MaxInt32)) //nolint:gosec // it is bounded
	c.note(e.Name, line, true)
	for i := range e.Parents {
		c.note(e.Parents[i].Parent, line, false)
	}
}

func (c *Check) note(name string, line int32, hasRow bool) {
	written := xxhash.Sum64String(name)
	slot := &c.recent[written%recentSlots]
	if slot.mention == nil || slot.written != written {
		folded, spelling := c.hashes(name, written)
		slot.written = written
		slot.mention = c.newMention(folded)
		slot.mention.folded = folded
		slot.mention.spelling = spelling
		if spelling != 0 && c.texts.Len() < maxTexts {
			c.texts.WriteString(name)
			c.texts.WriteByte('\n')
		}
	} else if slot.hasRow || !hasRow {
		return
	}
	slot.hasRow = hasRow
	slot.mention.hasRow = hasRow
	slot.mention.line = line
}

// newMention returns room for a mention in the bucket of a hash.
func (c *Check) newMention(folded uint64) *mention {
	const smallestChunk = 4
	bucket := &c.buckets[folded>>(64-bucketBits)]
	if len(*bucket) == 0 {
		*bucket = append(*bucket, make([]mention, 0, smallestChunk))
	}
	last := &(*bucket)[len(*bucket)-1]
	if len(*last) == cap(*last) {
		*bucket = append(*bucket, make([]mention, 0, min(2*cap(*last), largestChunk)))
		last = &(*bucket)[len(*bucket)-1]
	}
	*last = (*last)[:len(*last)+1]
	return &(*last)[len(*last)-1]
}

func (m *mention) key() key { return key{m.folded, m.spelling} }

// merge takes in a later mention of the same spelling.
func (m *mention) merge(later *mention) {
	if later.hasRow && !m.hasRow {
		*m = *later
	}
}

// hashes returns the fields of a name's key, given its hash as written.
func (c *Check) hashes(name string, written uint64) (folded uint64, spelling uint16) {
	if isFolded(name) {
		return written, 0
	}
	c.buffer = appendFolded(c.buffer[:0], name)
	if string(c.buffer) == name {
		return written, 0
	}
	return xxhash.Sum64(c.buffer), uint16(written%math.MaxUint16) + 1
}

// Eight bytes are tested at a time: adding 0x80 - x to an ASCII byte sets its top bit
// if the byte is at least x.
const (
	wordSize = 8
	ones     = 0x0101010101010101
	topBits  = ones * 0x80
)

func firstWord(s string) uint64 { return binary.LittleEndian.Uint64([]byte(s[:wordSize])) }

// isVisibleASCII reports whether all the bytes of w are ASCII, and none is a space.
func isVisibleASCII(w uint64) bool { return (w|^(w+ones*(0x80-'!')))&topBits == 0 }

// capitals returns the top bit of each byte that is a capital. All must be ASCII.
func capitals(w uint64) uint64 { return (w + ones*(0x80-'A')) &^ (w + ones*(0x80-'Z'-1)) & topBits }

// isFolded reports whether a name is ASCII with no capital and no space.
func isFolded(name string) bool {
	for ; len(name) >= wordSize; name = name[wordSize:] {
		if w := firstWord(name); !isVisibleASCII(w) || capitals(w) != 0 {
			return false
		}
	}
	for i := range len(name) {
		if c := name[i]; c <= ' ' || c >= utf8.RuneSelf || 'A' <= c && c <= 'Z' {
			return false
		}
	}
	return true
}

// appendFolded appends a name in lower case and without spaces.
func appendFolded(b []byte, name string) []byte {
	const topToCaseBit = 2 // from 0x80 to 0x20
	for ; len(name) >= wordSize && isVisibleASCII(firstWord(name)); name = name[wordSize:] {
		w := firstWord(name)
		b = binary.LittleEndian.AppendUint64(b, w|capitals(w)>>topToCaseBit)
	}
	for _, r := range name {
		switch {
		case 'A' <= r && r <= 'Z':
			b = append(b, byte(r)-'A'+'a')
		case ' ' < r && r < utf8.RuneSelf:
			b = append(b, byte(r))
		case !unicode.IsSpace(r):
			b = utf8.AppendRune(b, unicode.ToLower(unicode.ToUpper(r)))
		}
	}
	return b
}
