package layout

import "slices"

// Canonical returns the positions in use, in canonical order. That takes linear
// time if nothing has changed since the last rewrite, and otherwise a sort.
func (r *Reader) Canonical() []Pos {
	ps := make([]Pos, r.Count())
	if r.Vertices == int64(len(ps)) && r.placeByRank(ps) {
		return ps
	}
	ps = slices.AppendSeq(ps[:0], r.Live)
	r.Sort(ps)
	return ps
}

// placeByRank reports whether every position has a rank, which is then its
// index in ps, counted from the end.
func (r *Reader) placeByRank(ps []Pos) bool {
	n := Pos(len(ps))
	for p := Pos(0); p < n; {
		for entries := r.orderEntry(p); len(entries) >= orderEntrySize && p < n; entries, p = entries[orderEntrySize:], p+1 {
			rank := Pos(entries.rank())
			if rank == 0 || rank > n {
				return false
			}
			ps[n-rank] = p
		}
	}
	return true
}
