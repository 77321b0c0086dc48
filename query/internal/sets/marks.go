package sets

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/runs"
)

const (
	wordBits = 64
	// denseRatio is about how many words of an array cost what one in a map does.
	denseRatio = 64
)

// marks is a growing set of positions, with a bit for each. Its words are in a map
// until an array of all of them is as cheap, so a small set costs nothing for the
// size of the graph.
type marks struct {
	words  int // that the whole graph takes
	sparse map[pos]uint64
	dense  []uint64
}

func newMarks(r *layout.Reader) *marks {
	return &marks{words: int(r.Count()/wordBits) + 1, sparse: map[pos]uint64{}}
}

func (m *marks) has(p pos) bool {
	if m.dense != nil {
		return m.dense[p/wordBits]>>(p%wordBits)&1 != 0
	}
	return m.sparse[p/wordBits]>>(p%wordBits)&1 != 0
}

// add marks a position, and reports whether it is new.
func (m *marks) add(p pos) bool {
	if m.has(p) {
		return false
	}
	if m.dense == nil && len(m.sparse) > m.words/denseRatio {
		m.dense = make([]uint64, m.words)
		for i, word := range m.sparse {
			m.dense[i] = word
		}
	}
	if m.dense != nil {
		m.dense[p/wordBits] |= 1 << (p % wordBits)
	} else {
		m.sparse[p/wordBits] |= 1 << (p % wordBits)
	}
	return true
}

func (m *marks) list() (l runs.List) {
	if m.dense != nil {
		for i, word := range m.dense {
			l = appendWord(l, pos(i), word)
		}
		return l
	}
	for _, i := range slices.Sorted(maps.Keys(m.sparse)) {
		l = appendWord(l, i, m.sparse[i])
	}
	return l
}

// appendWord appends the runs of set bits in word number i.
func appendWord(l runs.List, i pos, word uint64) runs.List {
	for word != 0 {
		start := bits.TrailingZeros64(word)
		end := start + bits.TrailingZeros64(^(word >> start))
		l = l.Add(runs.Run{Lo: i*wordBits + pos(start), Hi: i*wordBits + pos(end-1)})
		word = word >> end << end
	}
	return l
}
