// Package picture writes a small graph as DOT, Mermaid or SVG.
package picture

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/lcadb/lcadb/internal/textfmt/dotquote"
)

// A Graph is what a picture shows. It may have cycles, but no loops.
type Graph struct {
	Vertices []Vertex
	Edges    []Edge
	Couples  []Couple
}

// A Vertex is a box. Its texts may hold any bytes.
type Vertex struct {
	Name, Label string
	Years       string
	Asked, LCA  bool
	// Unknown marks a placeholder, whose name and label mean nothing to a reader.
	Unknown bool
}

// An Edge joins two indexes of Graph.Vertices.
type Edge struct {
	Parent, Child int
	Skipped       int    // how many vertices between them are not shown
	Note          string // says what kind of parent it is, if not one by birth
}

// caption returns the text on an edge. An edge that has one is dashed.
func (e Edge) caption() string {
	if e.Skipped > 0 {
		return strconv.Itoa(e.Skipped) + " more"
	}
	return e.Note
}

// A Couple joins two indexes of Graph.Vertices by a line that is no edge. It runs
// through a note below both, which draws them into one row.
type Couple struct {
	A, B int
	Note string // such as "married"
}

// A style is the look of a box. Every box is opaque and lines are mid-grey, so
// that a picture needs no background of its own.
type style struct {
	class, fill, stroke string
	pen                 int
}

const (
	ink       = "#1f2328"
	faintInk  = "#4d5660"
	lineInk   = "#808a96"
	coupleInk = "#bf3989"
)

var (
	plainStyle  = style{"plain", "#f6f8fa", lineInk, 1}
	askedStyle  = style{"asked", "#d6ebff", "#2f81f7", 2}
	lcaStyle    = style{"lca", "#ffedb3", "#c98a00", 3}
	coupleStyle = style{"couple", "#ffeff7", coupleInk, 1}
	bothStyle   = style{"both", lcaStyle.fill, askedStyle.stroke, 3}
)

func (v Vertex) style() style {
	switch {
	case v.Asked && v.LCA:
		return bothStyle
	case v.Asked:
		return askedStyle
	case v.LCA:
		return lcaStyle
	}
	return plainStyle
}

// DOT writes g for Graphviz. The ids are the names.
func DOT(w io.Writer, g *Graph) error {
	b := bufio.NewWriter(w)
	fmt.Fprintf(b, "digraph lcadb {\n  node [shape=box, style=\"rounded,filled\", fontname=Helvetica, fillcolor=%q, color=%q];\n", plainStyle.fill, lineInk)
	fmt.Fprintf(b, "  edge [fontname=Helvetica, color=%q];\n", lineInk)
	for _, v := range g.Vertices {
		fmt.Fprintf(b, "  %s [label=%s", dotquote.ID(v.Name), dotquote.Label(v.lines()...))
		if s := v.style(); s != plainStyle {
			fmt.Fprintf(b, ", fillcolor=%q, color=%q, penwidth=%d", s.fill, s.stroke, s.pen)
		}
		fmt.Fprintln(b, "];")
	}
	for _, e := range g.Edges {
		fmt.Fprintf(b, "  %s -> %s", dotquote.ID(g.Vertices[e.Parent].Name), dotquote.ID(g.Vertices[e.Child].Name))
		if e.caption() != "" {
			fmt.Fprintf(b, " [style=dashed, label=%s]", dotquote.Label(" "+e.caption()))
		}
		fmt.Fprintln(b, ";")
	}
	for i, c := range g.Couples {
		note := dotquote.ID(g.unusedName("couple " + strconv.Itoa(i+1)))
		fmt.Fprintf(b, "  %s [label=%s, fontsize=%d, height=0, fillcolor=%q, color=%q];\n", note, dotquote.Label(c.Note), smallFont, coupleStyle.fill, coupleInk)
		for _, partner := range []int{c.A, c.B} {
			fmt.Fprintf(b, "  %s -> %s [dir=none, color=%q, penwidth=3];\n", dotquote.ID(g.Vertices[partner].Name), note, coupleInk)
		}
	}
	fmt.Fprintln(b, "}")
	return b.Flush()
}

// unusedName returns name, changed if a vertex has it.
func (g *Graph) unusedName(name string) string {
	for slices.ContainsFunc(g.Vertices, func(v Vertex) bool { return v.Name == name }) {
		name += "'"
	}
	return name
}

// Mermaid writes g as a flowchart. Mermaid cannot quote ids, so they are numbers.
func Mermaid(w io.Writer, g *Graph) error {
	b := bufio.NewWriter(w)
	fmt.Fprintln(b, "flowchart TD")
	for i, v := range g.Vertices {
		lines := v.lines()
		for j, line := range lines {
			lines[j] = mermaidText(line)
		}
		fmt.Fprintf(b, "  v%d(\"%s\"):::%s\n", i, strings.Join(lines, "<br>"), v.style().class)
	}
	for _, e := range g.Edges {
		if e.caption() != "" {
			fmt.Fprintf(b, "  v%d -.->|\"%s\"| v%d\n", e.Parent, mermaidText(e.caption()), e.Child)
		} else {
			fmt.Fprintf(b, "  v%d --> v%d\n", e.Parent, e.Child)
		}
	}
	styles := []style{plainStyle, askedStyle, lcaStyle, bothStyle}
	for i, c := range g.Couples {
		fmt.Fprintf(b, "  v%d & v%d === c%d([\"%s\"]):::%s\n", c.A, c.B, i, mermaidText(c.Note), coupleStyle.class)
	}
	if len(g.Couples) > 0 {
		styles = append(styles, coupleStyle)
	}
	for _, s := range styles {
		fmt.Fprintf(b, "  classDef %s fill:%s,stroke:%s,stroke-width:%dpx,color:%s\n", s.class, s.fill, s.stroke, s.pen, ink)
	}
	return b.Flush()
}

// mermaidText writes all but words as entity codes, since Mermaid looks inside
// quotes for HTML, Markdown, icons, directives and "direction TB".
func mermaidText(line string) string {
	var b strings.Builder
	for i, r := range line {
		between := r == ' ' && i > 0 && !strings.HasSuffix(line[:i], "direction")
		if between || r == ',' || r == '/' || unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "#%d;", r)
		}
	}
	return b.String()
}
