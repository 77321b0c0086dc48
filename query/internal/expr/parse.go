package expr

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/index"
)

// A parser reads an expression by recursive descent.
type parser struct {
	text    string
	at      int // the next byte
	nesting int
	scope   Scope
}

// Parse returns the tree of an expression.
func Parse(text string, scope Scope) (*Node, *Error) {
	if len(text) > MaxLength {
		return nil, &Error{MaxLength, fmt.Errorf("%w: the expression is longer than %d bytes", index.ErrLimit, MaxLength)}
	}
	for _, whole := range []string{text, strings.TrimSpace(text)} {
		if whole != "" && whole[0] != '"' && scope.IsName(whole) {
			return &Node{Op: Name, Texts: []string{whole}}, nil
		}
	}
	p := &parser{text: text, scope: scope}
	node, err := p.expression()
	if err != nil {
		return nil, err
	}
	if p.rest() != "" {
		return nil, p.unexpected("an operator")
	}
	return node, nil
}

func (p *parser) expression() (*Node, *Error) { return p.chain(p.term, Union, Minus) }

func (p *parser) term() (*Node, *Error) { return p.chain(p.rangeOrOperand, Intersect) }

// chain reads parts that some operators join from left to right.
func (p *parser) chain(part func() (*Node, *Error), operators ...Op) (*Node, *Error) {
	left, err := part()
	for err == nil && slices.Contains(operators, p.operator()) {
		left, err = p.join(left, part)
	}
	return left, err
}

// join reads the operator that comes next, and the part after it.
func (p *parser) join(left *Node, part func() (*Node, *Error)) (*Node, *Error) {
	op := p.operator()
	node := &Node{Op: op, Offset: p.at}
	p.at += len(op)
	right, err := part()
	node.Sets = []*Node{left, right}
	return node, err
}

func (p *parser) rangeOrOperand() (*Node, *Error) {
	left, err := p.operand()
	if err != nil || p.operator() != Range {
		return left, err
	}
	if strings.HasPrefix(p.rest(), "...") && !p.nameAt(p.at+len(Range)) {
		return nil, invalid(p.at, "a range has two dots; for what only one side has, write A..B | B..A")
	}
	node, err := p.join(left, p.operand)
	if err == nil && p.operator() == Range {
		return nil, invalid(p.at, "a range of a range needs parentheses")
	}
	return node, err
}

func (p *parser) operand() (*Node, *Error) {
	rest := p.rest()
	start := p.at
	name := func(text string) *Node { return &Node{Op: Name, Offset: start, Texts: []string{text}} }
	if end := p.exactName(start); end > 0 {
		p.at = end
		return name(p.text[start:end]), nil
	}
	switch {
	case strings.HasPrefix(rest, "("):
		return p.parenthesised(p.expression, "an operator or )")
	case isQuoted(rest):
		text, err := p.quoted()
		return name(text), err
	}
	word := p.text[start:p.wordEnd(start)]
	if word == "" || word == string(Minus) {
		return nil, p.unexpected("a name, a function or (")
	}
	p.at += len(word)
	if word[0] == '$' && p.scope.IsVariable(word[1:]) {
		return &Node{Op: Variable, Offset: start, Texts: []string{word[1:]}}, nil
	}
	if end := p.wordsEnd(start); end > p.at && p.scope.IsLabel(p.text[start:end]) {
		p.at = end
		return name(p.text[start:end]), nil
	}
	if strings.HasPrefix(p.rest(), "(") {
		return p.call(word, start)
	}
	return name(word), nil
}

// parenthesised reads an opening parenthesis, what is inside, and the closing one.
func (p *parser) parenthesised(inside func() (*Node, *Error), expected string) (*Node, *Error) {
	open := p.at
	if p.nesting == MaxNesting {
		return nil, &Error{open, fmt.Errorf("%w: parentheses are nested more than %d deep", index.ErrLimit, MaxNesting)}
	}
	p.at++
	p.nesting++
	node, err := inside()
	p.nesting--
	switch {
	case err != nil:
		return nil, err
	case p.rest() == "":
		return nil, invalid(open, "this ( is never closed")
	case !p.accept(")"):
		return nil, p.unexpected(expected)
	}
	return node, nil
}

// call reads the arguments of a function.
func (p *parser) call(name string, start int) (*Node, *Error) {
	i := slices.IndexFunc(functions, func(f function) bool { return string(f.op) == name })
	if i < 0 {
		var known []string
		for _, f := range functions {
			known = append(known, string(f.op))
		}
		return nil, invalid(start, "unknown function %.60q; there are %s", name, strings.Join(known, ", "))
	}
	f := &functions[i]
	form := fmt.Sprintf("as in %s(%s)", f.op, f.form)
	node := &Node{Op: f.op, Offset: start, Steps: Unbounded}
	return p.parenthesised(func() (*Node, *Error) { return node, p.arguments(node, f, form) }, "), "+form)
}

func (p *parser) arguments(node *Node, f *function, form string) *Error {
	for i := range f.sets + f.texts {
		if i > 0 && !p.accept(",") {
			return p.unexpected("a comma, " + form)
		}
		if strings.HasPrefix(p.rest(), ")") {
			return p.unexpected("an argument, " + form)
		}
		if f.texts > 0 {
			text, err := p.textArgument()
			if err != nil {
				return err
			}
			node.Texts = append(node.Texts, text)
			continue
		}
		set, err := p.expression()
		if err != nil {
			return err
		}
		node.Sets = append(node.Sets, set)
	}
	if f.steps && p.accept(",") {
		p.rest()
		word := p.text[p.at:p.wordEnd(p.at)]
		steps, err := strconv.ParseUint(word, 10, 31)
		if err != nil {
			return p.unexpected("a number of edges from 0 to 2147483647, " + form)
		}
		p.at += len(word)
		node.Steps = int(steps)
	}
	return nil
}

// textArgument reads a key or a glob. Without quotes it runs to a comma or a parenthesis.
func (p *parser) textArgument() (string, *Error) {
	rest := p.rest()
	if isQuoted(rest) {
		return p.quoted()
	}
	end := strings.IndexAny(rest, `,()"|&`)
	if end < 0 {
		end = len(rest)
	}
	if end == 0 {
		return "", p.unexpected("a word, or text in quotes")
	}
	p.at += end
	return strings.TrimSpace(rest[:end]), nil
}

// unexpected says what should have come next, and what does.
func (p *parser) unexpected(expected string) *Error {
	rest := p.rest()
	if rest == "" {
		return invalid(p.at, "expected %s, but the expression ends", expected)
	}
	found := p.text[p.at:max(p.wordEnd(p.at), p.at+1)]
	remark := ""
	if strings.HasPrefix(expected, "an operator") && found != ")" {
		remark = "; a name with spaces or marks may need quotes"
	}
	if remark != "" && rest[0] == '-' {
		remark = "; the operator - stands between spaces"
	}
	return invalid(p.at, "expected %s, but found %.60q%s", expected, found, remark)
}
