package newick

import (
	"fmt"
	"math"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/textfmt/weight"
)

// A nodeID is the place of a node in the order of the text. So a node's first child
// comes straight after it.
type nodeID int32

const noNode nodeID = -1

type node struct {
	name, label     string
	length, support string
	line            int
	parent          nodeID
	secondChild     nodeID // if it has one
	children        int32
}

type parser struct {
	scanner
	nodes []node
	// forks says that a comma has parted two children.
	forks bool
	// unterminated says that the last tree lacks its semicolon.
	unterminated bool
}

// parse reads all the trees.
func (p *parser) parse() error {
	for {
		if err := p.skipBetweenTrees(); err != nil || p.peek() == endOfInput {
			return err
		}
		if p.peek() == ';' { // no tree at all
			p.take()
			continue
		}
		if err := p.tree(); err != nil {
			return err
		}
	}
}

// tree reads up to a semicolon.
func (p *parser) tree() error {
	n, err := p.descend(noNode)
	for err == nil {
		if err := p.describe(n); err != nil {
			return err
		}
		parent := p.nodes[n].parent
		switch c := p.peek(); {
		case parent == noNode && (c == ';' || c == endOfInput):
			p.unterminated = p.take() != ';'
			return nil
		case parent != noNode && c == ',':
			p.take()
			p.forks = true
			n, err = p.descend(parent)
		case parent != noNode && c == ')':
			p.take()
			n = parent
		default:
			return p.unexpected(n)
		}
	}
	return err
}

// unexpected explains what follows node n.
func (p *parser) unexpected(n nodeID) error {
	near, _, _ := strings.Cut(p.rest, "\n")
	switch c, parent := p.peek(), p.nodes[n].parent; {
	case parent == noNode:
		return text.Errorf(p.line, "the tree is complete, and a semicolon should follow, not %.30q", near)
	case c == ';' || c == endOfInput:
		return text.Errorf(p.line, "the tree ends with a bracket of line %d still open; is the file cut short?", p.nodes[parent].line)
	}
	return text.Errorf(p.line, "a comma or a closing bracket should come before %.30q; a name with punctuation needs single quotes", near)
}

// descend adds a child and, for each opening bracket, a first child of that. It
// returns the leaf.
func (p *parser) descend(parent nodeID) (nodeID, error) {
	for {
		if err := p.skip(); err != nil {
			return noNode, err
		}
		if len(p.nodes) == math.MaxInt32 {
			return noNode, fmt.Errorf("the file has too many nodes: %w", index.ErrLimit)
		}
		n := nodeID(len(p.nodes))
		p.nodes = append(p.nodes, node{parent: parent, line: p.line})
		if parent != noNode {
			above := &p.nodes[parent]
			above.children++
			if above.children == 2 {
				above.secondChild = n
			}
		}
		if p.peek() != '(' {
			return n, nil
		}
		p.take()
		parent = n
	}
}

// describe reads the name and the length of a node, either of which may be missing.
func (p *parser) describe(id nodeID) (err error) {
	if err := p.skip(); err != nil {
		return err
	}
	n := &p.nodes[id]
	if c := p.peek(); c == '\'' || c == '"' {
		n.name, err = p.quoted()
	} else {
		n.name, err = p.bare()
		if strings.Contains(n.name, "_") { // which stands for a blank
			n.label = strings.TrimSpace(strings.ReplaceAll(n.name, "_", " "))
		}
	}
	if err != nil {
		return err
	}
	if err := p.skip(); err != nil || p.peek() != ':' {
		return err
	}
	p.take()
	n.length, err = p.length()
	if err != nil {
		return err
	}
	return p.skip()
}

func (p *parser) length() (string, error) {
	if err := p.skip(); err != nil {
		return "", err
	}
	length, err := p.bare()
	if err != nil || length == "" {
		return "", err
	}
	if value, err := weight.Parse(length); err != nil || value.Kind() != weight.Number {
		return "", text.Errorf(p.line, "the branch length %.40q is not a usable number; a name with a colon needs single quotes", length)
	}
	return length, nil
}
