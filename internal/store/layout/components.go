package layout

// Where cycles are condensed, the members of a strongly connected component
// take consecutive positions, the least name last. For ancestry they are a
// chain of one depth: the first member has the component's outside parents,
// and outside children hang on the last, which names the component. Every
// method for acyclic graphs then works unchanged, and counts every member.
//
// An item of order/components is:
//
//	0  u32  the first member
//	4  u32  the last member
//	8  u64  a ref to the list of DAG parents
const (
	lastMemberAt  = 4
	dagParentsAt  = 8
	componentSize = 16
)

// Component returns the first and last member of a vertex's component. Both
// are p unless it lies on a cycle.
func (r *Reader) Component(p Pos) (first, last Pos) {
	if !r.Condense {
		return p, p
	}
	c := at(&r.col[colComponents], uint32(p), componentSize)
	return posAt(c, 0), posAt(c, lastMemberAt)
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
	r.Stop.Poll()
	c := at(&r.col[colComponents], uint32(p), componentSize)
	return ref(le.Uint64(c[dagParentsAt:])).in(&r.col[colDAGParents])
}

// SetComponent stores the component and the DAG parents of a vertex.
func (w *Writer) SetComponent(p, first, last Pos, dagParents PosList) error {
	list, err := appendItem(&w.col[colDAGParents], dagParents, "parents")
	c := edit(&w.col[colComponents], uint32(p), componentSize)
	le.PutUint32(c, uint32(first))
	le.PutUint32(c[lastMemberAt:], uint32(last))
	le.PutUint64(c[dagParentsAt:], uint64(list))
	return err
}
