package obo

import (
	"fmt"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// Detect reports whether the first lines of a text are those of an ontology.
func Detect(head string) bool {
	for line := range strings.Lines(head) {
		line = strings.TrimSpace(line)
		kind, _ := stanzaKind(line)
		if kind == "term" || kind == "typedef" || strings.HasPrefix(line, "format-version:") {
			return true
		}
	}
	return false
}

// stanzaKind returns in lower case what a line such as "[Term]" begins.
func stanzaKind(line string) (kind string, ok bool) {
	if !strings.HasPrefix(line, "[") {
		return "", false
	}
	kind, rest, closed := strings.Cut(line[1:], "]")
	rest = strings.TrimSpace(rest)
	if !closed || rest != "" && rest[0] != '!' {
		return "", false
	}
	return strings.ToLower(strings.TrimSpace(kind)), true
}

// continues reports whether a line ends in a backslash that escapes the line's
// end. One in a comment does not.
func continues(line string) bool {
	if !strings.HasSuffix(line, `\`) {
		return false
	}
	i, quoted := 0, false
	for ; i < len(line); i++ {
		switch c := line[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case c == '!' && !quoted:
			return false
		}
	}
	return i > len(line)
}

// joined returns line with those that continue it.
func joined(line string, lines *text.Lines) (string, error) {
	if !continues(line) {
		return line, nil
	}
	var whole strings.Builder
	for first := lines.Number(); continues(line); line, _ = lines.Next() {
		whole.WriteString(line[:len(line)-1])
		if whole.Len() > text.MaxLine {
			err := fmt.Errorf("the line and those that continue it are longer than %d MiB: %w", text.MaxLine>>20, index.ErrLimit)
			return "", &text.LineError{Line: first, Err: err}
		}
	}
	return whole.String() + line, nil
}

// modifiers matches the start of {name=value, ...}. Other braces are text:
// chemical names are full of them, and seldom escaped.
var modifiers = lazy.Regexp(`^\{\s*(?:\}|[\w:./#-]+\s*=)`)

// bare returns a value without its trailing modifiers and comment.
func bare(value string) string { return strings.TrimSpace(value[:bareLength(value)]) }

func bareLength(value string) int {
	for i := 0; i < len(value); i++ {
		if c := value[i]; c == '\\' {
			i++
		} else if c == '!' || c == '{' && modifiers().MatchString(value[i:]) {
			return i
		}
	}
	return len(value)
}

// unescape returns a copy of s with its escapes read.
func unescape(s string) string {
	var b strings.Builder
	b.Grow(len(s))
	for i := 0; i < len(s); i++ {
		c := s[i]
		if c == '\\' && i+1 < len(s) {
			i++
			c = s[i]
			if c == 'n' || c == 't' || c == 'W' {
				c = "\n\t "[strings.IndexByte("ntW", c)]
			}
		}
		b.WriteByte(c)
	}
	return b.String()
}

// cutWord splits s at its first blank that is not escaped.
func cutWord(s string) (word, rest string) {
	for i := 0; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case ' ', '\t':
			return s[:i], strings.TrimSpace(s[i:])
		}
	}
	return s, ""
}
