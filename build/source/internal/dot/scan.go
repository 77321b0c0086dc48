package dot

import (
	"fmt"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// A kind is a class of token. Punctuation is its own character.
type kind byte

const (
	end kind = iota // of the input, or after an error
	bare
	quoted
	markup
	arrow
	keyword
)

var keywords = []string{"node", "edge", "graph", "digraph", "subgraph", "strict"}

type token struct {
	kind kind
	text string // a keyword is in lower case
	line int
}

func (t token) isID() bool { return t.kind == bare || t.kind == quoted || t.kind == markup }

func (t token) is(word string) bool { return t.kind == keyword && t.text == word }

func (t token) String() string {
	if t.kind == end {
		return "the end of the file"
	}
	return fmt.Sprintf("%.40q", t.text)
}

// A scanner cuts lines into tokens. After its first error it gives only end.
type scanner struct {
	lines *text.Lines
	rest  string // of the current line
	size  int64
	token token
	err   error
}

// stop keeps the first error, if err is one.
func (s *scanner) stop(err error) {
	if s.err == nil && err != nil {
		s.err, s.token = err, token{}
	}
}

func (s *scanner) failf(line int, format string, args ...any) {
	s.stop(&text.LineError{Line: line, Err: fmt.Errorf(format, args...)})
}

func (s *scanner) nextLine() bool {
	var ok bool
	s.rest, ok = s.lines.Next()
	if !ok {
		s.stop(s.lines.Err())
		return false
	}
	s.size += int64(len(s.rest)) + 1
	s.stop(CheckSize(s.size))
	return s.err == nil
}

// skip moves past blanks and comments, and reports whether anything follows.
func (s *scanner) skip() bool {
	for s.err == nil {
		switch {
		case s.rest == "" || s.rest[0] == '#' || strings.HasPrefix(s.rest, "//"):
			if !s.nextLine() {
				return false
			}
		case s.rest[0] == ' ' || s.rest[0] == '\t':
			s.rest = s.rest[1:]
		case strings.HasPrefix(s.rest, "/*"):
			s.skipComment()
		default:
			return true
		}
	}
	return false
}

func (s *scanner) skipComment() {
	line := s.lines.Number()
	for s.rest = s.rest[len("/*"):]; ; {
		if _, after, ok := strings.Cut(s.rest, "*/"); ok {
			s.rest = after
			return
		}
		if !s.nextLine() {
			s.failf(line, "the comment that begins here is never closed")
			return
		}
	}
}

// advance moves to the next token.
func (s *scanner) advance() {
	more := s.skip()
	t := token{line: s.lines.Number()}
	if more {
		t.kind, t.text = s.scan(t.line)
	}
	if s.err == nil {
		s.token = t
	}
}

func (s *scanner) scan(line int) (kind, string) {
	switch c := s.rest[0]; {
	case c == '"':
		return quoted, s.scanStrings(line)
	case c == '<':
		return markup, s.scanMarkup(line)
	case strings.HasPrefix(s.rest, "->"):
		return arrow, s.take(2)
	case strings.HasPrefix(s.rest, "--"):
		s.failf(line, "the edge -- has no direction, so neither end is the parent; write ->")
		return end, ""
	case isWordByte(c) || c == '-':
		return s.scanWord(line)
	case strings.IndexByte("{}[]=;,:", c) >= 0:
		return kind(c), s.take(1)
	}
	s.failf(line, "%.20q is not DOT; put a name with such characters in double quotes", s.rest)
	return end, ""
}

func (s *scanner) take(n int) string {
	taken := s.rest[:n]
	s.rest = s.rest[n:]
	return taken
}

func isWordByte(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || text.IsDigit(c) || c == '_' || c == '.' || c >= 0x80
}

// scanWord reads a keyword, a bare name or a numeral. It refuses the likes of
// 2nd and lib-1, which Graphviz takes for two names each.
func (s *scanner) scanWord(line int) (kind, string) {
	n := 1
	for r := s.rest; n < len(r) && (isWordByte(r[n]) || r[n] == '-' && n+1 < len(r) && isWordByte(r[n+1])); {
		n++
	}
	word := s.take(n)
	for _, k := range keywords {
		if len(k) == n && strings.EqualFold(k, word) {
			return keyword, k
		}
	}
	if (text.IsDigit(word[0]) || strings.ContainsAny(word, ".-")) && !isNumeral(word) {
		s.failf(line, "%.40q is neither a name nor a number; put it in double quotes", word)
	}
	return bare, word
}

func isNumeral(word string) bool {
	whole, fraction, _ := strings.Cut(strings.TrimPrefix(word, "-"), ".")
	digits := whole + fraction
	return digits != "" && strings.Trim(digits, "0123456789") == ""
}

// scanStrings reads quoted strings that are joined by +.
func (s *scanner) scanStrings(line int) string {
	var b strings.Builder
	for s.scanQuoted(&b, line); s.skip() && s.rest[0] == '+'; s.scanQuoted(&b, line) {
		s.take(1)
		if !s.skip() || s.rest[0] != '"' {
			s.failf(line, "+ must stand between two quoted strings")
			break
		}
	}
	return b.String()
}

// scanQuoted resolves \" and continued lines. As in Graphviz, other escapes
// stay, since their meaning depends on where the string is used.
func (s *scanner) scanQuoted(b *strings.Builder, line int) {
	for s.take(1); s.fits(b, line); {
		i := strings.IndexAny(s.rest, `"\`)
		if i < 0 {
			b.WriteString(s.rest)
			b.WriteByte('\n')
			s.continueString(line)
			continue
		}
		b.WriteString(s.take(i))
		switch {
		case s.rest[0] == '"':
			s.take(1)
			return
		case s.rest == `\`:
			s.continueString(line)
		case s.rest[1] == '"':
			b.WriteString(s.take(2)[1:])
		default:
			b.WriteString(s.take(2))
		}
	}
}

// scanMarkup reads an HTML string. It has no escapes, so its backslashes are
// doubled to compare with those of a quoted string.
func (s *scanner) scanMarkup(line int) string {
	var b strings.Builder
	s.take(1)
	for depth := 1; s.fits(&b, line); {
		i := strings.IndexAny(s.rest, "<>")
		if i < 0 {
			b.WriteString(s.rest)
			b.WriteByte('\n')
			s.continueString(line)
			continue
		}
		if s.rest[i] == '<' {
			depth++
		} else {
			depth--
		}
		if depth == 0 {
			b.WriteString(s.take(i + 1)[:i])
			break
		}
		b.WriteString(s.take(i + 1))
	}
	return strings.ReplaceAll(b.String(), `\`, `\\`)
}

func (s *scanner) continueString(line int) {
	if !s.nextLine() {
		s.failf(line, "the string that begins here is never closed")
	}
}

func (s *scanner) fits(b *strings.Builder, line int) bool {
	if b.Len() > text.MaxLine {
		s.failf(line, "the string that begins here is longer than %d MiB: %w", text.MaxLine>>20, index.ErrLimit)
	}
	return s.err == nil
}
