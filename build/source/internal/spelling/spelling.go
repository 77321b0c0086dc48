// Package spelling finds names that differ only in case or spacing, where one of
// them has no row of its own and so is likely a slip for the other.
//
// It must cost little beside a build of millions. So it keeps hashes and not
// names, only appends them while reading, and compares them at the end in buckets
// that fit the processor's cache. BenchmarkSpelling, in package source, has the cost.
package spelling

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cespare/xxhash/v2"

	"github.com/lcadb/lcadb/build/source/internal/reader"
)

const (
	bucketBits   = 8
	recentSlots  = 1 << 14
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

// A Check gathers the names of one source. The zero value is ready.
type Check struct {
	// Each bucket is a list of chunks, which never move.
	buckets [1 << bucketBits][][]mention
	// recent saves a second mention of most names, as rows tend to be near their parents'.
	recent [recentSlots]*mention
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
	k := c.keyOf(name)
	m := mention{folded: k.folded, spelling: k.spelling, line: line, hasRow: hasRow}
	slot := &c.recent[k.folded%recentSlots]
	if seen := *slot; seen != nil && seen.key() == k {
		seen.merge(&m)
		return
	}
	*slot = c.store(m)
	if k.spelling != 0 && c.texts.Len() < maxTexts {
		c.texts.WriteString(name)
		c.texts.WriteByte('\n')
	}
}

func (c *Check) store(m mention) *mention {
	const smallestChunk = 4
	bucket := &c.buckets[m.folded>>(64-bucketBits)]
	if len(*bucket) == 0 {
		*bucket = append(*bucket, make([]mention, 0, smallestChunk))
	}
	last := &(*bucket)[len(*bucket)-1]
	if len(*last) == cap(*last) {
		*bucket = append(*bucket, make([]mention, 0, min(2*cap(*last), largestChunk)))
		last = &(*bucket)[len(*bucket)-1]
	}
	*last = append(*last, m)
	return &(*last)[len(*last)-1]
}

func (m *mention) key() key { return key{m.folded, m.spelling} }

// merge takes in a later mention of the same spelling.
func (m *mention) merge(later *mention) {
	if later.hasRow && !m.hasRow {
		*m = *later
	}
}

func (c *Check) keyOf(name string) key {
	written := xxhash.Sum64String(name)
	if isFolded(name) {
		return key{folded: written}
	}
	c.buffer = appendFolded(c.buffer[:0], name)
	if string(c.buffer) == name {
		return key{folded: written}
	}
	return key{folded: xxhash.Sum64(c.buffer), spelling: uint16(written%math.MaxUint16) + 1}
}

// isFolded reports whether a name is ASCII with no capital and no space. It tests
// eight bytes at a time: adding 0x80 - x to an ASCII byte sets its top bit if the
// byte is at least x.
func isFolded(name string) bool {
	const ones = 0x0101010101010101
	var bad uint64
	for ; len(name) >= 8; name = name[8:] {
		w := uint64(name[0]) | uint64(name[1])<<8 | uint64(name[2])<<16 | uint64(name[3])<<24 |
			uint64(name[4])<<32 | uint64(name[5])<<40 | uint64(name[6])<<48 | uint64(name[7])<<56
		capital := (w + ones*(0x80-'A')) &^ (w + ones*(0x80-'Z'-1))
		visible := w + ones*(0x80-'!')
		bad |= w | capital | ^visible
	}
	for i := range len(name) {
		if c := name[i]; c <= ' ' || c >= utf8.RuneSelf || 'A' <= c && c <= 'Z' {
			return false
		}
	}
	return bad&(ones*0x80) == 0
}

func appendFolded(b []byte, name string) []byte {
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
