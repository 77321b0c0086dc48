package dot

import (
	"regexp"
	"strings"
	"sync"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// dotRegexp is lazy.Regexp for a pattern in which each space matches any blanks
// and comments.
func dotRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(strings.ReplaceAll(pattern, " ", `(?:\s|(?:#|//).*\n|/\*(?:[^*]|\*+[^*/])*\*+/)*`))
	})
}

var dotOpening = dotRegexp(`^ (?i:(?:strict\b )?(?:di)?graph)\b (?:(?:"(?:[^"\\]|\\(?s:.))*" \+? )+|<.*> |[^\s{",;]+ )?\{`)

// A dotReader turns the nodes and edges of a DOT file into entries.
type dotReader struct {
	*reader.Reading
	Graph
	entry reader.Entry
	link  [1]index.Link
}

// Detect reports whether a text opens as a DOT graph.
func Detect(head string) bool { return dotOpening().MatchString(head) }

// Read reads a DOT graph, as the tool that wrote it means it.
func Read(r *reader.Reading) error {
	if err := CheckSize(r.Size); err != nil {
		return err
	}
	d := &dotReader{Reading: r}
	if err := d.readDialect(r.Lines.Head()); err != nil {
		return err
	}
	if d.entry.Name == "" {
		return reader.ErrEmpty
	}
	return nil
}

// readPlain reads a graph whose ids are its names.
func (d *dotReader) readPlain(headIsParent bool) error {
	var weights table.WeightColumn
	err := d.Parse(d.Lines, func(e Edge) (err error) {
		if headIsParent {
			e.Tail, e.Head = e.Head, e.Tail
		}
		if e.Weight != "" {
			e.Weight, err = weights.Parse(e.Weight, e.Line)
			if err != nil {
				return err
			}
		}
		return d.edge(Unescape(d.Nodes[e.Tail].ID), Unescape(d.Nodes[e.Head].ID), e.Weight, e.Line)
	})
	if err != nil {
		return err
	}
	escaped := map[string]int{} // the line of each name that has a backslash
	for _, n := range d.Nodes {
		name := Unescape(n.ID)
		if strings.Contains(name, `\`) {
			if line, taken := escaped[name]; taken {
				return text.Errorf(n.Line, `this node and one on line %d are both named %.40q, since \\ is read as one backslash`, line, name)
			}
			escaped[name] = n.Line
		}
		if label := d.label(n, name); label != "" || !n.Linked {
			if err := d.vertex(index.Record{Name: name, Label: label}, n.Line); err != nil {
				return err
			}
		}
	}
	return nil
}

// label returns what a node shows, unless that is just its name.
func (d *dotReader) label(n *Node, name string) string {
	label := d.Caption(n)
	expanded := n.Expand(label)
	if max(len(label), len(expanded)) > index.MaxName {
		d.Warnf(n.Line, "labels longer than %d bytes are left out, such as that of %.40q", index.MaxName, name)
		return ""
	}
	if label == strings.TrimSpace(name) {
		return ""
	}
	return expanded
}

func (d *dotReader) edge(parent, child, weight string, line int) error {
	if err := checkDOTName(parent, line); err != nil {
		return err
	}
	d.link[0] = index.Link{Parent: parent, Weight: weight}
	return d.vertex(index.Record{Name: child, Parents: d.link[:]}, line)
}

// allPairs makes each of parents a parent of each of children.
func (d *dotReader) allPairs(parents, children []string, line int) error {
	if err := d.Imply(len(parents), len(children), line); err != nil {
		return err
	}
	for _, child := range children {
		for _, parent := range parents {
			if err := d.edge(parent, child, "", line); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *dotReader) vertex(r index.Record, line int) error {
	if err := checkDOTName(r.Name, line); err != nil {
		return err
	}
	d.entry = reader.Entry{Record: r, Line: line, Defines: true}
	return d.Emit(&d.entry)
}

func checkDOTName(name string, line int) error {
	switch {
	case name == "":
		return text.Errorf(line, "a node has an empty name")
	case len(name) > index.MaxName:
		return text.Errorf(line, "the name %.20q... is longer than %d bytes: %w", name, index.MaxName, index.ErrLimit)
	}
	return nil
}
