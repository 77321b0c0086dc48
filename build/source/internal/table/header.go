package table

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
)

// maxTitle is how many lines with content may stand above a header.
const maxTitle = 20

// A Layout is what a header says of the rows below it.
type Layout uint8

// The layouts.
const (
	// Arrows are rows such as "source target", in which either may be the parent.
	Arrows Layout = iota
	// EdgeRows name a parent and a child.
	EdgeRows
	// VertexRows describe a vertex each, and name its parent if it has one.
	VertexRows
)

// A Header says which columns of a table hold an edge, or a pedigree.
type Header struct {
	Row
	Keys                  []string // the titles, as titleKey writes them
	separator             byte
	Parent, Child, Weight int              // columns; weight is -1 for none
	Pedigree              *PedigreeColumns // nil for edges; parent is then a sire or dam, and child the id
	Layout                Layout
	commented             bool // it is written as a comment
	inferred              bool // its titles are no known pair
	title                 Row  // a skipped line above that could pass for an edge
	everyday              bool // its titles could well be names
}

// Repeats reports whether a column's title is there twice.
func (h *Header) Repeats(column int) bool {
	return column >= 0 && slices.Contains(h.Keys[column+1:], h.Keys[column])
}

// lastLine returns the last line before the data, which is 0 for no header.
func (h *Header) lastLine() int {
	if h == nil {
		return 0
	}
	return h.Line
}

// Others returns the titles of the columns that are not read.
func (h *Header) Others() []string {
	var titles []string
	read := []int{h.Parent, h.Child, h.Weight}
	if p := h.Pedigree; p != nil {
		read = append(read, p.Family, p.Sire, p.Dam, p.Sex, p.Label)
	}
	for i, title := range h.Fields {
		if !slices.Contains(read, i) && title != "" {
			titles = append(titles, title)
		}
	}
	return titles
}

// splitHeader takes a line for a header, with no columns known. It returns nil if the
// line is too long for one.
func splitHeader(line string, number int, separator byte) *Header {
	if len(line) > 1<<16 {
		return nil
	}
	fields := text.Split(line, separator)
	h := &Header{Row: Row{fields, number}, Keys: make([]string, len(fields)), separator: separator, Parent: -1, Child: -1}
	for i, f := range fields {
		h.Keys[i] = titleKey(f)
	}
	h.Weight = Column(h.Keys, weightTitles, []string{""})
	return h
}

// parseHeader returns the header that a line is, or nil.
func parseHeader(line string, number int, separator byte) *Header {
	h := splitHeader(line, number, separator)
	if h == nil || !h.recognise() {
		return nil
	}
	return h
}

// recognise finds the columns from the titles, and reports whether it could.
func (h *Header) recognise() bool {
	pedigree, pairs := titledPedigree(h.Keys), edgeTitles
	if pedigree == nil {
		pairs = slices.Concat(edgeTitles, everydayTitles)
	} else if pedigree.Roles {
		pairs = nil // a sire and a dam outweigh an edge, but p1 and p2 do not
	}
	for i, pair := range pairs {
		parent, child := Column(h.Keys, pair[:1], titleSuffixes), Column(h.Keys, pair[1:], titleSuffixes)
		if parent >= 0 && child >= 0 {
			h.Parent, h.Child = parent, child
			h.everyday = i >= len(edgeTitles)
			h.Layout = layoutOf(pair, child < parent)
			return true
		}
	}
	if pedigree != nil {
		h.Pedigree = pedigree
		h.Parent = max(pedigree.Sire, pedigree.Dam)
		h.Child = pedigree.ID
		h.Weight = -1
		return true
	}
	if !h.inferEdge() {
		h.Parent, h.Child = -1, -1
		return false
	}
	h.everyday, h.inferred = true, true
	return true
}

// beats reports whether h is a likelier header than a line above it.
func (h *Header) beats(above *Header) bool {
	if h.Line == above.Line || h.Child < 0 || h.everyday && !above.everyday {
		return false
	}
	return above.Child < 0 || len(h.Others()) < len(above.Others()) ||
		h.Pedigree != nil && h.separator != text.Blanks && len(h.Fields) > len(above.Fields)
}

// findHeader looks for a header near the top, with the declared separator or
// else with any. A title may itself say "from parent to child", so a later line
// wins if it has fewer other words.
func findHeader(lines *text.Lines, declared byte) *Header {
	var best *Header
	var above []string
	preview := lines.Preview()
	for len(above) <= maxTitle {
		line, ok := preview.Next()
		if !ok {
			break
		}
		if !text.HasContent(line) {
			continue
		}
		for _, separator := range possibleSeparators(declared) {
			h := parseHeader(line, preview.Number(), separator)
			if h != nil && (best == nil || h.beats(best)) && h.isHeader(lines, above) {
				best = h
			}
		}
		above = append(above, line)
	}
	return best
}

// possibleSeparators returns the declared separator, or all if that is 0.
func possibleSeparators(declared byte) []byte {
	if declared != 0 {
		return []byte{declared}
	}
	return []byte(text.Separators)
}

// isHeader reports whether h is a header, rather than a sentence or an edge
// between vertices that happen to be called parent and child.
func (h *Header) isHeader(lines *text.Lines, above []string) bool {
	if len(above) == 0 && !h.inferred && (h.separator != text.Blanks || len(h.Others()) == 0) {
		return true
	}
	below, _ := sampleRows(lines, text.Dialect{Separator: h.separator, Width: len(h.Fields)}, h.Line)
	names, widest := map[string]bool{}, 0
	for _, r := range below {
		if !h.isRepeatedBy(r.Fields) {
			names[r.Field(h.Parent)], names[r.Field(h.Child)] = true, true
		}
		widest = max(widest, len(r.Fields))
	}
	if h.separator == text.Blanks && len(h.Others()) > 0 && widest < len(h.Fields) {
		return false
	}
	if len(above) == 0 && !h.inferred {
		return true
	}
	delete(names, "")
	if len(below) == 0 || names[h.Field(h.Parent)] || names[h.Field(h.Child)] {
		return false
	}
	names[h.Field(h.Parent)], names[h.Field(h.Child)] = true, true
	for _, line := range above {
		r := Row{Fields: text.Split(line, h.separator)}
		if len(r.Fields) < 2 || len(r.Fields) > len(h.Fields) {
			continue
		}
		if h.everyday && len(above) > 1 || slices.ContainsFunc(r.Fields[:2], func(name string) bool { return name != "" && names[name] }) {
			return false
		}
		h.title = r
	}
	return true
}

// isRepeatedBy reports whether a row is the header again, as in joined files.
func (h *Header) isRepeatedBy(fields []string) bool {
	return slices.EqualFunc(h.Fields, fields, strings.EqualFold)
}

// commentedHeader finds a header such as "# source target" among the comments
// above the first row. It must fit the rows, and be only that unless it is a
// pedigree's, such as the "#FID IID PAT MAT SEX PHENO1" of PLINK 2.
func commentedHeader(lines *text.Lines, t *Table) *Header {
	var found *Header
	for preview := lines.Preview(); preview.Number()+1 < t.Sample[0].Line; {
		line, _ := preview.Next()
		for _, separator := range []byte{t.Separator, text.Blanks} {
			h := parseHeader(uncomment(line), preview.Number(), separator)
			if h == nil || len(h.Fields) < t.Widest() {
				continue
			}
			h.commented = true
			if len(h.Others()) == 0 || h.Pedigree != nil && h.Child >= 0 && h.Child <= 1 && len(h.Fields) == t.Widest() {
				found = h
			}
		}
	}
	return found
}

// uncomment takes the mark of a comment off a line.
func uncomment(line string) string { return strings.TrimLeft(line, "#%/ \t") }

// SkipHeader moves past the header and any title.
func (t *Table) SkipHeader() {
	if title := t.Header.title.Fields; title != nil {
		t.Reading.Warnf(t.Header.Line, "%.60q is skipped as a title above this header", strings.Join(title, string(t.Separator)))
	}
	h := t.Header
	isTitle := func(name string) bool { return name != "" && (name == h.Field(h.Parent) || name == h.Field(h.Child)) }
	for _, r := range t.Sample {
		if !h.isRepeatedBy(r.Fields) && (isTitle(r.Field(h.Parent)) || isTitle(r.Field(h.Child))) {
			t.Reading.Warnf(h.Line, "this line is read as a header, though line %d uses one of its titles as a name", r.Line)
		}
	}
	skipThrough(t.Reading.Lines, h.Line)
}
