package gedcom

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
)

// A pile is a list that grows without moving, so that its memory is in
// proportion to its length.
type pile[T any] struct {
	chunks [][]T
	len    int
}

const chunkLen = 1024

func (p *pile[T]) push(v T) {
	if p.len%chunkLen == 0 {
		p.chunks = append(p.chunks, make([]T, chunkLen))
	}
	*p.at(p.len) = v
	p.len++
}

func (p *pile[T]) at(i int) *T { return &p.chunks[i/chunkLen][i%chunkLen] }

func (p *pile[T]) last() *T { return p.at(p.len - 1) }

// drain returns the items as a slice, and empties the pile.
func (p *pile[T]) drain() []T {
	all := slices.Concat(p.chunks...)[:p.len]
	*p = pile[T]{}
	return all
}

// An xrefIndex maps xrefs to their numbers. Programs count their records off,
// so the xrefs that differ in a last digit share one entry of the map: it is a
// tenth of the size, and neighbours in the file are neighbours in memory.
type xrefIndex struct {
	stems map[string]int
	rows  pile[[noDigit + 1]xrefID]
}

// noDigit is the column of an xref that does not end in a digit.
const noDigit = 10

// slot returns the place of an xref, which must not be empty. It holds 0 at first.
func (x *xrefIndex) slot(name string) *xrefID {
	column := byte(noDigit)
	if last := name[len(name)-1]; text.IsDigit(last) {
		name, column = name[:len(name)-1], last-'0'
	}
	row, known := x.stems[name]
	if !known {
		if x.stems == nil {
			x.stems = map[string]int{}
		}
		row = x.rows.len
		x.stems[strings.Clone(name)] = row
		x.rows.push([noDigit + 1]xrefID{})
	}
	return &x.rows.at(row)[column]
}
