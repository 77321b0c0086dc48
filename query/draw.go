package query

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/stop"
	"github.com/lcadb/lcadb/query/internal/people"
	"github.com/lcadb/lcadb/query/internal/picture"
	"github.com/lcadb/lcadb/query/internal/search"
)

// longestStretch is the most vertices in a row that a drawing shows where
// nothing forks or merges.
const longestStretch = 8

// A Drawing shows how vertices descend from their LCAs, or shows a set. It can be
// written after its view has ended. Its fields describe the picture, and changing them
// does not change it.
type Drawing struct {
	// Vertices holds all that are shown, in canonical order.
	Vertices []ID
	// LCAs holds those of them that are LCAs, in canonical order.
	LCAs []ID
	// Edges is in the canonical order of the children, then of the parents.
	Edges []DrawnEdge
	// Couples holds the marriages and partnerships of a [Tie], in its order.
	Couples []DrawnCouple

	graph picture.Graph
}

// A DrawnEdge is an edge of a [Drawing], or a folded path.
type DrawnEdge struct {
	Parent, Child ID
	// Skipped counts the vertices left out between the two.
	Skipped int
	// Kind is empty unless a link, such as [index.LinkAdoptiveParent], says that the
	// parent is not one by birth. The graph need not have such an edge.
	Kind string
}

// WriteDOT writes the drawing for Graphviz, with the names as ids.
func (d *Drawing) WriteDOT(w io.Writer) error { return picture.DOT(w, &d.graph) }

// WriteMermaid writes the drawing as a Mermaid flowchart.
func (d *Drawing) WriteMermaid(w io.Writer) error { return picture.Mermaid(w, &d.graph) }

// WriteSVG lays the drawing out, and writes it as a self-contained image.
func (d *Drawing) WriteSVG(w io.Writer) error { return picture.SVG(w, &d.graph) }

// Draw returns a drawing of the [View.Path] from each LCA of the vertices down
// to each of them. Where
// more than eight vertices follow each other with no fork, merge, LCA or given
// vertex among them, all but the first and the last are folded into one edge.
// It searches upward from each vertex as far as the LCAs.
//
// Two people also get their closest [Tie], if it has at most four steps or fewer than
// their paths from any LCA. With neither a tie nor an LCA, the drawing has no vertices.
func (v *View) Draw(ids ...ID) (Drawing, error) {
	return answer(v, ids, func() Drawing {
		s := pathUnion{}
		lcas := search.LCAs(&v.r, v.reps(ids))
		distance := v.addPaths(s, lcas, ids)
		var couples []DrawnCouple
		if len(ids) == 2 {
			couples = v.addTie(s, ids[0], ids[1], distance)
		}
		if len(lcas)+len(s) == 0 {
			return Drawing{}
		}
		for _, id := range ids {
			s.at(pos(id)).asked = true
		}
		for _, lca := range lcas {
			s.at(lca).lca = true
		}
		v.markOtherParents(s)
		s.fold(&v.r.Stop)
		return v.drawing(s, couples)
	})
}

// addPaths adds the path from each LCA to each vertex. It returns the fewest edges in
// those from one LCA, or the largest int if there is none.
func (v *View) addPaths(s pathUnion, lcas []pos, ids []ID) int {
	if len(lcas) == 0 {
		return math.MaxInt
	}
	edges := make([]int, len(lcas))
	for _, id := range ids {
		for i, length := range search.PathEdges(&v.r, lcas, pos(id), s.addEdge) {
			edges[i] += length
		}
	}
	return slices.Min(edges)
}

// maxDrawnSet is the most vertices in a drawing of a set.
const maxDrawnSet = 5000

// DrawSet returns a drawing of the members of a set, with every edge between two of
// them. Nothing is folded or highlighted, and it has no LCAs. A set of more than 5,000
// is refused with db.ErrLimit.
func (v *View) DrawSet(set Set) (Drawing, error) {
	var ids []ID
	for id, err := range set.Members() {
		if err != nil {
			return Drawing{}, err
		}
		if len(ids) == maxDrawnSet {
			return Drawing{}, fmt.Errorf("%w: a drawing holds at most %d vertices, and the set has %d", index.ErrLimit, maxDrawnSet, set.Len())
		}
		ids = append(ids, id)
	}
	return answer(v, ids, func() Drawing {
		s := pathUnion{}
		for _, id := range ids {
			s.at(pos(id))
		}
		for _, id := range ids {
			child := pos(id)
			for parent := range v.r.Parents(child).All {
				if s[parent] != nil && parent != child {
					s[parent].children[child] = 0
				}
			}
		}
		return v.drawing(s, nil)
	})
}

// A pathUnion is the graph that some paths make together.
type pathUnion map[pos]*pathVertex

type pathVertex struct {
	asked, lca bool
	linked     bool // it is one of a couple, or at an edge that is not one of birth
	parents    int
	children   map[pos]int // with the vertices skipped on the way to each
}

// at returns the vertex at p, and adds it if it is new.
func (s pathUnion) at(p pos) *pathVertex {
	if s[p] == nil {
		s[p] = &pathVertex{children: map[pos]int{}}
	}
	return s[p]
}

// addEdge adds an edge, unless it is there.
func (s pathUnion) addEdge(parent, child pos) {
	children := s.at(parent).children
	if _, drawn := children[child]; !drawn {
		children[child] = 0
		s.at(child).parents++
	}
}

// plain reports whether a vertex may be folded away.
func (n *pathVertex) plain() bool {
	return !n.asked && !n.lca && !n.linked && n.parents == 1 && len(n.children) == 1
}

// fold replaces the inside of each long stretch of plain vertices by an edge.
func (s pathUnion) fold(signal *stop.Signal) {
	var starts []pos
	for _, n := range s {
		signal.Poll()
		if !n.plain() {
			starts = slices.AppendSeq(starts, maps.Keys(n.children))
		}
	}
	var stretch []pos
	for _, p := range starts {
		stretch = stretch[:0]
		for s[p].plain() {
			signal.Poll()
			stretch = append(stretch, p)
			for child := range s[p].children { // there is one
				p = child
			}
		}
		if len(stretch) > longestStretch {
			last := len(stretch) - 1
			s[stretch[0]].children = map[pos]int{stretch[last]: last - 1}
			for _, inner := range stretch[1:last] {
				delete(s, inner)
			}
		}
	}
}

func (v *View) drawing(s pathUnion, couples []DrawnCouple) Drawing {
	d := Drawing{Couples: couples, Vertices: v.sortedIDs(slices.Collect(maps.Keys(s)))}
	number := make(map[pos]int, len(s))
	for i, id := range d.Vertices {
		var rec index.Record
		p := pos(id)
		v.r.Texts(p, &rec)
		number[p] = i
		box := picture.Vertex{Name: string(v.r.Name(p)), Label: rec.Label, Asked: s[p].asked, LCA: s[p].lca}
		box.Years = people.Years(&v.r, p)
		box.Unknown = people.IsPlaceholder(&v.r, p)
		d.graph.Vertices = append(d.graph.Vertices, box)
		if s[p].lca {
			d.LCAs = append(d.LCAs, id)
		}
	}
	for p, n := range s {
		for child, skipped := range n.children {
			d.graph.Edges = append(d.graph.Edges, picture.Edge{Parent: number[p], Child: number[child], Skipped: skipped})
		}
	}
	slices.SortFunc(d.graph.Edges, func(a, b picture.Edge) int { return cmp.Or(a.Child-b.Child, a.Parent-b.Parent) })
	for i, e := range d.graph.Edges {
		edge := DrawnEdge{Parent: d.Vertices[e.Parent], Child: d.Vertices[e.Child], Skipped: e.Skipped}
		if e.Skipped == 0 {
			edge.Kind = v.parentKind(pos(edge.Parent), pos(edge.Child))
		}
		d.graph.Edges[i].Note = strings.TrimSuffix(edge.Kind, " parent")
		d.Edges = append(d.Edges, edge)
	}
	for _, c := range couples {
		d.graph.Couples = append(d.graph.Couples, picture.Couple{A: number[pos(c.A)], B: number[pos(c.B)], Note: coupleNotes[c.Kind]})
	}
	return d
}
