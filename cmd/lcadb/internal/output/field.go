package output

import "github.com/lcadb/lcadb/query"

// beginField appends what comes before a value: the separator, unless this is
// the first field, and the key where the output shows keys. Keys are the
// program's own, and need no escapes.
func (p *Printer) beginField(key string, separator byte) {
	switch {
	case p.JSON:
		separator = ','
		if p.fields == 0 {
			separator = '{'
		}
		p.buf = append(p.buf, separator, '"')
		p.buf = append(p.buf, key...)
		p.buf = append(p.buf, '"', ':')
	case p.Keyed:
		if p.fields > 0 {
			p.buf = append(p.buf, '\n')
		}
		p.buf = append(p.buf, p.prefix+key+"\t"...)
	case p.fields > 0:
		p.buf = append(p.buf, separator)
	}
	p.fields++
}

// VertexText returns a name as plain output shows it, with the label beside it
// if labelled is true. It is for use in a [Printer.Line].
func (p *Printer) VertexText(id query.ID, labelled bool) string {
	start := len(p.buf)
	p.appendName(id)
	p.escapeFrom(start)
	if labelled {
		p.appendLabel(id)
	}
	text := string(p.buf[start:])
	p.buf = p.buf[:start]
	return text
}

// appendVertex appends a vertex as the value of a field.
func (p *Printer) appendVertex(id query.ID) {
	p.appendQuote()
	start := len(p.buf)
	p.appendName(id)
	p.escapeFrom(start)
	p.appendQuote()
	if p.Labels && !p.JSON {
		p.appendLabel(id)
	}
}

// appendName copies a name, unescaped, from the database into the buffer.
func (p *Printer) appendName(id query.ID) {
	buf, err := p.View.AppendName(p.buf, id)
	if err != nil {
		p.readErr = err
		return
	}
	p.buf = buf
}

// appendString appends text as the value of a field.
func (p *Printer) appendString(text string) {
	p.appendQuote()
	p.appendText(text)
	p.appendQuote()
}

// appendQuote opens or closes a string, in JSON.
func (p *Printer) appendQuote() {
	if p.JSON {
		p.buf = append(p.buf, '"')
	}
}

func (p *Printer) appendText(text string) {
	start := len(p.buf)
	p.buf = append(p.buf, text...)
	p.escapeFrom(start)
}

// escapeFrom makes the buffer, from start on, safe for the kind of output.
func (p *Printer) escapeFrom(start int) {
	if isOrdinary(p.buf[start:]) {
		return
	}
	p.scratch = append(p.scratch[:0], p.buf[start:]...)
	if p.JSON {
		p.buf = appendJSON(p.buf[:start], p.scratch)
	} else {
		p.buf = appendPlain(p.buf[:start], p.scratch)
	}
}
