package decompose

// A bitRow is a set of vertices: v is bit v%64 of word v/64.
type bitRow []uint64

func newBitRow(n int) bitRow { return make(bitRow, (n+63)/64) }

// rowOf returns the vertices of parts as a row of n bits.
func rowOf(n int, parts [][]Vertex) bitRow {
	row := newBitRow(n)
	for _, part := range parts {
		for _, v := range part {
			row.add(v)
		}
	}
	return row
}

func (r bitRow) add(v Vertex)    { r[v/64] |= 1 << (v % 64) }
func (r bitRow) remove(v Vertex) { r[v/64] &^= 1 << (v % 64) }

// has returns false for a vertex past the end of the row.
func (r bitRow) has(v Vertex) bool { return int(v/64) < len(r) && r[v/64]>>(v%64)&1 != 0 }
