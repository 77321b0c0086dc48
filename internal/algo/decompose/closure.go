package decompose

import (
	"context"
	"math/bits"

	"github.com/lcadb/lcadb/internal/algo/kernel"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// A Closure is a transitively closed DAG in topological order. Row v has
// v/64+1 words, and bit a%64 of word a/64 is set if a is v or an ancestor of v.
type Closure [][]uint64

// MaxClosed is the number of vertices at which a Closure takes 1 GiB.
const MaxClosed = 1 << 17

// Close returns the closure of g. It takes O(nm/64) time and n²/16 bytes.
func Close(ctx context.Context, g Graph) (Closure, error) {
	c := make(Closure, len(g))
	var block []uint64 // rows of one length share an allocation
	for v, ps := range g {
		if err := progress.Step(ctx, "bit rows", v, len(g)); err != nil {
			return nil, err
		}
		words := v/64 + 1
		if len(block) == 0 {
			block = make([]uint64, 64*words)
		}
		c[v], block = block[:words:words], block[words:]
		c[v][v/64] = 1 << (v % 64)
		for _, p := range ps {
			if !c.Reaches(p, Vertex(v)) {
				kernel.Or(c[v][:len(c[p])], c[p])
			}
		}
	}
	return c, nil
}

// Reaches reports whether a is v or an ancestor of v.
func (c Closure) Reaches(a, v Vertex) bool { return bitRow(c[v]).has(a) }

func (c Closure) lastAmong(set bitRow, v Vertex) (Vertex, bool) {
	for i := len(c[v]) - 1; i >= 0; i-- {
		if word := c[v][i] & set[i]; word != 0 {
			return Vertex(64*i + bits.Len64(word) - 1), true
		}
	}
	return 0, false
}

// supports scans the layers from the top. Once that has cost about as much as
// reading v's row, it tries fewSupports once, and scans on if that gives up. So
// it never costs much more than the scan alone.
func (c Closure) supports(l *layering, v Vertex, limit int, found []Vertex) []Vertex {
	row := bitRow(c[v])
	budget := len(row) / 8
	for i := limit - 1; i >= 0 && len(found) == 0; i-- {
		if budget >= 0 {
			budget -= 1 + len(l.layers[i])
			if budget < 0 {
				if few, ok := fewSupports(l, row, limit, found); ok {
					return few
				}
			}
		}
		for _, a := range l.layers[i] {
			if row.has(a) {
				found = append(found, a)
			}
		}
	}
	return found
}

// fewSupports finds the supports of a vertex from its row, by visiting each of
// its ancestors that is in a layer. It gives up if they outnumber the row's words.
func fewSupports(l *layering, row []uint64, limit int, found []Vertex) ([]Vertex, bool) {
	highest := 0
	budget := len(row)
	for i, word := range l.inside[:len(row)] {
		for word &= row[i]; word != 0; word &= word - 1 {
			budget--
			if budget < 0 {
				return nil, false
			}
			found, highest = l.keepHighest(found, highest, limit, Vertex(64*i+bits.TrailingZeros64(word)))
		}
	}
	return found, true
}

func (c Closure) dependents(l *layering, v Vertex, found []Vertex) []Vertex {
	if above := l.locations[v].layer + 1; above < len(l.layers) {
		for _, d := range l.layers[above] {
			if c.Reaches(v, d) {
				found = append(found, d)
			}
		}
	}
	return found
}
