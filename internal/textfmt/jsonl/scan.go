package jsonl

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// A scanner reads the tokens of RFC 8259 from a line. It keeps its first fault,
// and then stands at the end. encoding/json will not do: it replaces lone
// surrogates, ignores the case of keys and lets them repeat.
type scanner struct {
	line string
	at   int
	err  error
}

func (s *scanner) failf(format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf(format, args...)
	}
	s.at = len(s.line)
}

func (s *scanner) expected(what string) {
	if s.at == len(s.line) {
		s.failf("expected %s, but the line ends; an object stands whole on one line", what)
		return
	}
	s.failf("expected %s at column %d, not %#.20q", what, utf8.RuneCountInString(s.line[:s.at])+1, s.line[s.at:])
}

func (s *scanner) skipBlanks() {
	for s.at < len(s.line) && (s.line[s.at] == ' ' || s.line[s.at] == '\t') {
		s.at++
	}
}

// peek returns the first byte of the next token, or 0 at the end.
func (s *scanner) peek() byte {
	s.skipBlanks()
	if s.at == len(s.line) {
		return 0
	}
	return s.line[s.at]
}

func (s *scanner) take(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *scanner) word(w string) bool {
	if s.peek() != w[0] || !strings.HasPrefix(s.line[s.at:], w) {
		return false
	}
	s.at += len(w)
	return true
}

// more reports whether another item follows the count already read.
func (s *scanner) more(closing byte, count int) bool {
	if s.take(closing) {
		return false
	}
	if count > 0 && !s.take(',') {
		s.expected("a comma or " + string(rune(closing)))
	}
	return s.err == nil
}

// number returns a number as it is written.
func (s *scanner) number(what string) string {
	rest := s.line[s.at:]
	n := rest[:len(rest)-len(strings.TrimLeft(rest, "+-.0123456789eE"))]
	if !json.Valid([]byte(n)) {
		s.expected(what)
		return ""
	}
	s.at += len(n)
	return n
}

// text returns the value of a string.
func (s *scanner) text(what string) string {
	if !s.take('"') {
		s.expected(what)
		return ""
	}
	var unescaped []byte
	for start := s.at; s.at < len(s.line); {
		switch c := s.line[s.at]; {
		case c == '"':
			tail := s.line[start:s.at]
			s.at++
			if unescaped == nil {
				return tail
			}
			return string(append(unescaped, tail...))
		case c == '\\':
			unescaped = s.escape(append(unescaped, s.line[start:s.at]...))
			start = s.at
		case c < ' ':
			s.expected(`an escape such as \t for a control character`)
		default:
			s.at++
		}
	}
	s.expected("a closing quote")
	return ""
}

// escape appends what the escape at the scanner's place stands for.
func (s *scanner) escape(b []byte) []byte {
	rest := s.line[s.at:]
	if len(rest) > 1 {
		if i := strings.IndexByte(`"\/bfnrt`, rest[1]); i >= 0 {
			s.at += 2
			return append(b, "\"\\/\b\f\n\r\t"[i])
		}
	}
	r, ok := code(rest)
	switch {
	case !ok:
		s.expected(`an escape of JSON, such as \\ for a backslash,`)
		return b
	case !utf16.IsSurrogate(r):
		s.at += codeSize
		return utf8.AppendRune(b, r)
	case r&^0x7f == byteSurrogates+utf8.RuneSelf:
		s.at += codeSize
		return append(b, byte(r&0xff))
	}
	low, _ := code(rest[codeSize:])
	r = utf16.DecodeRune(r, low)
	if r == utf8.RuneError {
		s.expected(`a pair of surrogates, or a byte from \udc80 to \udcff,`)
		return b
	}
	s.at += 2 * codeSize
	return utf8.AppendRune(b, r)
}

const codeSize = len(`\u0000`)

// code returns the value of the \u escape that s begins with.
func code(s string) (r rune, ok bool) {
	if len(s) < codeSize || s[:2] != `\u` {
		return 0, false
	}
	n, err := strconv.ParseUint(s[2:codeSize], 16, 16)
	return rune(n), err == nil
}
