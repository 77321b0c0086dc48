package text

import "github.com/lcadb/lcadb/internal/support/lazy"

// BeginsWith returns a test of whether a text opens with a pattern, below any
// blank lines and comments.
func BeginsWith(signature string) func(head string) bool {
	const preamble = "^(?:\\s+|(?:[#!]|// |%[ %]|```).*\\n)*"
	pattern := lazy.Regexp(preamble + signature)
	return func(head string) bool { return pattern().MatchString(head) }
}

// IsDigit reports whether c is an ASCII digit.
func IsDigit(c byte) bool { return '0' <= c && c <= '9' }
