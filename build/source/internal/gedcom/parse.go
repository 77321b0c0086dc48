package gedcom

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// nameParts are the tags that make up a name whose own line is empty, in order.
var nameParts = [...]string{"NPFX", "GIVN", "SPFX", "SURN", "NSFX"}

// A parser fills a tree from lines.
type parser struct {
	*tree
	// These stand in for the tree's own until the file ends.
	xrefs    pile[xref]
	people   pile[person]
	families pile[family]
	pointers pile[pointer]

	ids    xrefIndex
	number int       // of the current line
	path   [4]string // the tags above the current line, by level
	open   bool      // the last pointer belongs to the current level 1 structure
	name   []byte    // the NAME being read
	parts  [len(nameParts)][]byte

	otherNames []byte // of the current person, one a line
}

func (p *parser) parse(lines *text.Lines) error {
	p.xrefs.push(xref{person: none, family: none}) // the missing one
	for s, more := lines.Next(); more; s, more = lines.Next() {
		p.number = lines.Number()
		l, ok := splitLine(s)
		if !ok {
			if skipBlanks(s) != "" {
				p.doubtf(strayLine, p.number, "%.40q is not a GEDCOM line, and is skipped", s)
			}
			continue
		}
		if err := p.take(l); err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return err
	}
	p.endName()
	p.endPerson()
	if p.path[0] == "" {
		return errors.New("this is not GEDCOM: it has no record, such as 0 HEAD")
	}
	if p.path[0] != "TRLR" {
		p.warnf(p.number, "the file ends without 0 TRLR, so it may be cut off, with people and links missing")
	}
	t := p.tree
	t.xrefs = p.xrefs.drain()
	t.people = p.people.drain()
	t.families = p.families.drain()
	t.pointers = p.pointers.drain()
	return nil
}

func (p *parser) take(l line) error {
	if l.level >= len(p.path) {
		return nil
	}
	p.path[l.level] = l.tag
	clear(p.path[l.level+1:])
	if l.level <= 1 {
		p.endName()
		p.open = false
	}
	switch {
	case l.level == 0:
		p.endPerson()
		return p.beginRecord(l)
	case p.path[0] == "INDI":
		return p.inPerson(l)
	case p.path[0] == "FAM":
		return p.inFamily(l)
	case p.path[0] == "HEAD" && l.level == 1 && l.tag == "CHAR":
		p.charset = strings.Clone(strings.TrimSpace(l.value))
	}
	return nil
}

func (p *parser) beginRecord(l line) error {
	if l.tag == "HEAD" && p.people.len > 0 {
		return text.Errorf(p.number, "a second GEDCOM file begins here, whose xrefs may mean other people; keep the files apart").
			Try("Prefix", "", "if the second has other people").Try("Update", "", "if it has newer data")
	}
	if l.tag != "INDI" && l.tag != "FAM" {
		return nil
	}
	if l.xref == "" && strings.HasPrefix(l.value, "@") { // 0 INDI @I1@
		l.xref = target(l.value)
	}
	id, err := p.intern(strings.TrimSpace(l.xref))
	if err != nil {
		return err
	}
	x := p.xrefs.at(int(id))
	if l.tag == "INDI" {
		if x.person == none && id != 0 {
			x.person = int32(p.people.len) //nolint:gosec // intern bounds it
		}
		p.people.push(person{line: p.number, xref: id})
		return nil
	}
	if x.family == none && id != 0 {
		x.family = int32(p.families.len) //nolint:gosec // intern bounds it
	}
	p.families.push(family{line: p.number, xref: id, partners: [2]int32{none, none}})
	return nil
}

// intern numbers an xref. Every record and pointer passes through it.
func (p *parser) intern(name string) (xrefID, error) {
	switch {
	case len(name) > index.MaxName:
		return 0, tooLong(p.number, "xref")
	case p.people.len+p.families.len+p.pointers.len >= math.MaxInt32-1:
		return 0, text.Errorf(p.number, "too many records and pointers: %w", index.ErrLimit)
	case name == "":
		return 0, nil
	}
	id := p.ids.slot(name)
	if *id == 0 {
		*id = xrefID(p.xrefs.len) //nolint:gosec // bounded above
		p.xrefs.push(xref{text: strings.Clone(name), person: none, family: none})
	}
	return *id, nil
}

// target returns the xref in a pointer, whose @ signs may have been left out.
func target(value string) string {
	name, _, _ := strings.Cut(strings.TrimLeft(skipBlanks(value), "@"), "@")
	return strings.TrimSpace(name)
}

// point notes a pointer from the last of count records.
func (p *parser) point(role role, count int, value string, says kinds) error {
	name := target(value)
	p.open = name != "" && name != "VOID"
	if !p.open {
		return nil
	}
	to, err := p.intern(name)
	from := int32(count - 1) //nolint:gosec // intern bounds it
	p.pointers.push(pointer{line: p.number, from: from, to: to, role: role, says: [2]kinds{says, says}})
	return err
}

func (p *parser) inPerson(l line) error {
	switch above := p.path[1]; {
	case above == "NAME":
		return p.inName(l)
	case l.level == 1 && isOtherName(l.tag):
		p.addOtherName(l.value, false)
	case l.level == 2 && l.tag == "DATE":
		p.people.last().note(above, l.value)
	case l.level == 1 && l.tag == "SEX":
		p.people.last().sex = sexOf(l.value)
	case l.level == 1 && l.tag == "FAMS":
		return p.point(fams, p.people.len, l.value, 0)
	case l.tag == "FAMC" && (l.level == 1 || l.level == 2 && above == "CHR"):
		return p.point(famc, p.people.len, l.value, 0)
	case l.level == 2 && l.tag == "FAMC" && above == "BIRT":
		return p.point(famc, p.people.len, l.value, ownBirth)
	case l.level == 2 && l.tag == "FAMC" && above == "ADOP":
		return p.point(famc, p.people.len, l.value, ownAdopted)
	case p.open && l.level == 2 && above == "FAMC":
		p.qualify(l)
	case p.open && l.tag == "PHRASE" && p.path[2] == "PEDI" && strings.Contains(strings.ToLower(l.value), "step"):
		p.pointers.last().qualify("PEDI", "step") // GEDCOM 7 has only OTHER for it
	case p.open && l.level > 1 && l.tag == "ADOP" && above == "ADOP":
		p.pointers.last().adoptedBy(l.value)
	}
	return nil
}

func (p *parser) inFamily(l line) error {
	switch {
	case l.level == 1 && l.tag == "HUSB":
		return p.point(husb, p.families.len, l.value, 0)
	case l.level == 1 && l.tag == "WIFE":
		return p.point(wife, p.families.len, l.value, 0)
	case l.level == 1 && l.tag == "CHIL":
		return p.point(chil, p.families.len, l.value, 0)
	case p.open && l.level == 2 && p.path[1] == "CHIL":
		p.qualify(l)
	default:
		p.families.last().union.note(l, p.path[1])
	}
	return nil
}

// qualify reads a line under FAMC or CHIL.
func (p *parser) qualify(l line) {
	if !p.pointers.last().qualify(l.tag, l.value) {
		unknown := text.Errorf(p.number, "%s %.40q is not known to mean birth", l.tag, l.value)
		p.doubt(unknownLink, unknown.Try("Links", "all", "to make this link an edge"))
	}
}

func sexOf(value string) index.Sex {
	switch strings.ToUpper(strings.TrimSpace(value)) {
	case "M", "MALE":
		return index.Male
	case "F", "FEMALE":
		return index.Female
	}
	return index.SexUnknown
}

// inName gathers a NAME, and the other names under it.
func (p *parser) inName(l line) error {
	if isOtherName(p.path[2]) && (l.level == 2 || l.tag == "CONC") {
		p.addOtherName(l.value, l.level > 2)
		return nil
	}
	owner := l.level
	if l.tag == "CONC" || l.tag == "CONT" {
		owner--
	}
	into := &p.name
	if owner != 1 {
		part := slices.Index(nameParts[:], p.path[2])
		if owner != 2 || part < 0 {
			return nil
		}
		into = &p.parts[part]
	}
	if len(*into)+len(l.value) > index.MaxName {
		if p.people.last().label != "" {
			return nil // only a label must be whole
		}
		return tooLong(p.number, "name")
	}
	if l.tag != "CONC" && len(*into) > 0 {
		*into = append(*into, ' ')
	}
	*into = append(*into, l.value...)
	return nil
}

// endName makes a label of the first NAME that is not empty, and another name of
// each later one.
func (p *parser) endName() {
	inParts := isNameless(p.name)
	for i, part := range p.parts {
		if inParts && len(part) > 0 {
			p.name = append(append(p.name, ' '), part...)
		}
		p.parts[i] = part[:0]
	}
	switch {
	case isNameless(p.name):
	case p.people.last().label == "":
		p.people.last().label = string(p.name)
	default:
		p.addOtherName(string(p.name), false)
	}
	p.name = p.name[:0]
}

func isNameless(name []byte) bool {
	return !slices.ContainsFunc(name, func(c byte) bool { return c > ' ' && c != '/' })
}
