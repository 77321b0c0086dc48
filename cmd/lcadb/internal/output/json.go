package output

// Group nests the fields that add prints: in a JSON object, or under "key." in
// keyed output.
func (p *Printer) Group(key string, add func()) {
	if p.JSON {
		p.beginField(key, '\t')
		p.appendObject(add)
		return
	}
	outer := p.prefix
	p.prefix += key + "."
	add()
	p.prefix = outer
}

// Objects adds an array with an object for each item, whose fields add prints.
// It is only for JSON output.
func Objects[T any](p *Printer, key string, items []T, add func(T)) {
	appendArray(p, key, items, func(item T) {
		p.appendObject(func() { add(item) })
	})
}

// appendArray adds a field that is a JSON array.
func appendArray[T any](p *Printer, key string, items []T, appendItem func(T)) {
	p.beginField(key, '\t')
	p.buf = append(p.buf, '[')
	for i, item := range items {
		if i > 0 {
			p.buf = append(p.buf, ',')
		}
		appendItem(item)
	}
	p.buf = append(p.buf, ']')
}

// appendObject appends a nested object with the fields that add prints.
func (p *Printer) appendObject(add func()) {
	outer := p.fields
	p.fields = 0
	add()
	p.closeObject()
	p.fields = outer
}

// closeObject ends an object. Its first field opened it, unless it has none.
func (p *Printer) closeObject() {
	if p.fields == 0 {
		p.buf = append(p.buf, '{')
	}
	p.buf = append(p.buf, '}')
}
