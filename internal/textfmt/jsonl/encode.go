// Package jsonl writes and reads records as JSON Lines, and loses nothing.
//
// A line is an object with the key name and any of label, sex, selfed, parents,
// parent_order, aliases, replaced_by, attributes and links. A parent is a name, or an object with
// name and weight. The attributes are an object of strings, and a link is an object
// with kind and to. Lines with one name add up. The line {} says nothing, and by itself
// is the empty graph.
//
// A byte that is not part of UTF-8 is written as one of the lone surrogates
// \udc80 to \udcff, as in Python's PEP 383. Text that a reader of sources would
// tidy, such as a decomposed accent, is written in escapes, which it leaves.
package jsonl

import (
	"bufio"
	"io"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/index"
)

const (
	// splitAt is the length from which a list goes on in another line. One
	// more item cannot take a line near the 16 MiB that a source may have.
	splitAt = 1 << 20
	// byteSurrogates plus a byte is the code that stands for that byte.
	byteSurrogates = 0xdc00
)

// An Encoder writes records.
type Encoder struct {
	w     *bufio.Writer
	line  []byte
	wrote bool
}

// NewEncoder returns an encoder that writes to w. The caller must call Close.
func NewEncoder(w io.Writer) *Encoder { return &Encoder{w: bufio.NewWriterSize(w, 64<<10)} }

// Encode writes a record as a line, or as several if its lists pass 1 MiB.
func (e *Encoder) Encode(r *index.Record) error { return e.EncodeInOrder(r, nil) }

// EncodeInOrder is Encode for a record whose parents were given in another order than
// it lists them. The edges from one parent must be adjacent.
func (e *Encoder) EncodeInOrder(r *index.Record, order []string) error {
	e.begin(r.Name)
	if r.Label != "" {
		e.line = appendString(append(e.line, `,"label":`...), r.Label)
	}
	if r.Sex != index.SexUnknown {
		e.line = appendString(append(e.line, `,"sex":`...), r.Sex.String())
	}
	// Selfing means nothing without a parent, so the two share a line.
	if r.Selfed {
		e.line = append(e.line, `,"selfed":true`...)
	}
	e.appendParents(r, order)
	appendList(e, r.Name, `,"aliases":[`, r.Aliases, appendString)
	appendList(e, r.Name, `,"replaced_by":[`, r.ReplacedBy, appendString)
	appendList(e, r.Name, `,"links":[`, r.Links, appendNamedLink)
	e.line = appendAttributes(e.line, r.Attributes)
	return e.end()
}

// Close writes what is buffered, or the empty graph if there was no record. It
// does not close the underlying writer.
func (e *Encoder) Close() error {
	if !e.wrote {
		e.line = append(e.line[:0], '{')
		if err := e.end(); err != nil {
			return err
		}
	}
	return e.w.Flush()
}

func (e *Encoder) begin(name string) {
	e.line = appendString(append(e.line[:0], `{"name":`...), name)
}

func (e *Encoder) end() error {
	e.line, e.wrote = append(e.line, "}\n"...), true
	_, err := e.w.Write(e.line)
	return err
}

func appendList[T any](e *Encoder, name, opening string, items []T, appendItem func([]byte, T) []byte) {
	for len(items) > 0 {
		if len(e.line) >= splitAt {
			_ = e.end() // the writer keeps its error for the record's last line
			e.begin(name)
		}
		e.line = appendItem(append(e.line, opening...), items[0])
		for items = items[1:]; len(items) > 0 && len(e.line) < splitAt; items = items[1:] {
			e.line = appendItem(append(e.line, ','), items[0])
		}
		e.line = append(e.line, ']')
	}
}

func appendLink(b []byte, l index.Link) []byte {
	if l.Weight == "" {
		return appendString(b, l.Parent)
	}
	b = appendString(append(b, `{"name":`...), l.Parent)
	return append(appendString(append(b, `,"weight":`...), l.Weight), '}')
}

func appendNamedLink(b []byte, l index.NamedLink) []byte {
	b = appendString(append(b, `{"kind":`...), l.Kind)
	return append(appendString(append(b, `,"to":`...), l.To), '}')
}

func appendAttributes(b []byte, attributes []index.Attribute) []byte {
	if len(attributes) == 0 {
		return b
	}
	before := `,"attributes":{`
	for _, a := range attributes {
		b = appendString(append(b, before...), a.Key)
		b = appendString(append(b, ':'), a.Value)
		before = ","
	}
	return append(b, '}')
}

// appendString appends s in quotes. If any of it needs a code, all that is not
// ASCII gets one, since an accent could compose with the end of an escape.
func appendString(b []byte, s string) []byte {
	b = append(b, '"')
	if isBare(s) {
		return append(append(b, s...), '"')
	}
	literal := utf8.ValidString(s) && !strings.ContainsFunc(s, isFragile) && norm.NFC.String(s) == s
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', s[0])
		case literal || ' ' <= r && r <= '~':
			b = append(b, s[:size]...)
		case r == utf8.RuneError && size == 1:
			b = appendCode(b, byteSurrogates+rune(s[0]))
		case utf16.RuneLen(r) == 2:
			high, low := utf16.EncodeRune(r)
			b = appendCode(appendCode(b, high), low)
		default:
			b = appendCode(b, r)
		}
		s = s[size:]
	}
	return append(b, '"')
}

func isBare(s string) bool {
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			return false
		}
	}
	return true
}

// isFragile reports whether a reader or a terminal might act on r or change it.
func isFragile(r rune) bool { return !unicode.IsPrint(r) || r == utf8.RuneError }

func appendCode(b []byte, r rune) []byte {
	const hex = "0123456789abcdef"
	return append(b, '\\', 'u', hex[r>>12&15], hex[r>>8&15], hex[r>>4&15], hex[r&15])
}
