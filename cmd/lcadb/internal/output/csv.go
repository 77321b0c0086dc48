package output

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/lcadb/lcadb/query"
)

// A csvWriter puts the rows of RFC 4180 into the buffer of a Printer. Unlike
// encoding/csv it needs no string for a field, and changes no line break in one.
type csvWriter struct{ p *Printer }

func (w csvWriter) Integer(key string, n int64) {
	w.p.beginField(key, ',')
	w.p.buf = strconv.AppendInt(w.p.buf, n, 10)
}

func (w csvWriter) Decimal(key string, x float64) {
	w.p.beginField(key, ',')
	w.p.buf = strconv.AppendFloat(w.p.buf, x, 'f', -1, 64)
}

func (w csvWriter) Text(key, value string) {
	w.p.beginField(key, ',')
	start := len(w.p.buf)
	w.p.buf = append(w.p.buf, value...)
	w.quoteFrom(start)
}

func (w csvWriter) EndRow() error {
	w.p.buf = append(w.p.buf, '\r')
	return w.p.EndRow()
}

// appendVertex appends a name. One that looks like a formula gets an apostrophe
// before it, which makes a spreadsheet take it as text.
func (w csvWriter) appendVertex(id query.ID) {
	p := w.p
	start := len(p.buf)
	p.appendName(id)
	if isFormula(p.buf[start:]) {
		p.buf = slices.Insert(p.buf, start, '\'')
	}
	w.quoteFrom(start)
}

// quoteFrom puts the buffer, from start on, in quotes if it needs them. Control
// characters are escaped only for a terminal.
func (w csvWriter) quoteFrom(start int) {
	p := w.p
	if p.terminal {
		p.escapeFrom(start)
	}
	if !slices.ContainsFunc(p.buf[start:], needsQuotes) {
		return
	}
	p.scratch = append(p.scratch[:0], p.buf[start:]...)
	p.buf = append(p.buf[:start], '"')
	for _, b := range p.scratch {
		if b == '"' {
			p.buf = append(p.buf, '"')
		}
		p.buf = append(p.buf, b)
	}
	p.buf = append(p.buf, '"')
}

// needsQuotes reports whether a cell that holds b must be quoted. That includes
// a semicolon and a tab, where some spreadsheets would begin another cell.
func needsQuotes(b byte) bool {
	return b == ',' || b == '"' || b == ';' || b < ' '
}

// isFormula reports whether a spreadsheet might run a cell that holds text.
func isFormula(text []byte) bool {
	text = bytes.TrimLeft(text, " ")
	if len(text) == 0 {
		return false
	}
	switch text[0] {
	case '=', '+', '@', '\t', '\r', '\n':
		return true
	case '-':
		return !isDecimal(text[1:])
	default:
		return false
	}
}

// isDecimal reports whether text is one or more digits, with at most one point.
func isDecimal(text []byte) bool {
	digits := bytes.Replace(text, []byte("."), nil, 1)
	return len(digits) > 0 && len(bytes.TrimLeft(digits, "0123456789")) == 0
}
