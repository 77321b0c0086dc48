package layout

import "github.com/lcadb/lcadb/internal/store/chunk"

// A cell of the junction table is:
//
//	0  u16  the row of the nearest junction plus one, or 0 for none
//	2  u16  its distance to the higher row of the pair
//	4  u16  its distance to the lower row
//
// An item of clusters/exits is:
//
//	0  u16  the row of the vertex's lowest ancestor in the skeleton
//	2  u32  the distance from that ancestor
const (
	toHigherAt     = 2
	toLowerAt      = 4
	exitDistanceAt = 2

	junctionSize = 6
	exitSize     = 6
)

// JunctionBytes returns the size of the junction table of a skeleton of s
// vertices.
func JunctionBytes(s int) int64 { return junctionSize*int64(s)*int64(s+1)/2 + posSize*int64(s) }

// SkeletonSize returns the number of vertices that have rows in the junction
// table.
func (r *Reader) SkeletonSize() int { return int(r.col[colSkeleton].Len() / posSize) }

// Skeleton returns the vertex with a row of the junction table.
func (r *Reader) Skeleton(row Row) Pos {
	return posAt(at(&r.col[colSkeleton], uint32(row), posSize), 0)
}

// AddSkeleton gives a vertex the next row of the junction table.
func (w *Writer) AddSkeleton(p Pos) { w.col[colSkeleton].Write(PosList(nil).With(p)) }

// Exit returns the row of a covered vertex's lowest ancestor in the skeleton,
// or NoRow, and the distance from it. A forest stores no exits.
func (r *Reader) Exit(p Pos) (Row, int) {
	if r.col[colExits].Len() == 0 {
		return NoRow, 0
	}
	b := at(&r.col[colExits], uint32(p), exitSize)
	return le.Uint16(b), int(le.Uint32(b[exitDistanceAt:]))
}

// SetExit stores what Exit returns.
func (w *Writer) SetExit(p Pos, row Row, distance uint32) {
	b := edit(&w.col[colExits], uint32(p), exitSize)
	le.PutUint16(b, row)
	le.PutUint32(b[exitDistanceAt:], distance)
}

// Junction returns the nearest junction of two vertices of the skeleton, or
// NoRow, and its distance to each.
func (r *Reader) Junction(a, b Row) (junction Row, toA, toB int) {
	cell := at(&r.col[colJunctions], triangle(a, b), junctionSize)
	toA, toB = int(le.Uint16(cell[toHigherAt:])), int(le.Uint16(cell[toLowerAt:]))
	if a < b {
		toA, toB = toB, toA
	}
	return le.Uint16(cell) - 1, toA, toB
}

// AddJunctions appends cells, of three numbers each, to the triangle.
func (w *Writer) AddJunctions(cells []uint16) { addNumbers(&w.col[colJunctions], cells) }

// addNumbers appends to a column of 16-bit numbers.
func addNumbers(c *chunk.Column, numbers []uint16) {
	for len(numbers) > 0 {
		n := min(len(numbers), (chunk.Size-int(c.Len()%chunk.Size))/2)
		b := c.Edit(c.Len(), 2*n)
		for i, number := range numbers[:n] {
			le.PutUint16(b[2*i:], number)
		}
		numbers = numbers[n:]
	}
}
