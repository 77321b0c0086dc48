package layout

import "slices"

// Canonical returns the positions in use, in canonical order. That takes linear
// time if nothing has changed since the last rewrite, and otherwise a sort.
func (r *Reader) Canonical() []Pos {
	ps := make([]Pos, r.Count())
	if r.Vertices == int64(len(ps)) && r.fillByRank(ps) {
		return ps
	}
	ps = slices.AppendSeq(ps[:0], r.Live)
	r.Sort(ps)
	return ps
}

// fillByRank puts each position in ps at its rank, counted from the end. It
// returns false if some position has no rank.
func (r *Reader) fillByRank(ps []Pos) bool {
	n := Pos(len(ps))
	for p := Pos(0); p < n; {
		r.Stop.Poll()
		entries := r.orderEntry(p) // to the end of the chunk
		for ; len(entries) >= orderEntrySize && p < n; p++ {
			rank := Pos(entries.rank())
			if rank == 0 || rank > n {
				return false
			}
			ps[n-rank] = p
			entries = entries[orderEntrySize:]
		}
	}
	return true
}
