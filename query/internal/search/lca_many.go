package search

import (
	"slices"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// The LCA of a set is not in general the LCA of one pair with the next vertex, and so
// on. A pair may have several LCAs, and the table gives only the first:
//
//	p   q      a and b have the LCAs p and q, and the table gives p.
//	|\ /|\     But only q is an ancestor of c.
//	| X | \
//	|/ \|  \
//	a   b   c
//
// A pair may be replaced by its LCA if it has no other, since their common ancestors
// are then just the ancestors of that one. This holds if the LCA lies in the cluster of
// either. The ancestors of that vertex are a path up to the cluster's root, and the
// ancestors of the root. The LCA is the lowest common one on the path, and so all the
// other common ones are above it. In a forest that is true of every pair.

// LCAOf returns the first common ancestor of reps in canonical order, or layout.NoPos.
// It overwrites reps. It allocates nothing if the table leaves at most two of them.
func LCAOf(r *layout.Reader, reps []Pos) Pos {
	reps = narrow(r, reps)
	switch len(reps) {
	case 0:
		return noPos
	case 1:
		return reps[0]
	case 2:
		return LCA(r, reps[0], reps[1])
	}
	lowest := foldLCAs(r, slices.Clone(reps)) // the copy keeps reps off the heap
	if len(lowest) == 0 {
		return noPos
	}
	return slices.MinFunc(lowest, r.Compare)
}

// narrow replaces pairs of reps by their only LCA, in place, so that what is left has
// the same common ancestors. It leaves nothing if it finds that they have none.
func narrow(r *layout.Reader, reps []Pos) []Pos {
	if len(reps) == 0 || r.Covered() == 0 {
		return reps
	}
	if inOneCluster(r, reps) {
		for _, p := range reps[1:] {
			reps[0] = tableLCA(r, reps[0], p)
		}
		return reps[:1]
	}
	const partners = 4 // how many of the kept each vertex is tried with, to stay linear
	kept := reps[:1]
	for _, p := range reps[1:] {
		r.Stop.Poll()
		joined := false
		for i := 0; i < min(len(kept), partners) && !joined; i++ {
			if max(kept[i], p) >= r.Covered() {
				continue
			}
			lca := tableLCA(r, kept[i], p)
			if lca == noPos {
				return nil
			}
			root := r.Member(lca).Root()
			joined = root == r.Member(kept[i]).Root() || root == r.Member(p).Root()
			if joined {
				kept[i] = lca
			}
		}
		if !joined {
			kept = append(kept, p)
		}
	}
	return kept
}

// inOneCluster reports whether the table covers reps, and has them in one cluster. Its
// reads do not wait for each other, so their cache misses overlap.
func inOneCluster(r *layout.Reader, reps []Pos) bool {
	if slices.Max(reps) >= r.Covered() {
		return false
	}
	root := r.Member(reps[0]).Root()
	for _, p := range reps[1:] {
		if r.Member(p).Root() != root {
			return false
		}
	}
	return true
}
