package build

import (
	"slices"
	"sort"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// minForTopSet is the size below which a graph's tables stay in the cache anyway.
const minForTopSet = 4 * layout.TopSetSize

// writeTopSet stores a top set, as layout describes it, if it would settle three
// pairs in four.
func writeTopSet(w *layout.Writer) {
	w.SetTopSet(nil, nil)
	if w.Condense || w.Count() < minForTopSet {
		return
	}
	weights := pathsDown(&w.Reader)
	topSet := heaviest(weights, layout.TopSetSize)
	w.Sort(topSet)
	slices.Reverse(topSet)
	if topMasks := topMasksOf(&w.Reader, topSet, weights); settledShare(topMasks) >= 0.75 {
		w.SetTopSet(topSet, topMasks)
	}
}

// pathsDown counts the paths from each vertex, as a cheap stand-in for its
// descendants. A vertex never has more paths than any of its parents.
func pathsDown(r *layout.Reader) []float32 {
	weights := make([]float32, r.Count())
	for p := r.Count(); p > 0; {
		p--
		weights[p]++
		for parent := range r.DAGParents(p).All {
			weights[parent] += weights[p]
		}
	}
	return weights
}

// heaviest returns the n positions of greatest weight, preferring the lower
// position in a tie. The result therefore includes its members' ancestors.
func heaviest(weights []float32, n int) (top []pos) {
	for p, weight := range weights {
		if len(top) < n || weight > weights[top[n-1]] {
			at := sort.Search(len(top), func(i int) bool { return weights[top[i]] < weight })
			top = slices.Insert(top, at, pos(p))[:min(len(top)+1, n)]
		}
	}
	return top
}

// topMasksOf computes each vertex's top mask. A vertex outside the top set that
// inherits no signature takes the signature bit with the least weight so far.
func topMasksOf(r *layout.Reader, topSet []pos, weights []float32) []layout.TopMask {
	topMasks := make([]layout.TopMask, r.Count())
	for bit, p := range topSet {
		topMasks[p].Mask = 1 << bit
	}
	var load [64]float32 // of each bit of the signatures
	for p := range topMasks {
		c := &topMasks[p]
		outside := c.Mask == 0
		for parent := range r.DAGParents(pos(p)).All {
			c.Mask |= topMasks[parent].Mask
			c.Signature |= topMasks[parent].Signature
		}
		if outside && c.Signature == 0 {
			bit := slices.Index(load[:], slices.Min(load[:]))
			c.Signature = 1 << bit
			load[bit] += weights[p]
		}
	}
	return topMasks
}

// settledShare estimates the share of pairs whose signatures are disjoint,
// from every pair of an evenly spaced sample.
func settledShare(topMasks []layout.TopMask) float64 {
	const sample = 128
	step, settled := len(topMasks)/sample, 0
	for i := range sample * sample {
		if topMasks[i/sample*step].Signature&topMasks[i%sample*step].Signature == 0 {
			settled++
		}
	}
	return float64(settled) / (sample * sample)
}
