// Package jsonstream reads JSON a value at a time, and holds none of what its
// caller passes over. So memory does not depend on the size of a document.
//
//	d := jsonstream.New(r)
//	for key := range d.Object() {
//		if key == "names" {
//			for range d.Array() {
//				names = append(names, d.String())
//			}
//		}
//	}
//	err := d.End()
//
// Each read takes the next value. Null reads as absent, and any other wrong type
// is an error. After the first error, loops end and reads return zero values.
//
// The syntax is that of RFC 8259, with the NaN and Infinity that Python writes.
// Around a document there may be lines of comment, and the fences of Markdown.
package jsonstream

import (
	"fmt"
	"iter"
	"slices"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// A Kind is the type of a value.
type Kind uint8

// The kinds. Invalid means that there is an error.
const (
	Invalid Kind = iota
	Null
	Bool
	Number
	String
	Array
	Object
)

func (k Kind) String() string {
	return [...]string{"nothing", "null", "true or false", "a number", "a string", "an array", "an object"}[k]
}

// maxDepth bounds the loops that are open at once, and so a caller's recursion.
// What is skipped may nest to any depth.
const maxDepth = 10_000

// blocks gives a text in pieces, as text.Lines does.
type blocks interface {
	Block() (string, bool)
	Err() error
}

// A Decoder reads one text. The strings that it returns are copies.
type Decoder struct {
	in   blocks // nil if block is all
	rest string // what is unread of the current block
	line int
	err  error

	unread  bool   // a loop has offered a value, and no read has taken it
	depth   int    // of open loops
	key     string // of the innermost member, for errors
	token   []byte // a string or a word that is being put together
	closers []byte // of the values that Skip is inside
}

// New returns a decoder of the rest of a reading's text.
func New(r *reader.Reading) *Decoder {
	d := &Decoder{in: r.Lines, line: r.Lines.Number() + 1}
	d.skipComments()
	return d
}

// FromString returns a decoder of s. A signature can read a text that is cut
// short as far as it goes, and ignore the error.
func FromString(s string) *Decoder {
	d := &Decoder{rest: s, line: 1}
	d.skipComments()
	return d
}

// Keys returns the keys of the object that a text opens with, as far as it goes.
func Keys(head string) []string { return slices.Collect(FromString(head).Object()) }

// FirstKeys serves a signature. If the next value is an array that begins with an
// object, it returns that object's keys. A value of another shape is no error.
func (d *Decoder) FirstKeys() (keys []string) {
	if d.Kind() != Array {
		return nil
	}
	for i := range d.Array() {
		if i == 0 && d.Kind() == Object {
			keys = slices.Collect(d.Object())
		}
	}
	return keys
}

// Err returns the first error.
func (d *Decoder) Err() error { return d.err }

// Fail makes err the decoder's error, unless it is nil or there is one already.
func (d *Decoder) Fail(err error) {
	if d.err == nil && err != nil {
		d.err = err
		d.rest = ""
		d.in = nil
	}
}

// Failf is Fail for a fault at the current line.
func (d *Decoder) Failf(format string, args ...any) { d.Fail(text.Errorf(d.line, format, args...)) }

// Line returns the line of the next value, from 1.
func (d *Decoder) Line() int {
	d.peek()
	return d.line
}

// More reports whether another document follows. Each must be read or skipped.
func (d *Decoder) More() bool {
	d.skipComments()
	return d.peek() != endOfText
}

// End returns the first error, or one if anything follows the last document read.
func (d *Decoder) End() error {
	if d.More() {
		d.Failf("more text follows the end of the JSON document")
	}
	return d.err
}

// Kind returns the kind of the next value, without taking it.
func (d *Decoder) Kind() Kind {
	switch c := d.peek(); {
	case c == '"':
		return String
	case c == '{':
		return Object
	case c == '[':
		return Array
	case c == 'n':
		return Null
	case c == 't', c == 'f':
		return Bool
	case c == '-', text.IsDigit(c), c == 'N', c == 'I':
		return Number
	}
	d.unexpected("a value")
	return Invalid
}

// take reports whether the next value has the wanted kind. If so, the caller must
// read it.
func (d *Decoder) take(want Kind) bool {
	d.unread = false
	switch got := d.Kind(); got {
	case want:
		return true
	case Null:
		d.word()
	default:
		d.wrongKind(got, want.String())
	}
	return false
}

func (d *Decoder) wrongKind(got Kind, want string) {
	where := ""
	if d.key != "" {
		where = fmt.Sprintf("in %.60q, ", d.key)
	}
	d.Failf("%sthere is %v where %s should be", where, got, want)
}

// String reads a string, in normal form C.
func (d *Decoder) String() string {
	if !d.take(String) {
		return ""
	}
	return d.readString()
}

// Bool reads true or false.
func (d *Decoder) Bool() bool { return d.take(Bool) && string(d.word()) == "true" }

// Scalar reads a string, or else a number, true or false as it is written.
func (d *Decoder) Scalar() string {
	switch kind := d.Kind(); kind {
	case Number, Bool:
		d.unread = false
		return string(d.word())
	case Array, Object:
		d.wrongKind(kind, "a string or a number")
		return ""
	default:
		return d.String()
	}
}

// Object yields each key of an object. The body of the loop may read the key's
// value. Whatever it leaves, even by breaking, is skipped.
func (d *Decoder) Object() iter.Seq[string] {
	return func(yield func(string) bool) {
		if !d.take(Object) {
			return
		}
		outer := d.key
		wanted := true
		for more := d.open('}'); more; more = d.next('}') {
			if d.peek() != '"' {
				d.unexpected("a key in double quotes")
			}
			d.key = d.readString()
			d.expect(':')
			d.unread = true
			wanted = wanted && d.err == nil && yield(d.key)
		}
		d.key = outer
	}
}

// Array is Object for the indexes of an array.
func (d *Decoder) Array() iter.Seq[int] {
	return func(yield func(int) bool) {
		if !d.take(Array) {
			return
		}
		wanted := true
		i := 0
		for more := d.open(']'); more; more = d.next(']') {
			d.unread = true
			wanted = wanted && d.Kind() != Invalid && yield(i)
			i++
		}
	}
}

// open passes an opening bracket, and reports whether an item follows.
func (d *Decoder) open(closer byte) bool {
	d.rest = d.rest[1:]
	if d.accept(closer) {
		return false
	}
	d.depth++
	if d.depth > maxDepth {
		d.Failf("values nest more than %d deep: %w", maxDepth, index.ErrLimit)
	}
	return d.err == nil
}

// next passes what is left of an item, and reports whether another follows.
func (d *Decoder) next(closer byte) bool {
	if d.unread {
		d.Skip()
	}
	if d.accept(',') {
		return true
	}
	d.close(closer)
	d.depth--
	return false
}

func (d *Decoder) close(closer byte) {
	if !d.accept(closer) {
		d.unexpected(fmt.Sprintf("a comma or %q", closer))
	}
}
