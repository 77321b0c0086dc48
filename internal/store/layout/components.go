package layout

// Where cycles are condensed, the members of a strongly connected component
// take consecutive positions, the least name last. For ancestry they are a
// chain of one depth: the first member has the component's outside parents,
// and outside children hang on the last, which names the component. Every
// method for acyclic graphs then works unchanged, and counts every member.
//
// A component record is the first and last position and a ref to the links.
const componentSize = 16

// Component returns the first and last member of a vertex's component. Both
// are p unless it lies on a cycle.
func (r *Reader) Component(p Pos) (first, last Pos) {
	if !r.Condense {
		return p, p
	}
	c := at(&r.col[colComponents], uint32(p), componentSize)
	return posAt(c, 0), posAt(c, 4)
}

// Representative returns the member that stands for a vertex's component.
func (r *Reader) Representative(p Pos) Pos {
	if r.Condense {
		_, p = r.Component(p)
	}
	return p
}

// DAGParents returns the distinct parents of a vertex for ancestry. All are lower.
func (r *Reader) DAGParents(p Pos) PosList {
	if !r.Condense {
		return r.Parents(p)
	}
	return ref(le.Uint64(at(&r.col[colComponents], uint32(p), componentSize)[8:])).in(&r.col[colDAGParents])
}

// SetComponent stores the component and the links of a vertex.
func (w *Writer) SetComponent(p, first, last Pos, links PosList) error {
	list, err := appendItem(&w.col[colDAGParents], links, "parents")
	c := edit(&w.col[colComponents], uint32(p), componentSize)
	le.PutUint32(c, uint32(first))
	le.PutUint32(c[4:], uint32(last))
	le.PutUint64(c[8:], uint64(list))
	return err
}
