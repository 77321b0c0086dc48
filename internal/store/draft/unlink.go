package draft

// An edgeIndex finds the edges into one vertex by their parent. Without it,
// unlinking many parents of a vertex would search its list for each.
type edgeIndex struct {
	byParent map[Node][]edgeRef
	newest   edgeRef // later edges are not entered yet
}

// Unlink removes every edge from parent to child, and reports whether there
// was one.
func (d *Draft) Unlink(parent, child Node) (found bool) {
	d.Load(child)
	byParent := d.edgesByParent(child)
	for _, ref := range byParent[parent] {
		found = found || d.inUse(ref)
		d.edge(ref).parent = NoNode
	}
	delete(byParent, parent)
	return found
}

// edgesByParent brings the index of a loaded vertex up to date, and returns it.
func (d *Draft) edgesByParent(n Node) map[Node][]edgeRef {
	x := d.edgeIndexes[n]
	if x.byParent == nil {
		x.byParent = map[Node][]edgeRef{}
	}
	for ref := d.node(n).last; ref > x.newest; ref = d.edge(ref).previous {
		parent := d.edge(ref).parent
		x.byParent[parent] = append(x.byParent[parent], ref)
	}
	x.newest = edgeRef(d.edges.len)
	d.edgeIndexes[n] = x
	return x.byParent
}

// inUse reports whether an edge is neither unlinked nor gone with its parent.
func (d *Draft) inUse(ref edgeRef) bool {
	parent := d.edge(ref).parent
	return parent != NoNode && (!d.hasCuts || ref > d.node(parent).cut)
}

// hasParents reports whether a loaded vertex has an edge into it. It takes the
// removed edges that it passes off the list, so that no later call meets them.
func (d *Draft) hasParents(n Node) bool {
	v := d.node(n)
	for v.last != 0 && !d.inUse(v.last) {
		v.last = d.edge(v.last).previous
	}
	return v.last != 0
}
