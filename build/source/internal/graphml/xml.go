package graphml

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// maxDepth bounds how deep the elements that are read may nest.
const maxDepth = 10_000

// A document reads XML an element at a time. After its first error, loops end.
type document struct {
	reading *reader.Reading
	xml     *xml.Decoder
	base    int // the lines before the decoder's first
	depth   int // of the open elements
	err     error

	rest string // of the current block
}

// An element is a start tag.
type element struct {
	xml.StartElement
	line int
}

// attribute returns the value of an attribute that has no prefix, or "".
func (e element) attribute(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return norm.NFC.String(a.Value) // the text was normalised, but not what references spell
		}
	}
	return ""
}

func newDocument(r *reader.Reading) *document {
	d := &document{reading: r, base: r.Lines.Number()}
	d.xml = xml.NewDecoder(d)
	d.xml.CharsetReader = alreadyDecoded
	return d
}

// alreadyDecoded is a CharsetReader for what package text has made UTF-8.
func alreadyDecoded(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }

// ReadByte gives the text to the decoder.
func (d *document) ReadByte() (byte, error) {
	if d.rest == "" {
		block, ok := d.reading.Lines.Block()
		if !ok {
			return 0, cmp.Or(d.reading.Lines.Err(), io.EOF)
		}
		d.rest = block
	}
	c := d.rest[0]
	d.rest = d.rest[1:]
	return c, nil
}

// Read makes a document an io.Reader. The decoder prefers ReadByte.
func (d *document) Read(p []byte) (n int, err error) {
	if len(p) == 0 {
		return 0, nil
	}
	p[0], err = d.ReadByte()
	if err != nil {
		return 0, err
	}
	return 1, nil
}

func (d *document) line() int {
	line, _ := d.xml.InputPos()
	return d.base + line
}

// fail makes err the document's error, unless it is nil or there is one already.
func (d *document) fail(err error) {
	if d.err == nil {
		d.err = err
	}
}

func (d *document) failf(line int, format string, args ...any) {
	d.fail(text.Errorf(line, format, args...))
}

// token returns the next token, or nil at the end and after an error.
func (d *document) token() xml.Token {
	if d.err != nil {
		return nil
	}
	t, err := d.xml.Token()
	var syntax *xml.SyntaxError
	if errors.As(err, &syntax) {
		d.failf(d.base+syntax.Line, "this is not valid XML: %s", syntax.Msg)
	} else if !errors.Is(err, io.EOF) {
		d.fail(err)
	}
	switch t.(type) {
	case xml.StartElement:
		d.depth++
	case xml.EndElement:
		d.depth--
	}
	return t
}

// children reads the rest of the open element, or of the document, and yields each
// element directly in it. What the loop leaves of one is skipped. The text between
// them is added to chars, unless that is nil.
func (d *document) children(chars *strings.Builder) iter.Seq[element] {
	return func(yield func(element) bool) {
		depth := d.depth
		if depth > maxDepth {
			d.failf(d.line(), "elements nest more than %d deep: %w", maxDepth, index.ErrLimit)
		}
		for d.depth >= depth {
			line := d.line()
			switch t := d.token().(type) {
			case nil:
				return
			case xml.StartElement:
				if d.depth == depth+1 && !yield(element{t, line}) {
					return
				}
			case xml.CharData:
				if d.depth == depth && chars != nil {
					chars.Write(t)
				}
			}
		}
	}
}

// content reads the rest of the open element, and returns the text directly in it.
// It calls visit, if that is not nil, for each element directly in it.
func (d *document) content(visit func(element)) string {
	var chars strings.Builder
	for child := range d.children(&chars) {
		if visit != nil {
			visit(child)
		}
	}
	return norm.NFC.String(strings.TrimSpace(chars.String()))
}
