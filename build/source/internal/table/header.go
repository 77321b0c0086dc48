package table

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// maxTitle is how many lines with content may stand above a header.
const maxTitle = 20

// A Header says which columns of a table hold an edge, or a pedigree.
type Header struct {
	Row
	Keys                  []string // the titles, as titleKey writes them
	separator             byte
	Parent, Child, Weight int              // columns; weight is -1 for none
	Pedigree              *PedigreeColumns // nil for edges; parent is then a sire or dam, and child the id
	title                 Row              // a skipped line above that could pass for an edge
	everyday              bool             // it is made of everydayTitles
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

// parseHeader returns the header that a line is, or nil.
func parseHeader(line string, number int, separator byte) *Header {
	if len(line) > 1<<16 {
		return nil
	}
	fields := text.Split(line, separator)
	h := &Header{Row: Row{fields, number}, Keys: make([]string, len(fields)), separator: separator, Weight: -1}
	for i, f := range fields {
		h.Keys[i] = titleKey(f)
	}
	pedigree, pairs := titledPedigree(h.Keys), edgeTitles
	if pedigree == nil {
		pairs = slices.Concat(edgeTitles, everydayTitles)
	} else if pedigree.Roles {
		pairs = nil // a sire and a dam outweigh an edge, but p1 and p2 do not
	}
	for i, pair := range pairs {
		h.Parent, h.Child = Column(h.Keys, pair[:1], titleSuffixes), Column(h.Keys, pair[1:], titleSuffixes)
		if h.Parent >= 0 && h.Child >= 0 {
			h.Weight, h.everyday = Column(h.Keys, weightTitles, []string{""}), i >= len(edgeTitles)
			return h
		}
	}
	if pedigree == nil {
		return nil
	}
	h.Pedigree = pedigree
	h.Parent = max(pedigree.Sire, pedigree.Dam)
	h.Child = pedigree.ID
	return h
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
	separators := []byte(text.Separators)
	if declared != 0 {
		separators = []byte{declared}
	}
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
		for _, separator := range separators {
			h := parseHeader(line, preview.Number(), separator)
			if h != nil && (best == nil || h.beats(best)) && h.isHeader(lines, above) {
				best = h
			}
		}
		above = append(above, line)
	}
	return best
}

// isHeader reports whether h is a header, rather than a sentence or an edge
// between vertices that happen to be called parent and child.
func (h *Header) isHeader(lines *text.Lines, above []string) bool {
	if len(above) == 0 && (h.separator != text.Blanks || len(h.Others()) == 0) {
		return true
	}
	below, _ := sampleRows(lines, h.separator, h.Line)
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
	if len(above) == 0 {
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
			h := parseHeader(strings.TrimLeft(line, "#%/ \t"), preview.Number(), separator)
			if h == nil || len(h.Fields) < t.Widest() {
				continue
			}
			if len(h.Others()) == 0 || h.Pedigree != nil && h.Child >= 0 && h.Child <= 1 && len(h.Fields) == t.Widest() {
				found = h
			}
		}
	}
	return found
}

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

// DoubtHeader checks whether the first row may be a header with unknown titles,
// which it may if the given columns hold words that occur nowhere else. EachRow
// then warns of it at the end. If one of three such words is the title of a sire
// or a dam, DoubtHeader refuses the table.
func (t *Table) DoubtHeader(columns ...int) error {
	if t.headless {
		return nil
	}
	first, below := t.Sample[0], t.Sample[1:]
	var names, keys []string
	for _, i := range columns {
		name := first.Field(i)
		if IsUnknown(name) || !titleLike().MatchString(name) || IsObjectID(name) || len(below) == 0 ||
			slices.ContainsFunc(below, func(r Row) bool { return slices.Contains(r.Fields, name) }) {
			return nil
		}
		names = append(names, name)
		keys = append(keys, titleKey(name))
	}
	if len(columns) > 2 && Column(keys, slices.Concat(sireTitles, damTitles), IDSuffixes) >= 0 {
		return text.Errorf(first.Line, "%.40q looks like a header, but not all of it is known; call the columns id, sire and dam", names)
	}
	t.doubted = Row{names, first.Line}
	return nil
}

// titleLike matches words with no more than a small number after them.
var titleLike = lazy.Regexp(`^\pL[\pL\pM _.'’()#-]*\d?$`)

// warnOfHeader reports a first row that is still in doubt after all the others.
func (t *Table) warnOfHeader() {
	if t.doubted.Fields == nil {
		return
	}
	titles := "parent and child"
	if len(t.doubted.Fields) > 2 {
		titles = "id, sire and dam"
	}
	t.Reading.Warnf(t.doubted.Line, "%.40q are read as names, but occur nowhere else; if this is a header, call its columns %s",
		t.doubted.Fields, titles)
}
