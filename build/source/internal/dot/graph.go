// Package dot parses the DOT language of Graphviz, as
// https://graphviz.org/doc/info/lang.html defines it. It keeps the nodes and
// hands on each edge as it is read; no syntax tree is built.
package dot

import (
	"fmt"
	"html"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/lazy"
	"github.com/lcadb/lcadb/internal/textfmt/dotquote"
)

const (
	// MaxSize is the number of bytes at which a file is refused.
	MaxSize = dotquote.MaxFile
	// MaxDepth is the nesting of subgraphs at which a file is refused.
	MaxDepth = 1000
	// MaxImplied is the most edges that a file may imply, by joining groups of
	// nodes, beyond one for each mention of a node.
	MaxImplied = 5_000_000
	// maxGathered bounds the work of listing the members of subgraphs, which a
	// short file can ask for again and again.
	maxGathered = MaxSize
)

// CheckSize refuses a file of MaxSize bytes or more.
func CheckSize(size int64) error {
	if size >= MaxSize {
		return fmt.Errorf("a DOT file must be smaller than %d MiB; an edge list may be any size: %w", MaxSize>>20, index.ErrLimit)
	}
	return nil
}

// A NodeID is the place of a node in [Graph.Nodes].
type NodeID int32

// A Node is what a file has said of a node so far.
type Node struct {
	// ID keeps every escape but that of the quote; see [Unescape].
	ID string
	// Label is escaped as ID is, and empty if there is none.
	Label string
	Shape string
	// Line is that of the first mention.
	Line int
	// Linked says that the node is an end of some edge.
	Linked bool
	markup bool // the label is an HTML string
}

// An Edge is one arrow.
type Edge struct {
	Tail, Head NodeID
	Line       int
	Weight     string
	Color      string
}

// A Graph holds the nodes of a file, in the order of their first mention.
type Graph struct {
	// Forest allows several graphs in a file, each named after a node. Set it before Parse.
	Forest bool

	Name    string
	Nodes   []*Node
	implied int64 // edges, less mentions
}

// Imply accounts for joining each of so many tails to each of so many heads.
// It fails once the file is past MaxImplied.
func (g *Graph) Imply(tails, heads, line int) error {
	g.implied += int64(tails) * int64(heads)
	if g.implied > MaxImplied {
		return &text.LineError{Line: line, Err: fmt.Errorf("joining %d nodes to each of %d takes the edges between groups past %d million: %w",
			tails, heads, MaxImplied/1_000_000, index.ErrLimit)}
	}
	return nil
}

// Unescape returns the name that an id stands for: two backslashes are one.
func Unescape(id string) string { return strings.ReplaceAll(id, `\\`, `\`) }

var (
	breakTag = lazy.Regexp(`(?i)<(?:br|/td)\b[^<>]*>`)
	anyTag   = lazy.Regexp(`<[^<>]*>`)
	entity   = lazy.Regexp(`&#?\w+;`)
)

// Expand resolves the entities in the caption of n, such as &amp; and &#65;,
// as Graphviz does. Those of an HTML string are resolved already.
func (n *Node) Expand(caption string) string {
	if n.markup || !strings.Contains(caption, "&") {
		return caption
	}
	return entity().ReplaceAllStringFunc(caption, html.UnescapeString)
}

// Caption returns the label of n as Graphviz shows it, on one line. It may stop
// once that is longer than index.MaxName.
func (g *Graph) Caption(n *Node) string {
	if n.markup {
		plain := anyTag().ReplaceAllString(breakTag().ReplaceAllString(Unescape(n.Label), " "), "")
		return strings.Join(strings.Fields(html.UnescapeString(plain)), " ")
	}
	var b strings.Builder
	for rest := n.Label; rest != "" && b.Len() <= index.MaxName; {
		before, after, _ := strings.Cut(rest, `\`)
		b.WriteString(strings.ReplaceAll(before, "\n", " "))
		if after == "" {
			break
		}
		rest = after[1:]
		switch after[0] {
		case 'n', 'l', 'r':
			b.WriteByte(' ')
		case 'N':
			b.WriteString(Unescape(n.ID))
		case 'G':
			b.WriteString(Unescape(g.Name))
		default:
			b.WriteByte(after[0])
		}
	}
	if b.Len() > index.MaxName {
		return b.String()
	}
	return strings.TrimSpace(b.String())
}
