package picture

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/internal/textfmt/dotquote"
)

const (
	largeFont, smallFont = 14, 11
	leading              = 4
	padX, padY           = 10, 6
	arrowLength          = 8
	portGap              = 16 // between the edges that meet one side of a box
)

// A line is a line of text in a box.
type line struct {
	text string
	size int
	ink  string
}

// A box is a node that is drawn, unlike the points of a route.
type box struct {
	node
	style  style
	radius int
	title  string // the whole text, shown as a tooltip
	lines  []line
}

func newBox(s style, radius int, lines ...line) *box {
	b := &box{node: node{h: 2 * padY}, style: s, radius: radius, lines: lines}
	for _, l := range lines {
		b.w = max(b.w, 2*(int(math.Ceil(textEms(l.text)*float64(l.size)/2))+padX))
		b.h += l.size + leading
	}
	b.h += b.h % 2
	return b
}

func vertexBox(v Vertex) *box {
	label, name := v.texts()
	var lines []line
	for _, text := range label {
		lines = append(lines, line{text, largeFont, ink})
	}
	for _, text := range name {
		if len(label) > 0 {
			lines = append(lines, line{text, smallFont, faintInk})
		} else {
			lines = append(lines, line{text, largeFont, ink})
		}
	}
	b := newBox(v.style(), 6, lines...)
	b.title = dotquote.Visible(v.Name)
	if len(label) > 0 && !v.Unknown {
		b.title += " (" + dotquote.Visible(v.Label) + ")"
	}
	return b
}

// noteBox makes a small, round box for a caption or the legend.
func noteBox(s style, text string) *box {
	b := newBox(s, 11, line{text, smallFont, faintInk})
	b.h = 2 * b.radius
	return b
}

// A scene is a graph laid out.
type scene struct {
	boxes  []*box
	routes []*route
	layers []layer
	w, h   int
}

func newScene(g *Graph) *scene {
	s := &scene{}
	for _, v := range g.Vertices {
		s.boxes = append(s.boxes, vertexBox(v))
	}
	for _, e := range g.Edges {
		from := &s.boxes[e.Parent].node
		dashed := e.caption() != ""
		if dashed { // the caption takes room as a box does, so nothing covers it
			note := noteBox(plainStyle, e.caption())
			s.boxes = append(s.boxes, note)
			s.routes = append(s.routes, &route{from: from, to: &note.node, dashed: true})
			from = &note.node
		}
		s.routes = append(s.routes, &route{from: from, to: &s.boxes[e.Child].node, dashed: dashed, arrow: true})
	}
	for _, c := range g.Couples {
		note := noteBox(coupleStyle, c.Note)
		s.boxes = append(s.boxes, note)
		for _, partner := range []int{c.A, c.B} {
			s.routes = append(s.routes, &route{from: &s.boxes[partner].node, to: &note.node, couple: true})
		}
	}
	nodes := make([]*node, len(s.boxes))
	for i, b := range s.boxes {
		nodes[i] = &b.node
	}
	s.layers = arrange(nodes, s.routes)
	s.w, s.h = place(s.layers)
	for _, n := range nodes {
		slices.SortFunc(n.up, byOrder)
		slices.SortFunc(n.down, byOrder)
	}
	s.addLegend()
	return s
}

func byOrder(a, b *node) int { return a.order - b.order }

// addLegend says below the graph what the colours mean, and centres the two.
func (s *scene) addLegend() {
	lca, asked := noteBox(lcaStyle, "lowest common ancestor"), noteBox(askedStyle, "asked about")
	lca.style.pen, asked.style.pen = 1, 1
	width := lca.w + margin + asked.w
	if extra := width + 2*margin - s.w; extra > 0 {
		s.w += extra
		for _, l := range s.layers {
			for _, n := range l {
				n.x += extra / 2
			}
		}
	}
	lca.x, asked.x = (s.w-width+lca.w)/2, (s.w+width-asked.w)/2
	lca.y, asked.y = s.h+margin+lca.h/2, s.h+margin+lca.h/2
	s.h += lca.h + 2*margin
	s.boxes = append(s.boxes, lca, asked)
}

// SVG writes g as a layered picture that refers to nothing outside itself.
func SVG(w io.Writer, g *Graph) error {
	s := newScene(g)
	b := bufio.NewWriter(w)
	fmt.Fprintf(b, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d"`, s.w, s.h)
	fmt.Fprintln(b, ` font-family="Helvetica, Arial, sans-serif" text-anchor="middle">`)
	fmt.Fprintln(b, `<title>Paths from the lowest common ancestors</title>`)
	heights := make([]int, len(s.layers))
	for i, l := range s.layers {
		heights[i] = l.height()
	}
	for _, r := range s.routes {
		r.write(b, heights)
	}
	for _, box := range s.boxes {
		box.write(b)
	}
	fmt.Fprintln(b, "</svg>")
	return b.Flush()
}

func (b *box) write(w *bufio.Writer) {
	fmt.Fprint(w, "<g>")
	if b.title != "" {
		fmt.Fprintf(w, "<title>%s</title>", html.EscapeString(b.title))
	}
	fmt.Fprintf(w, `<rect x="%d" y="%d" width="%d" height="%d" rx="%d" fill="%s" stroke="%s" stroke-width="%d"/>`,
		b.x-b.w/2, b.y-b.h/2, b.w, b.h, b.radius, b.style.fill, b.style.stroke, b.style.pen)
	height := 0
	for _, l := range b.lines {
		height += l.size + leading
	}
	top := b.y - height/2
	for _, l := range b.lines {
		fmt.Fprintf(w, `<text x="%d" y="%d" font-size="%d" fill="%s">%s</text>`, b.x, top+l.size, l.size, l.ink, html.EscapeString(l.text))
		top += l.size + leading
	}
	fmt.Fprintln(w, "</g>")
}

// port returns where the edge to other, one of those on a side, meets n.
func (n *node) port(side []*node, other *node) int {
	i, _ := slices.BinarySearchFunc(side, other, byOrder)
	span := min(portGap*(len(side)-1), max(n.w-2*padX, 0))
	return n.x - span/2 + span*i/max(len(side)-1, 1)
}

// write draws the route straight through each layer and curved between them,
// so that it never meets a box.
func (r *route) write(w *bufio.Writer, heights []int) {
	top, bottom := r.nodes[0], r.nodes[len(r.nodes)-1]
	var d strings.Builder
	x, y := top.port(top.down, r.nodes[1]), top.y+top.h/2
	fmt.Fprintf(&d, "M%d %d", x, y)
	// Unless it is moved below, the arrow is at the top, as for a route that runs up.
	tipX, tipY := x, y
	tipToBase := arrowLength
	for i, n := range r.nodes[1:] {
		above := r.nodes[i]
		from, to := above.y+heights[above.layer]/2, n.y-heights[n.layer]/2-arrowLength
		if next := n.port(n.up, above); next != x {
			fmt.Fprintf(&d, "V%dC%d %d %d %[3]d %[4]d %d", from, x, (from+to)/2, next, to)
			x = next
		}
	}
	end := bottom.y - bottom.h/2
	if r.arrow && r.to == bottom {
		tipX, tipY = x, end-1
		tipToBase = -arrowLength
		end -= arrowLength
	}
	dashes := ""
	if r.dashed {
		dashes = ` stroke-dasharray="5 4"`
	}
	stroke, pen := lineInk, 1.5
	if r.couple {
		stroke, pen = coupleInk, 3
	}
	fmt.Fprintf(w, `<path d="%sV%d" fill="none" stroke="%s" stroke-width="%g"%s/>`, d.String(), end, stroke, pen, dashes)
	if r.arrow {
		fmt.Fprintf(w, `<path d="M%d %dl-4 %dh8z" fill="%s"/>`, tipX, tipY, tipToBase, lineInk)
	}
	fmt.Fprintln(w)
}
