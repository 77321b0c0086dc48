package expr

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lcadb/lcadb/index"
)

// maxNameEnds bounds the places at which a name without quotes is tried to end, so
// that parsing is linear.
const maxNameEnds = 32

// rest skips spaces, and returns what is left.
func (p *parser) rest() string {
	p.at = p.skipSpaces(p.at)
	return p.text[p.at:]
}

func (p *parser) skipSpaces(at int) int {
	return len(p.text) - len(strings.TrimLeftFunc(p.text[at:], unicode.IsSpace))
}

// accept reads a mark if it comes next.
func (p *parser) accept(mark string) bool {
	found := strings.HasPrefix(p.rest(), mark)
	if found {
		p.at += len(mark)
	}
	return found
}

// operator returns the one that comes next, without reading it, or "".
func (p *parser) operator() Op {
	p.rest()
	return p.operatorAt(p.at)
}

func (p *parser) operatorAt(at int) Op {
	rest := p.text[at:]
	for _, op := range [...]Op{Union, Intersect, Range} {
		if strings.HasPrefix(rest, string(op)) {
			return op
		}
	}
	if !strings.HasPrefix(rest, string(Minus)) {
		return ""
	}
	before, _ := utf8.DecodeLastRuneInString(p.text[:at])
	after, size := utf8.DecodeRuneInString(rest[1:])
	if unicode.IsSpace(before) && (unicode.IsSpace(after) || size == 0) {
		return Minus
	}
	return ""
}

// endsOperand reports whether what stands at a place may follow an operand.
func (p *parser) endsOperand(at int) bool {
	return at == len(p.text) || p.text[at] == ')' || p.text[at] == ',' || p.operatorAt(at) != ""
}

// wordEnd returns the end of the bare word that begins at start, which may be empty.
func (p *parser) wordEnd(start int) int {
	for i, c := range p.text[start:] {
		if unicode.IsSpace(c) || strings.ContainsRune(`()|&,"`, c) || strings.HasPrefix(p.text[start+i:], string(Range)) {
			return start + i
		}
	}
	return len(p.text)
}

// wordsEnd returns the end of the bare words, between spaces, that begin at start.
func (p *parser) wordsEnd(start int) int {
	end := p.wordEnd(start)
	for {
		next := p.skipSpaces(end)
		if p.endsOperand(next) || p.wordEnd(next) == next {
			return end
		}
		end = p.wordEnd(next)
	}
}

// exactName returns the end of the longest text from start that is a name and could be
// an operand: its parentheses pair up, and what follows it may follow one. It returns 0
// if there is none.
func (p *parser) exactName(start int) (longest int) {
	if strings.HasPrefix(p.text[start:], `"`) {
		return 0
	}
	var depth, tried int
	for at := start + 1; at <= min(len(p.text), start+index.MaxName) && tried < maxNameEnds; at++ {
		switch p.text[at-1] {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth < 0 {
			break
		}
		if depth > 0 || p.text[at-1] <= ' ' || !p.endsOperand(p.skipSpaces(at)) {
			continue
		}
		tried++
		if p.scope.IsName(p.text[start:at]) {
			longest = at
		}
	}
	return longest
}

func (p *parser) nameAt(at int) bool { return p.exactName(at) > 0 }

func isQuoted(s string) bool { return s != "" && (s[0] == '"' || s[0] == '\'') }

// quoted reads a text in quotes. A backslash stands for itself, unless another or the
// quote follows it.
func (p *parser) quoted() (string, *Error) {
	quote := p.text[p.at]
	var text strings.Builder
	for i := p.at + 1; i < len(p.text); i++ {
		c := p.text[i]
		if c == quote {
			p.at = i + 1
			return text.String(), nil
		}
		if c == '\\' && i+1 < len(p.text) && (p.text[i+1] == quote || p.text[i+1] == '\\') {
			i++
		}
		text.WriteByte(p.text[i])
	}
	return "", invalid(p.at, "this quote is never closed")
}
