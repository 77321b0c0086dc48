package build

import (
	"context"
	"math"

	"github.com/lcadb/lcadb/internal/support/progress"
)

// components passes each strongly connected component of the fresh vertices to
// emit, parents first, in the postorder of a depth-first search that goes up
// from each start in turn. Every fresh vertex must be among the starts. It takes the
// parents in the order of parents, which is laid out as p.parents is.
//
// It is Tarjan's algorithm (1972), with its own stack in place of recursion.
func (p *plan) components(ctx context.Context, stage string, starts, parents []node, emit func(members []node)) error {
	const emitted = math.MaxUint32
	type frame struct {
		node   node
		next   uint32 // index into parents
		height uint32 // the length of open just after the node was pushed
	}
	low := make([]uint32, len(p.fresh)) // the least height reachable; 0 until visited
	var path []frame
	var open []node // visited and not emitted
	done := 0
	enter := func(n node) {
		open = append(open, n)
		low[n] = uint32(len(open))
		path = append(path, frame{n, p.offsets[n], low[n]})
	}
	for _, start := range starts {
		if low[start] == 0 {
			enter(start)
		}
		for len(path) > 0 {
			f := &path[len(path)-1]
			if f.next < p.offsets[f.node+1] {
				// A parent that is entered is looked at again once it is left.
				parent := parents[f.next]
				if p.fresh[parent] && low[parent] == 0 {
					enter(parent)
					continue
				}
				f.next++
				if p.fresh[parent] {
					low[f.node] = min(low[f.node], low[parent])
				}
				continue
			}
			if low[f.node] == f.height {
				members := open[f.height-1:]
				for _, n := range members {
					low[n] = emitted
				}
				emit(members)
				open = open[:f.height-1]
			}
			path = path[:len(path)-1]
			if err := progress.Step(ctx, stage, done, len(starts)); err != nil {
				return err
			}
			done++
		}
	}
	return nil
}
