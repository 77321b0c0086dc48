package layout

import "github.com/lcadb/lcadb/internal/store/chunk"

// FollowOnlyParent goes up from p for as long as it is above floor and has exactly one
// DAG parent, and returns where it stops.
func (r *Reader) FollowOnlyParent(p, floor Pos) Pos {
	for p > floor {
		parents := r.DAGParents(p)
		if parents.Len() != 1 {
			break
		}
		if parent := parents.At(0); parent != p-1 || r.Condense {
			p = parent
		} else {
			p = r.followConsecutive(p, floor)
		}
	}
	return p
}

// followConsecutive is FollowOnlyParent over vertices whose only parent is the position before,
// as p's is. Their records and lists lie side by side, so it scans two chunks
// backwards.
func (r *Reader) followConsecutive(p, floor Pos) Pos {
	const inChunk = chunk.Size / vertexSize
	vertices := r.col[colVertices].Chunk(uint32(p / inChunk))[:(p%inChunk+1)*vertexSize]
	list := ref(le.Uint64(vertices[len(vertices)-vertexSize+parentsAt:]))
	parents := r.col[colParents].Chunk(uint32(list.offset() / chunk.Size))[:list.offset()%chunk.Size+posSize]
	for p > floor && len(vertices) >= vertexSize && len(parents) >= posSize {
		stored := ref(le.Uint64(vertices[len(vertices)-vertexSize+parentsAt:]))
		if stored != list || Pos(le.Uint32(parents[len(parents)-posSize:])) != p-1 {
			break
		}
		p--
		list -= posSize
		vertices = vertices[:len(vertices)-vertexSize]
		parents = parents[:len(parents)-posSize]
	}
	return p
}
