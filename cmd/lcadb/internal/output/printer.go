// Package output writes what the lcadb command prints: answers on standard
// output through a [Printer] or a [Table], and messages and progress on
// standard error through a [Logger]. All three escape text from the graph, so
// that a name can neither break a line nor instruct a terminal.
package output

import (
	"context"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/lcadb/lcadb/query"
)

// FlushSize is how many bytes a Printer gathers before it writes them.
const FlushSize = 64 << 10

// A Printer streams rows of keyed fields. In plain output a row is a line of
// values between tabs, and in JSON it is an object on a line:
//
//	p.Name("junction", id)    Greta	2
//	p.Integer("to_a", 2)      {"junction":"Greta","to_a":2}
//
// The methods that add a field return nothing. A failure to read a name or a
// label is kept, and EndRow returns it.
type Printer struct {
	// View gives vertices their names and labels.
	View *query.View
	// JSON makes each row an object.
	JSON bool
	// Labels puts a label beside each name in plain output. It starts out true
	// on a terminal.
	Labels bool
	// Batch puts all the rows of one answer on one line, so their keys must
	// differ. Only EndLine then ends a line.
	Batch bool
	// Keyed makes each field of plain output a line: its key, then its value.
	Keyed bool

	ctx      context.Context
	w        io.Writer
	terminal bool

	buf      []byte // finished rows, then the unfinished row
	rowStart int    // where in buf the unfinished row begins
	fields   int    // how many the unfinished row has, or its innermost open object
	prefix   string // of the keys in the open group, in keyed output
	scratch  []byte
	readErr  error // from reading a name or a label
	writeErr error
}

// NewPrinter returns a Printer of plain output to w. Once ctx has ended, a long
// answer fails at its next write.
func NewPrinter(ctx context.Context, w io.Writer) *Printer {
	terminal := IsTerminal(w)
	return &Printer{Labels: terminal, ctx: ctx, w: w, terminal: terminal}
}

// Name adds a vertex. query.None is left out of plain output and is null in JSON.
func (p *Printer) Name(key string, id query.ID) {
	if id == query.None {
		p.Null(key)
		return
	}
	p.beginField(key, '\t')
	p.appendVertex(id)
}

// NameAndLabel adds the name and the label of a vertex, as a field each.
func (p *Printer) NameAndLabel(id query.ID) {
	label, err := p.View.Label(id)
	if err != nil {
		p.readErr = err
	}
	p.Name("name", id)
	p.Text("label", label)
}

// Names adds vertices side by side, or as a JSON array.
func (p *Printer) Names(key string, ids []query.ID) { p.list(key, ids, '\t') }

// Column adds vertices one to a line, or as a JSON array. In a batch they
// stand side by side.
func (p *Printer) Column(key string, ids []query.ID) {
	if p.Batch {
		p.list(key, ids, '\t')
	} else {
		p.list(key, ids, '\n')
	}
}

func (p *Printer) list(key string, ids []query.ID, separator byte) {
	if p.JSON {
		appendArray(p, key, ids, p.appendVertex)
		return
	}
	for _, id := range ids {
		p.beginField(key, separator)
		p.appendVertex(id)
	}
}

// Text adds a string.
func (p *Printer) Text(key, value string) {
	p.beginField(key, '\t')
	p.appendString(value)
}

// Texts adds strings side by side, or as a JSON array.
func (p *Printer) Texts(key string, values []string) {
	if p.JSON {
		appendArray(p, key, values, p.appendString)
		return
	}
	for _, value := range values {
		p.Text(key, value)
	}
}

// Integer adds a whole number.
func (p *Printer) Integer(key string, n int64) {
	p.beginField(key, '\t')
	p.buf = strconv.AppendInt(p.buf, n, 10)
}

// Decimal adds the shortest decimal that reads back as x. JSON has no way to
// write an infinity or a NaN, so there those are null.
func (p *Printer) Decimal(key string, x float64) {
	if p.JSON && (math.IsInf(x, 0) || math.IsNaN(x)) {
		p.Null(key)
		return
	}
	p.beginField(key, '\t')
	p.buf = strconv.AppendFloat(p.buf, x, 'f', -1, 64)
}

// Boolean adds true or false.
func (p *Printer) Boolean(key string, b bool) {
	p.beginField(key, '\t')
	p.buf = strconv.AppendBool(p.buf, b)
}

// Null adds the answer "none": nothing in plain output, null in JSON.
func (p *Printer) Null(key string) {
	if p.JSON {
		p.beginField(key, '\t')
		p.buf = append(p.buf, "null"...)
	}
}

// Err returns the failure to read a name or a label, if there has been one.
func (p *Printer) Err() error { return p.readErr }

// EndRow ends a row that has fields. A command that prints many rows calls it
// after each, and stops at an error. The frame ends a command's last row.
func (p *Printer) EndRow() error {
	if p.readErr != nil || p.Batch || p.fields == 0 {
		return p.readErr
	}
	return p.EndLine()
}

// EndLine ends the line, even an empty one and even in a batch.
func (p *Printer) EndLine() error {
	if p.JSON {
		p.closeObject()
	}
	p.buf = append(p.buf, '\n')
	p.fields = 0
	return p.commit()
}

// DropRow discards the unfinished row, so that a failure prints no half answer.
func (p *Printer) DropRow() {
	p.buf = p.buf[:p.rowStart]
	p.fields = 0
}

// Line prints a line of prose, in plain output.
func (p *Printer) Line(text string) error {
	if p.readErr != nil {
		return p.readErr
	}
	p.appendText(text)
	return p.EndLine()
}

// Write passes bytes through unchanged, for a document with its own syntax.
func (p *Printer) Write(b []byte) (int, error) {
	p.buf = append(p.buf, b...)
	if err := p.commit(); err != nil {
		return 0, err
	}
	return len(b), nil
}

// Unbuffered returns the writer under the Printer.
func (p *Printer) Unbuffered() io.Writer { return p.w }

// Flush writes the finished rows. After one write has failed it writes no more,
// and returns that failure each time.
func (p *Printer) Flush() error {
	if p.rowStart > 0 && p.writeErr == nil {
		if _, err := p.w.Write(p.buf[:p.rowStart]); err != nil {
			p.writeErr = fmt.Errorf("cannot print the answer: %w", err)
		}
	}
	p.buf = append(p.buf[:0], p.buf[p.rowStart:]...)
	p.rowStart = 0
	return p.writeErr
}

// commit marks the whole buffer as finished, and writes it if it is full.
func (p *Printer) commit() error {
	p.rowStart = len(p.buf)
	if p.rowStart < FlushSize {
		return nil
	}
	if err := p.Flush(); err != nil {
		return err
	}
	return p.ctx.Err()
}
