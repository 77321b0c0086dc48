package gen

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math"
	"strings"
)

// Parse reads words of the form P>C, each an edge from parent P to child C.
// A word without ">" is a lone vertex. A cycle is an error.
func Parse(notation string) (*Graph, error) {
	var d draft
	for _, word := range strings.Fields(notation) {
		parent, child, isEdge := strings.Cut(word, ">")
		switch {
		case !isEdge:
			d.add(word, nil)
		case parent == "" || child == "" || strings.Contains(child, ">"):
			return nil, fmt.Errorf("%q is neither a name nor PARENT>CHILD", word)
		default:
			d.add(child, []string{parent})
		}
	}
	return d.graph()
}

// Read reads lines of the form "child parent...", in any order. A cycle is an
// error.
func Read(r io.Reader) (*Graph, error) {
	var d draft
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, math.MaxInt32)
	for lines.Scan() {
		if names := strings.Fields(lines.Text()); len(names) > 0 {
			d.add(names[0], names[1:])
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	return d.graph()
}

// A draft is a graph whose vertices are numbered as they were first named.
type draft struct {
	index   map[string]int
	names   []string
	parents [][]int
}

func (d *draft) intern(name string) int {
	i, ok := d.index[name]
	if !ok {
		if d.index == nil {
			d.index = map[string]int{}
		}
		i = len(d.names)
		d.index[name] = i
		d.names = append(d.names, name)
		d.parents = append(d.parents, nil)
	}
	return i
}

func (d *draft) add(child string, parents []string) {
	c := d.intern(child)
	for _, name := range parents {
		p := d.intern(name)
		d.parents[c] = append(d.parents[c], p)
	}
}

// graph numbers the draft parents first, by a depth-first postorder.
func (d *draft) graph() (*Graph, error) {
	g := new(Graph)
	placed := make([]Vertex, len(d.names))
	open, done := make([]bool, len(d.names)), make([]bool, len(d.names))
	var stack []int
	var parents []Vertex
	for start := range d.names {
		for stack = append(stack, start); len(stack) > 0; {
			i := stack[len(stack)-1]
			if !open[i] {
				open[i] = true
				stack = append(stack, d.parents[i]...)
				continue
			}
			stack = stack[:len(stack)-1]
			if done[i] {
				continue
			}
			parents = parents[:0]
			for _, p := range d.parents[i] {
				if !done[p] {
					return nil, fmt.Errorf("%s is its own ancestor", d.names[i])
				}
				parents = append(parents, placed[p])
			}
			placed[i] = g.Add(d.names[i], parents...)
			done[i] = true
		}
	}
	return g, nil
}

// Reader streams the graph as lines of "child parent...", parents first.
func (g *Graph) Reader() io.Reader { return &reader{graph: g} }

type reader struct {
	graph   *Graph
	next    Vertex
	pending bytes.Buffer
}

func (r *reader) Read(buf []byte) (int, error) {
	for g := r.graph; r.pending.Len() < len(buf) && int(r.next) < g.Len(); r.next++ {
		r.pending.Write(g.name(r.next))
		for _, p := range g.Parents(r.next) {
			r.pending.WriteByte(' ')
			r.pending.Write(g.name(p))
		}
		r.pending.WriteByte('\n')
	}
	return r.pending.Read(buf)
}
