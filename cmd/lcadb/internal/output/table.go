package output

import "github.com/lcadb/lcadb/query"

const (
	cachedNames   = 1 << 15 // slots in a Table's cache
	longestCached = 256     // bytes of a name that is cached
)

// A rowWriter is a [Printer] or a [csvWriter].
type rowWriter interface {
	Integer(key string, n int64)
	Decimal(key string, x float64)
	Text(key, value string)
	EndRow() error
	appendVertex(id query.ID)
}

// A Table prints many rows of the same fields, as plain text, JSON or CSV. Its
// methods Integer, Decimal, Text and EndRow do what those of [Printer] do.
type Table struct {
	rowWriter
	p         *Printer
	separator byte
	header    []string // still to be printed; only CSV has one
	// cache holds names as they were printed, since a table of pairs repeats
	// each many times. BenchmarkTableName shows the gain.
	cache [cachedNames]cachedName
}

// A cachedName is a vertex and its text, with quotes, escapes and label.
type cachedName struct {
	id   query.ID
	text []byte
}

// NewTable returns a Table in p's own kind of output.
func NewTable(p *Printer) *Table {
	return &Table{rowWriter: p, p: p, separator: '\t'}
}

// NewCSVTable returns a Table that prints CSV under a header.
func NewCSVTable(p *Printer, header []string) *Table {
	return &Table{rowWriter: csvWriter{p}, p: p, separator: ',', header: header}
}

// IsCSV reports whether the table prints CSV, whose rows must all be as long.
func (t *Table) IsCSV() bool { return t.separator == ',' }

// Begin prints the header, if there is one and it has not been printed.
func (t *Table) Begin() error {
	if t.header == nil {
		return nil
	}
	for _, key := range t.header {
		t.Text(key, key)
	}
	t.header = nil
	return t.EndRow()
}

// Name adds a vertex, which must not be query.None.
func (t *Table) Name(key string, id query.ID) {
	p := t.p
	p.beginField(key, t.separator)
	slot := &t.cache[id%cachedNames]
	if slot.id == id {
		p.buf = append(p.buf, slot.text...)
		return
	}
	start := len(p.buf)
	t.appendVertex(id)
	if text := p.buf[start:]; len(text) <= longestCached {
		slot.id = id
		slot.text = append(slot.text[:0], text...)
	}
}

// Names adds vertices side by side, or as a JSON array.
func (t *Table) Names(key string, ids []query.ID) {
	if t.p.JSON {
		t.p.Names(key, ids)
		return
	}
	for _, id := range ids {
		t.Name(key, id)
	}
}
