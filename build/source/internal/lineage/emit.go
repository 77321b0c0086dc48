package lineage

import (
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/index"
)

func (p *parser) emit() error {
	p.nameTaxa()
	if err := p.emitTaxa(); err != nil {
		return err
	}
	return p.emitMembers()
}

// nameTaxa names each taxon by its text. Where a text has several parents, as
// g__uncultured does, the parent's name goes before it.
func (p *parser) nameTaxa() {
	uses := make(map[string]int, len(p.taxa))
	for _, t := range p.taxa {
		uses[t.text]++
	}
	var first *taxon
	count := 0
	for i := range p.taxa {
		t := &p.taxa[i]
		t.name = t.text
		if uses[t.text] == 1 || t.parent == noTaxon {
			continue
		}
		t.name = p.nameOf(t.parent) + ";" + t.text
		if count == 0 {
			first = t
		}
		count++
	}
	if first != nil {
		p.Warnf(first.line, "taxa that share a name with one under another parent, and are named with their own: %d, such as %.100q", count, first.name)
	}
}

func (p *parser) nameOf(t taxonID) string {
	if t == noTaxon {
		return ""
	}
	return p.taxa[t].name
}

func (p *parser) emitTaxa() error {
	e := reader.Entry{Defines: true}
	for i, t := range p.taxa {
		// A row whose id is its own lowest taxon says no more than the lineage.
		if place, found := p.findMember(t.name); found {
			m := &p.members[place]
			if m.taxon != taxonID(i) && m.taxon != t.parent {
				if err := p.Faultf(m.line, "the id %.60q is also a taxon, with another lineage, at line %d", m.id, t.line); err != nil {
					return err
				}
			}
			m.line = 0
		}

		e.SetParents([]string{t.name, p.nameOf(t.parent)})
		e.Line = t.line
		prefix, name, _ := cutPrefix(t.text)
		e.Label = ""
		if name != t.name {
			e.Label = name
		}
		e.Attributes = e.Attributes[:0]
		if rank := rankOf[prefix]; rank != "" {
			e.Attributes = append(e.Attributes, index.Attribute{Key: "rank", Value: rank})
		}
		if err := p.Emit(&e); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) emitMembers() error {
	var first member
	unassigned := 0
	e := reader.Entry{Defines: true}
	for _, m := range p.members {
		if m.line == 0 {
			continue // it is a taxon
		}
		if m.taxon == noTaxon {
			if unassigned == 0 {
				first = m
			}
			unassigned++
		}
		e.SetParents([]string{m.id, p.nameOf(m.taxon)})
		e.Line = m.line
		if err := p.Emit(&e); err != nil {
			return err
		}
	}
	if unassigned > 0 {
		p.Warnf(first.line, "ids that have no lineage, and so no parent: %d, such as %.60q", unassigned, first.id)
	}
	return nil
}
