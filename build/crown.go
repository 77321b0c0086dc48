package build

import (
	"slices"
	"sort"

	"github.com/lcadb/lcadb/internal/store/layout"
)

// minCrowned is the size below which a graph's tables stay in the cache anyway.
const minCrowned = 4 * layout.TopSetSize

// writeCrown stores a crown, as layout describes it, if it would settle three
// pairs in four.
func writeCrown(w *layout.Writer) {
	w.SetTopSet(nil, nil)
	if w.Condense || w.Count() < minCrowned {
		return
	}
	weights := pathsDown(&w.Reader)
	crown := heaviest(weights, layout.TopSetSize)
	w.Sort(crown)
	slices.Reverse(crown)
	if crests := crestsOf(&w.Reader, crown, weights); settledShare(crests) >= 0.75 {
		w.SetTopSet(crown, crests)
	}
}

// pathsDown counts the paths from each vertex, as a cheap stand-in for its
// descendants. No vertex has more than a parent.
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

// heaviest returns the n positions of greatest weight, the lower of equals. So
// it has the ancestors of each.
func heaviest(weights []float32, n int) (top []pos) {
	for p, weight := range weights {
		if len(top) < n || weight > weights[top[n-1]] {
			at := sort.Search(len(top), func(i int) bool { return weights[top[i]] < weight })
			top = slices.Insert(top, at, pos(p))[:min(len(top)+1, n)]
		}
	}
	return top
}

func crestsOf(r *layout.Reader, crown []pos, weights []float32) []layout.TopMask {
	crests := make([]layout.TopMask, r.Count())
	for bit, p := range crown {
		crests[p].Mask = 1 << bit
	}
	var load [64]float32 // of each bit of the signatures
	for p := range crests {
		c := &crests[p]
		outside := c.Mask == 0
		for parent := range r.DAGParents(pos(p)).All {
			c.Mask |= crests[parent].Mask
			c.Signature |= crests[parent].Signature
		}
		if outside && c.Signature == 0 {
			bit := slices.Index(load[:], slices.Min(load[:]))
			c.Signature, load[bit] = 1<<bit, load[bit]+weights[p]
		}
	}
	return crests
}

// settledShare estimates the share of pairs whose signatures are disjoint,
// from every pair of an evenly spaced sample.
func settledShare(crests []layout.TopMask) float64 {
	const sample = 128
	step, settled := len(crests)/sample, 0
	for i := range sample * sample {
		if crests[i/sample*step].Signature&crests[i%sample*step].Signature == 0 {
			settled++
		}
	}
	return float64(settled) / (sample * sample)
}
