package jsonstream

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// endOfText is no byte of a clean text.
const endOfText = 0

// fill makes sure that rest has text, if the input has any left.
func (d *Decoder) fill() bool {
	for d.rest == "" && d.in != nil {
		block, ok := d.in.Block()
		d.rest = block
		if !ok {
			d.Fail(d.in.Err())
			d.in = nil
		}
	}
	return d.rest != ""
}

// peek passes white space, and returns the byte after it without taking that.
func (d *Decoder) peek() byte {
	for d.rest != "" || d.fill() {
		s := d.rest
		for i := range len(s) {
			switch c := s[i]; c {
			case ' ', '\t', '\r':
			case '\n':
				d.line++
			default:
				d.rest = s[i:]
				return c
			}
		}
		d.rest = ""
	}
	return endOfText
}

// skipComments passes the lines that may stand around a document.
func (d *Decoder) skipComments() {
	for d.peek() == '#' || strings.HasPrefix(d.rest, "//") || strings.HasPrefix(d.rest, "```") {
		for d.fill() {
			if end := strings.IndexByte(d.rest, '\n'); end >= 0 {
				d.rest = d.rest[end:]
				break
			}
			d.rest = ""
		}
	}
}

// accept takes c if it comes next.
func (d *Decoder) accept(c byte) bool {
	if d.peek() != c {
		return false
	}
	d.rest = d.rest[1:]
	return true
}

func (d *Decoder) expect(c byte) {
	if !d.accept(c) {
		d.unexpected(fmt.Sprintf("%q", c))
	}
}

func (d *Decoder) unexpected(want string) {
	switch {
	case d.err != nil:
	case d.rest == "":
		d.Failf("the JSON is cut short: it ends where %s should be", want)
	default:
		found, _ := utf8.DecodeRuneInString(d.rest)
		d.Failf("this is not valid JSON: there is %q where %s should be", found, want)
	}
}

// keep adds a piece to the token.
func (d *Decoder) keep(piece string) {
	if len(d.token)+len(piece) > text.MaxLine {
		d.Failf("a value is longer than %d MiB: %w", text.MaxLine>>20, index.ErrLimit)
		return
	}
	d.token = append(d.token, piece...)
}

// word reads a value that has no quotes or brackets. The bytes last until the next
// read.
func (d *Decoder) word() []byte {
	d.token = d.token[:0]
	for d.fill() {
		s := d.rest
		n := 0
		for n < len(s) && isWordByte(s[n]) {
			n++
		}
		d.rest = s[n:]
		d.keep(s[:n])
		if n < len(s) {
			break
		}
	}
	switch string(d.token) {
	case "null", "true", "false", "NaN", "Infinity", "-Infinity":
	default:
		if !json.Valid(d.token) { // of these bytes, only a number is
			d.Failf("this is not valid JSON: %.40q is no value", d.token)
			return nil
		}
	}
	return d.token
}

func isWordByte(c byte) bool {
	return text.IsDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'z' || c == '.' || c == '-' || c == '+'
}

// readString reads the string whose opening quote comes next.
func (d *Decoder) readString() string {
	d.scanString(true)
	if d.err != nil {
		return ""
	}
	if bytes.IndexByte(d.token, '\\') < 0 {
		return string(d.token[1 : len(d.token)-1])
	}
	var s string
	d.Fail(json.Unmarshal(d.token, &s))
	return norm.NFC.String(s) // the text was normalised, but not what escapes spell
}

// scanString passes the string whose opening quote comes next, and checks it. If
// keep is set, the token is the string as written, with its quotes.
func (d *Decoder) scanString(keep bool) {
	d.token = d.token[:0]
	d.stringByte(keep)
	for d.fill() {
		s := d.rest
		n := 0
		for n < len(s) && s[n] != '"' && s[n] != '\\' && s[n] >= ' ' {
			n++
		}
		d.rest = s[n:]
		if keep {
			d.keep(s[:n])
		}
		if n == len(s) {
			continue
		}
		switch d.stringByte(keep) {
		case '"':
			return
		case '\\':
			d.scanEscape(keep)
		case '\n':
			d.Failf("this is not valid JSON: a string is not closed on its line")
		default:
			d.Failf("this is not valid JSON: a string holds a tab or other control character")
		}
	}
	d.unexpected("a closing quote")
}

// scanEscape passes what follows a backslash.
func (d *Decoder) scanEscape(keep bool) {
	c := d.stringByte(keep)
	valid := strings.IndexByte(`"\/bfnrtu`, c) >= 0
	if c == 'u' {
		for range 4 {
			valid = strings.IndexByte("0123456789abcdefABCDEF", d.stringByte(keep)) >= 0 && valid
		}
	}
	if !valid {
		d.Failf(`this is not valid JSON: a backslash begins no escape; write one as \\`)
	}
}

// stringByte takes one byte of a string.
func (d *Decoder) stringByte(keep bool) byte {
	if !d.fill() {
		d.unexpected("a closing quote")
		return endOfText
	}
	first := d.rest[:1]
	d.rest = d.rest[1:]
	if keep {
		d.keep(first)
	}
	return first[0]
}
