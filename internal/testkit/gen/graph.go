// Package gen makes graphs for tests and benchmarks: every small DAG, seeded
// random ones of several shapes, and ones written out as text. All that it
// generates is made up, and the same arguments always give the same graph.
package gen

import (
	"iter"
	"slices"
	"strings"
)

// A Vertex is a position in a Graph.
type Vertex int32

// None stands for no vertex.
const None Vertex = -1

// A Graph is a DAG whose vertices are numbered from 0, parents first. It takes
// 8 bytes a vertex and 4 an edge besides the names, none of them pointers.
// The zero Graph is empty.
type Graph struct {
	names   []byte
	parents []Vertex
	ends    []bounds
}

// bounds says where a vertex's name and parents end.
type bounds struct{ name, parents uint32 }

// Add appends a vertex and returns it. The name must be new, and the parents
// must be in the graph. A repeated parent counts once. A name with white space
// does not survive the text forms.
func (g *Graph) Add(name string, parents ...Vertex) Vertex {
	g.names = append(g.names, name...)
	g.parents = appendDistinct(g.parents, parents)
	g.ends = append(g.ends, bounds{uint32(len(g.names)), uint32(len(g.parents))})
	return Vertex(len(g.ends) - 1)
}

// appendDistinct appends the first occurrence of each vertex of list to dst.
func appendDistinct(dst, list []Vertex) []Vertex {
	const short = 64
	if len(list) <= short {
		for i, v := range list {
			if !slices.Contains(list[:i], v) {
				dst = append(dst, v)
			}
		}
		return dst
	}
	seen := make(map[Vertex]bool, len(list))
	for _, v := range list {
		if !seen[v] {
			seen[v] = true
			dst = append(dst, v)
		}
	}
	return dst
}

// Include appends a copy of h, with prefix before each name, and returns the
// vertex that h's first has become.
func (g *Graph) Include(prefix string, h *Graph) Vertex {
	base := Vertex(g.Len())
	var parents []Vertex
	for v := range h.Vertices() {
		parents = parents[:0]
		for _, p := range h.Parents(v) {
			parents = append(parents, base+p)
		}
		g.Add(prefix+h.Name(v), parents...)
	}
	return base
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return len(g.ends) }

// Edges returns the number of edges.
func (g *Graph) Edges() int { return len(g.parents) }

// Vertices yields every vertex, parents first.
func (g *Graph) Vertices() iter.Seq[Vertex] {
	return func(yield func(Vertex) bool) {
		for v := range Vertex(g.Len()) {
			if !yield(v) {
				return
			}
		}
	}
}

func (g *Graph) start(v Vertex) bounds {
	if v == 0 {
		return bounds{}
	}
	return g.ends[v-1]
}

func (g *Graph) name(v Vertex) []byte { return g.names[g.start(v).name:g.ends[v].name] }

// Name returns the name of v, or "" for None.
func (g *Graph) Name(v Vertex) string {
	if v == None {
		return ""
	}
	return string(g.name(v))
}

// Names returns the name of each of vs.
func (g *Graph) Names(vs []Vertex) []string {
	names := make([]string, len(vs))
	for i, v := range vs {
		names[i] = g.Name(v)
	}
	return names
}

// Parents returns the parents of v in the order given. The slice belongs to
// the graph.
func (g *Graph) Parents(v Vertex) []Vertex {
	return slices.Clip(g.parents[g.start(v).parents:g.ends[v].parents])
}

// Find returns the vertex with the given name, or None. It costs O(n).
func (g *Graph) Find(name string) Vertex {
	for v := range g.Vertices() {
		if string(g.name(v)) == name {
			return v
		}
	}
	return None
}

// String returns the graph in the notation that Parse reads.
func (g *Graph) String() string {
	var words []string
	for v := range g.Vertices() {
		if len(g.Parents(v)) == 0 {
			words = append(words, g.Name(v))
		}
		for _, p := range g.Parents(v) {
			words = append(words, g.Name(p)+">"+g.Name(v))
		}
	}
	return strings.Join(words, " ")
}
