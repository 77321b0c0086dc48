// Package newick reads phylogenetic trees, by Gary Olsen's account of the Newick
// standard:
//
//	((A:0.1,B:0.2)AB:0.3,'C d':0.4)root;
//
// A node's name follows its children and may be missing or repeated, so the nodes
// are kept until the end. Nothing recurses, and a tree may have any depth.
package newick

import (
	"errors"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

func isNexus(head string) bool {
	const word = "#NEXUS"
	head = strings.TrimSpace(head)
	return len(head) >= len(word) && strings.EqualFold(head[:len(word)], word)
}

// Detect reports whether a text opens as a tree, or as NEXUS, which [Read] refuses.
// Rows whose first name merely begins with a bracket do not.
func Detect(head string) bool {
	if isNexus(head) {
		return true
	}
	p := parser{scanner: scanner{rest: head, line: 1, more: func() (string, bool) { return "", false }}}
	if p.skipBetweenTrees() != nil || p.peek() != '(' {
		return false
	}
	trees := strings.TrimSpace(p.rest)
	err := p.parse()
	ended := strings.HasSuffix(trees, ";")
	switch {
	case err == nil:
		return p.forks || ended && strings.Count(trees, ";") == 1
	case strings.HasPrefix(trees, "((("):
		return true // a deep tree may show nothing but brackets
	}
	// A tree with a mistake is still a tree, and Read says where.
	return p.forks && (ended || p.peek() == endOfInput || strings.HasPrefix(trees, "(("))
}

// Read emits the nodes, parents first.
func Read(r *reader.Reading) error {
	if isNexus(r.Lines.Start()) {
		return errors.New("this is NEXUS; export its tree as Newick, as FigTree or ape's write.tree does")
	}
	p := parser{scanner: scanner{line: 1, more: r.Lines.Block}}
	err := p.parse()
	if readErr := r.Lines.Err(); readErr != nil && (err == nil || p.peek() == endOfInput) {
		return readErr
	}
	if err != nil {
		return err
	}
	if len(p.nodes) == 0 {
		return reader.ErrEmpty
	}
	if p.unterminated {
		r.Warnf(p.line, "the tree does not end with a semicolon; is the file cut short?")
	}
	if p.markedUnrooted || looksUnrooted(p.nodes) {
		r.Warnf(0, "the tree seems to be unrooted, and ancestors depend on the root; its outermost brackets are taken for that")
	}
	takeSupport(p.nodes)
	if err := giveNames(r, p.nodes); err != nil {
		return err
	}
	return emit(r, p.nodes)
}

// looksUnrooted knows how programs write a tree that has no root: with three
// branches at an unnamed top, and two at every other fork.
func looksUnrooted(nodes []node) bool {
	for _, n := range nodes[1:] {
		if n.children != 0 && n.children != 2 || n.length == "" {
			return false
		}
	}
	const star = 4 // nodes in the one tree that has no other fork
	return nodes[0].children == 3 && nodes[0].name == "" && len(nodes) > star
}

func emit(r *reader.Reading, nodes []node) error {
	e := reader.Entry{Defines: true}
	for i := range nodes {
		n := &nodes[i]
		e.Name = n.name
		e.Label = n.label
		e.Line = n.line
		e.Parents = e.Parents[:0]
		if n.parent != noNode {
			e.Parents = append(e.Parents, index.Link{Parent: nodes[n.parent].name, Weight: n.length})
		}
		e.Attributes = e.Attributes[:0]
		if n.support != "" {
			e.Attributes = append(e.Attributes, index.Attribute{Key: "support", Value: n.support})
		}
		if err := r.Emit(&e); err != nil {
			return err
		}
	}
	return nil
}

func isDigits(s string) bool {
	for i := range len(s) {
		if !text.IsDigit(s[i]) {
			return false
		}
	}
	return s != ""
}
