// Package lineage reads tables that give each genome or sequence all its taxa in one
// column, as GTDB, QIIME and SILVA write them:
//
//	GCF_1 <tab> d__Alpha;p__Pone;c__Cone;o__Oone;f__Rodaceae;g__Roda;s__Roda rara
//
// A taxon is a name under a parent. Whether the name alone is enough is known only
// at the end, so the taxa and the ids are kept until then.
package lineage

import (
	"errors"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/nameindex"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// mostRanks bounds a lineage, whose text may become part of its last taxon's name.
const mostRanks = 100

// A taxonID is a place in parser.taxa.
type taxonID int

const noTaxon taxonID = -1

// A step leads from a parent to the taxon with a given text.
type step struct {
	parent taxonID
	text   string
}

type taxon struct {
	step
	line int
	name string // see nameTaxa
}

// A member is what a row classifies.
type member struct {
	id    string
	taxon taxonID
	line  int
}

type parser struct {
	*reader.Reading
	layout
	header   string // the last line above the rows
	width    int    // of the header or the first row, whichever is wider
	started  bool   // a row has been read
	prefixed bool   // a lineage has had prefixes

	taxa    []taxon
	byStep  map[step]taxonID
	members []member
	byID    nameindex.Index
}

// Detect reports whether most rows of a text have a lineage in one column.
func Detect(head string) bool {
	_, columns := findLayout(head)
	return columns > 0
}

// Read emits the taxa, parents first, and then what they classify.
func Read(r *reader.Reading) error {
	l, columns := findLayout(r.Lines.Head())
	if columns == 0 { // the format was given
		l = layout{separator: '\t', column: 1}
	}
	if columns > 1 {
		r.Warnf(0, "%d columns hold lineages, and column %d is read", columns, l.column+1)
	}
	p := &parser{Reading: r, layout: l, byStep: map[step]taxonID{}}
	var fields []string
	for line, ok := r.Lines.Next(); ok; line, ok = r.Lines.Next() {
		fields = l.split(fields[:0], line)
		if err := p.addLine(line, fields); err != nil {
			return err
		}
	}
	if err := r.Lines.Err(); err != nil {
		return err
	}
	if len(p.taxa) == 0 && len(r.Faults) == 0 {
		return errors.New("no row has a lineage: an id, a tab, and then taxa between semicolons")
	}
	return p.emit()
}

func (p *parser) addLine(line string, fields []string) error {
	number := p.Lines.Number()
	cell := p.cell(fields)
	isLineage := strings.Contains(cell, ";") || beginsAtTop(cell)
	// An id may begin as a comment does, but not with a blank after the mark.
	isComment := !text.HasContent(line) && (!isLineage || strings.Contains(fields[0], " "))
	switch {
	case isComment || line == p.header || strings.Trim(line, " \t,;\"") == "":
		return nil
	case len(fields) == 0:
		return p.Faultf(number, "the quotes of the row do not balance")
	case !p.started && !isLineage && p.isHeading(fields):
		if !isTitle(cell) {
			p.Warnf(number, "the line has no lineage, and is taken for a heading")
		}
		p.header = line
		p.width = len(fields)
		return nil
	}
	if !p.started {
		p.started = true
		p.width = max(p.width, len(fields))
	}
	switch {
	case p.separator != '\t' && len(fields) > p.width:
		return p.Faultf(number, "the row has more columns than the first; a lineage that holds %q needs quotes", p.separator)
	case p.column > 0 && fields[0] == "":
		return p.Faultf(number, "the first column, which holds the id, is empty")
	case p.column > 0 && len(fields) == 1 && strings.Contains(line, ";"):
		return p.Faultf(number, "no %q parts the id from the lineage, as in the other rows", p.separator)
	}
	last, err := p.addLineage(cell, number)
	if err != nil {
		return p.Fault(err)
	}
	if p.column == 0 {
		if len(fields) > 1 {
			p.Warnf(number, "the lineage comes first, so only the taxa are read; an id must stand before it to be a vertex")
		}
		return nil
	}
	return p.addMember(member{id: fields[0], taxon: last, line: number})
}

// isHeading reports whether a line with no lineage, above the first row, is a title
// or a header. Otherwise it is an id that was not classified. A spreadsheet pads a
// title with empty cells, so there only its blanks tell it from an id.
func (p *parser) isHeading(fields []string) bool {
	cell := p.cell(fields)
	return len(fields) <= p.column || !isUnassigned(cell) || cell == "" && strings.Contains(fields[0], " ")
}

// addLineage returns the lowest taxon of a cell. Empty ranks are passed over.
func (p *parser) addLineage(cell string, line int) (taxonID, error) {
	last := noTaxon
	hasPrefix := strings.Contains(cell, "__")
	switch {
	case isUnassigned(cell):
		return noTaxon, nil
	case p.prefixed && !hasPrefix && !strings.EqualFold(cell, "root"):
		return noTaxon, text.Errorf(line, "%.60q is not a lineage like those above it", cell)
	case strings.Count(cell, ";") >= mostRanks || len(cell) > index.MaxName:
		return noTaxon, text.Errorf(line, "a lineage may have %d ranks and %d bytes: %w", mostRanks, index.MaxName, index.ErrLimit)
	}
	p.prefixed = p.prefixed || hasPrefix && beginsAtTop(cell)
	first, _, _ := strings.Cut(cell, ";")
	hasConfidences := strings.HasSuffix(first, ")") && confidence().MatchString(first)
	for part := range strings.SplitSeq(cell, ";") {
		part = strings.TrimSpace(part)
		if hasConfidences {
			part = confidence().ReplaceAllString(part, "")
		}
		last = p.descend(step{last, part}, line)
	}
	return last, nil
}

// descend takes a step, and adds its taxon if that is new.
func (p *parser) descend(s step, line int) taxonID {
	if t, found := p.byStep[s]; found {
		return t
	}
	if _, name, _ := cutPrefix(s.text); name == "" {
		return s.parent
	}
	s.text = strings.Clone(s.text)
	t := taxonID(len(p.taxa))
	p.taxa = append(p.taxa, taxon{step: s, line: line})
	p.byStep[s] = t
	return t
}

func (p *parser) findMember(id string) (place int, found bool) {
	return p.byID.Find(id, func(i int) string { return p.members[i].id })
}

func (p *parser) addMember(m member) error {
	if place, found := p.findMember(m.id); found {
		if earlier := p.members[place]; earlier.taxon != m.taxon {
			return p.Faultf(m.line, "%.60q has another lineage at line %d", m.id, earlier.line)
		}
		return nil
	}
	m.id = strings.Clone(m.id)
	p.byID.Add(m.id, len(p.members))
	p.members = append(p.members, m)
	return nil
}
