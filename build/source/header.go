package source

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// maxTitle is how many lines with content may stand above a header.
const maxTitle = 20

// edgeTitles are the pairs of titles that make a header, the parent's first.
var edgeTitles = [][2]string{
	{"parent", "child"}, {"source", "target"}, {"from", "to"}, {"src", "dst"},
	{"source", "destination"}, {"src", "dest"}, {"parents", "children"},
	{"parent", "id"}, {"parent", "name"}, {"parent", "node"},
}

// everydayTitles are more pairs, of words that are likelier to be names too.
var everydayTitles = [][2]string{
	{"boss", "staff"}, {"boss", "employee"}, {"manager", "employee"}, {"supervisor", "employee"}, {"reportsto", "employee"},
	{"manager", "report"}, {"manager", "id"}, {"manager", "name"}, {"advisor", "student"}, {"teacher", "student"},
	{"ancestor", "descendant"}, {"predecessor", "successor"}, {"predecessor", "task"}, {"upstream", "downstream"},
	{"superclass", "subclass"}, {"superclass", "class"}, {"base", "derived"}, {"broader", "narrower"}, {"hypernym", "hyponym"},
	{"category", "subcategory"}, {"parent", "category"}, {"parent", "term"}, {"parent", "commit"}, {"parent", "item"},
	{"parent", "offspring"}, {"parent", "taxon"}, {"parent", "tax"}, {"father", "son"}, {"mother", "daughter"},
	{"dependency", "dependent"}, {"dependency", "package"}, {"dependency", "module"}, {"dependency", "target"}, {"dependency", "task"},
	{"dependson", "package"}, {"dependson", "module"}, {"dependson", "target"}, {"dependson", "task"},
	{"prerequisite", "course"}, {"prerequisite", "target"}, {"prerequisite", "task"}, {"cause", "effect"},
	{"origin", "destination"}, {"source", "dest"}, {"source", "sink"}, {"sender", "receiver"}, {"sender", "recipient"},
	{"node1", "node2"}, {"vertex1", "vertex2"},
}

// titleSuffixes may follow a title, as in parent_id and FromNodeId.
var titleSuffixes = []string{"", "id", "node", "nodeid", "name"}

var weightTitles = []string{"weight", "time", "timestamp", "date", "datetime", "cost", "capacity", "value"}

// A header says which columns of a table hold an edge, or a pedigree.
type header struct {
	row
	keys                  []string // the titles, as titleKey writes them
	separator             byte
	parent, child, weight int              // columns; weight is -1 for none
	pedigree              *pedigreeColumns // nil for edges; parent is then a sire or dam, and child the id
	title                 row              // a skipped line above that could pass for an edge
	everyday              bool             // it is made of everydayTitles
}

// repeats reports whether a column's title is there twice.
func (h *header) repeats(column int) bool {
	return column >= 0 && slices.Contains(h.keys[column+1:], h.keys[column])
}

// lastLine returns the last line before the data, which is 0 for no header.
func (h *header) lastLine() int {
	if h == nil {
		return 0
	}
	return h.line
}

// others returns the titles of the columns that are not read.
func (h *header) others() []string {
	var titles []string
	read := []int{h.parent, h.child, h.weight}
	if p := h.pedigree; p != nil {
		read = append(read, p.family, p.sire, p.dam, p.sex, p.label)
	}
	for i, title := range h.fields {
		if !slices.Contains(read, i) && title != "" {
			titles = append(titles, title)
		}
	}
	return titles
}

var dropPunctuation = strings.NewReplacer(" ", "", "_", "", "-", "", ".", "", ":", "", "#", "", "*", "", "'s", "", "’s", "", "'", "")

// titleKey writes a title in lower case, without punctuation or a remark in brackets.
func titleKey(title string) string {
	title, _, _ = strings.Cut(title, "(")
	return dropPunctuation.Replace(strings.ToLower(title))
}

// parseHeader returns the header that a line is, or nil.
func parseHeader(line string, number int, separator byte) *header {
	if len(line) > 1<<16 {
		return nil
	}
	fields := text.Split(line, separator)
	h := &header{row: row{fields, number}, keys: make([]string, len(fields)), separator: separator, weight: -1}
	for i, f := range fields {
		h.keys[i] = titleKey(f)
	}
	pedigree, pairs := titledPedigree(h.keys), edgeTitles
	if pedigree == nil {
		pairs = slices.Concat(edgeTitles, everydayTitles)
	} else if pedigree.roles {
		pairs = nil // a sire and a dam outweigh an edge, but p1 and p2 do not
	}
	for i, pair := range pairs {
		h.parent, h.child = column(h.keys, pair[:1], titleSuffixes), column(h.keys, pair[1:], titleSuffixes)
		if h.parent >= 0 && h.child >= 0 {
			h.weight, h.everyday = column(h.keys, weightTitles, []string{""}), i >= len(edgeTitles)
			return h
		}
	}
	if pedigree == nil {
		return nil
	}
	h.pedigree, h.parent, h.child = pedigree, max(pedigree.sire, pedigree.dam), pedigree.id
	return h
}

// column returns the place of the first of the titles that is among the keys
// with one of the suffixes, or -1. An "id" may also stand before a title.
func column(keys, titles, suffixes []string) int {
	for _, title := range titles {
		found, rank := -1, len(suffixes)
		for i, key := range keys {
			suffix, ok := strings.CutPrefix(key, title)
			if !ok && strings.TrimPrefix(key, "id") == title {
				suffix, ok = "id", true
			}
			if !ok {
				continue
			}
			if n := slices.Index(suffixes, suffix); n >= 0 && n < rank {
				found, rank = i, n
			}
		}
		if found >= 0 {
			return found
		}
	}
	return -1
}

// beats reports whether h is a likelier header than a line above it.
func (h *header) beats(above *header) bool {
	if h.line == above.line || h.child < 0 || h.everyday && !above.everyday {
		return false
	}
	return above.child < 0 || len(h.others()) < len(above.others()) ||
		h.pedigree != nil && h.separator != text.Blanks && len(h.fields) > len(above.fields)
}

// findHeader looks for a header near the top, with the declared separator or
// else with any. A title may itself say "from parent to child", so a later line
// wins if it has fewer other words.
func findHeader(lines *text.Lines, declared byte) *header {
	separators := []byte(text.Separators)
	if declared != 0 {
		separators = []byte{declared}
	}
	var best *header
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
			if h != nil && (best == nil || h.beats(best)) && h.heads(lines, above) {
				best = h
			}
		}
		above = append(above, line)
	}
	return best
}

// heads reports whether h is a header, rather than a sentence or an edge
// between vertices that happen to be called parent and child.
func (h *header) heads(lines *text.Lines, above []string) bool {
	if len(above) == 0 && (h.separator != text.Blanks || len(h.others()) == 0) {
		return true
	}
	below, _ := sampleRows(lines, h.separator, h.line)
	names, widest := map[string]bool{}, 0
	for _, r := range below {
		if !h.isRepeatedBy(r.fields) {
			names[r.field(h.parent)], names[r.field(h.child)] = true, true
		}
		widest = max(widest, len(r.fields))
	}
	if h.separator == text.Blanks && len(h.others()) > 0 && widest < len(h.fields) {
		return false
	}
	if len(above) == 0 {
		return true
	}
	delete(names, "")
	if len(below) == 0 || names[h.field(h.parent)] || names[h.field(h.child)] {
		return false
	}
	names[h.field(h.parent)], names[h.field(h.child)] = true, true
	for _, line := range above {
		r := row{fields: text.Split(line, h.separator)}
		if len(r.fields) < 2 || len(r.fields) > len(h.fields) {
			continue
		}
		if h.everyday && len(above) > 1 || slices.ContainsFunc(r.fields[:2], func(name string) bool { return name != "" && names[name] }) {
			return false
		}
		h.title = r
	}
	return true
}

// isRepeatedBy reports whether a row is the header again, as in joined files.
func (h *header) isRepeatedBy(fields []string) bool {
	return slices.EqualFunc(h.fields, fields, strings.EqualFold)
}

// commentedHeader finds a header such as "# source target" among the comments
// above the first row. It must fit the rows, and be only that unless it is a
// pedigree's, such as the "#FID IID PAT MAT SEX PHENO1" of PLINK 2.
func commentedHeader(lines *text.Lines, t *table) *header {
	var found *header
	for preview := lines.Preview(); preview.Number()+1 < t.sample[0].line; {
		line, _ := preview.Next()
		for _, separator := range []byte{t.Separator, text.Blanks} {
			h := parseHeader(strings.TrimLeft(line, "#%/ \t"), preview.Number(), separator)
			if h == nil || len(h.fields) < t.widest() {
				continue
			}
			if len(h.others()) == 0 || h.pedigree != nil && h.child >= 0 && h.child <= 1 && len(h.fields) == t.widest() {
				found = h
			}
		}
	}
	return found
}

// skipHeader moves past the header and any title.
func (t *table) skipHeader() {
	if title := t.header.title.fields; title != nil {
		t.reading.warnf(t.header.line, "%.60q is skipped as a title above this header", strings.Join(title, string(t.Separator)))
	}
	h := t.header
	isTitle := func(name string) bool { return name != "" && (name == h.field(h.parent) || name == h.field(h.child)) }
	for _, r := range t.sample {
		if !h.isRepeatedBy(r.fields) && (isTitle(r.field(h.parent)) || isTitle(r.field(h.child))) {
			t.reading.warnf(h.line, "this line is read as a header, though line %d uses one of its titles as a name", r.line)
		}
	}
	skipThrough(t.reading.lines, h.line)
}

// doubtHeader looks at the names in some columns of a first row. If they are
// words that occur nowhere else, the row may be a header with titles that are not
// known: eachRow warns of it. Three with the title of a parent are refused.
func (t *table) doubtHeader(columns ...int) error {
	if t.headless {
		return nil
	}
	first, below := t.sample[0], t.sample[1:]
	var names, keys []string
	for _, i := range columns {
		name := first.field(i)
		if isUnknown(name) || !titleLike().MatchString(name) || isObjectID(name) || len(below) == 0 ||
			slices.ContainsFunc(below, func(r row) bool { return slices.Contains(r.fields, name) }) {
			return nil
		}
		names, keys = append(names, name), append(keys, titleKey(name))
	}
	if len(columns) > 2 && column(keys, slices.Concat(sireTitles, damTitles), idSuffixes) >= 0 {
		return errorAt(first.line, "%.40q looks like a header, but not all of it is known; call the columns id, sire and dam", names)
	}
	t.doubted = row{names, first.line}
	return nil
}

// titleLike matches words with no more than a small number after them.
var titleLike = lazy.Regexp(`^\pL[\pL\pM _.'’()#-]*\d?$`)

// warnOfHeader reports a first row that is still in doubt after all the others.
func (t *table) warnOfHeader() {
	if t.doubted.fields == nil {
		return
	}
	titles := "parent and child"
	if len(t.doubted.fields) > 2 {
		titles = "id, sire and dam"
	}
	t.reading.warnf(t.doubted.line, "%.40q are read as names, but occur nowhere else; if this is a header, call its columns %s",
		t.doubted.fields, titles)
}
