package newick

import (
	"bytes"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// endOfInput is a byte that clean text never has.
const endOfInput = 0

// A scanner reads a text that comes in pieces, a byte at a time.
type scanner struct {
	rest string
	more func() (string, bool)
	line int
	word []byte
	// markedUnrooted says that there was a comment [&U].
	markedUnrooted bool
}

func (s *scanner) peek() byte {
	if s.rest == "" {
		s.rest, _ = s.more()
		if s.rest == "" {
			return endOfInput
		}
	}
	return s.rest[0]
}

func (s *scanner) take() byte {
	c := s.peek()
	if c == '\n' {
		s.line++
	}
	if c != endOfInput {
		s.rest = s.rest[1:]
	}
	return c
}

// skip passes blanks, line breaks and comments.
func (s *scanner) skip() error {
	for {
		switch s.peek() {
		case ' ', '\t', '\n':
			s.take()
		case '[':
			if err := s.skipComment(); err != nil {
				return err
			}
		default:
			return nil
		}
	}
}

// skipBetweenTrees is skip, and also passes lines that begin with # or a Markdown fence.
func (s *scanner) skipBetweenTrees() error {
	for {
		if err := s.skip(); err != nil || s.peek() != '#' && s.peek() != '`' {
			return err
		}
		for s.peek() != '\n' && s.peek() != endOfInput {
			s.take()
		}
	}
}

// skipComment passes a comment. Comments nest, and quotes mean nothing in them.
func (s *scanner) skipComment() error {
	const unrooted = "[&U]"
	start := s.line
	s.word = s.word[:0]
	for depth := 0; ; {
		c := s.take()
		if len(s.word) < len(unrooted) {
			s.word = append(s.word, c)
		}
		switch c {
		case endOfInput:
			return text.Errorf(start, "a comment's square bracket is never closed")
		case '[':
			depth++
		case ']':
			depth--
		}
		if depth == 0 {
			s.markedUnrooted = s.markedUnrooted || bytes.EqualFold(s.word, []byte(unrooted))
			return nil
		}
	}
}

func (s *scanner) errLongWord() error {
	return text.Errorf(s.line, "%.40q... is longer than %d bytes: %w", s.word, index.MaxName, index.ErrLimit)
}

// bare reads a word without quotes, which may be empty. The standard allows no blank
// in one, but many programs write them.
func (s *scanner) bare() (string, error) {
	s.word = s.word[:0]
	for {
		switch c := s.peek(); c {
		case '(', ')', '[', ']', ',', ':', ';', '\n', '\t', endOfInput:
			return string(bytes.TrimRight(s.word, " ")), nil
		default:
			s.word = append(s.word, c)
			s.rest = s.rest[1:]
		}
		if len(s.word) > index.MaxName {
			return "", s.errLongWord()
		}
	}
}

// quoted reads a word in quotes, within which a quote is written twice.
func (s *scanner) quoted() (string, error) {
	start := s.line
	quote := s.take()
	s.word = s.word[:0]
	for len(s.word) <= index.MaxName {
		c := s.take()
		switch {
		case c == endOfInput || c == '\n':
			return "", text.Errorf(start, "the quote before %.40q is not closed on its line", s.word)
		case c == quote && s.peek() != quote:
			return strings.TrimSpace(string(s.word)), nil
		case c == quote:
			s.take()
		}
		s.word = append(s.word, c)
	}
	return "", s.errLongWord()
}
