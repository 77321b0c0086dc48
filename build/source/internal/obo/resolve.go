package obo

import (
	"slices"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/index"
)

// A catalogue says which term an id means.
type catalogue struct {
	byID  map[string]*term
	byAlt map[string]*term
}

func (r *parser) emitTerms() error {
	c := catalogue{byID: r.mergeStanzas(), byAlt: map[string]*term{}}
	for _, t := range r.terms {
		for _, m := range t.mentions {
			if m.role == altID && m.id != t.id {
				r.assignAltID(c, t, m)
			}
		}
	}
	r.findParents(c)
	var rec index.Record
	for _, t := range r.terms {
		c.fill(&rec, t)
		r.entry = reader.Entry{Record: rec, Line: t.line, Defines: true}
		if err := r.Emit(&r.entry); err != nil {
			return err
		}
	}
	return nil
}

// mergeStanzas makes one term of the stanzas that share an id, as the format
// says, and returns the terms by id.
func (r *parser) mergeStanzas() map[string]*term {
	byID := make(map[string]*term, len(r.terms))
	r.terms = slices.DeleteFunc(r.terms, func(t *term) bool {
		first := byID[t.id]
		if first == nil {
			byID[t.id] = t
			return false
		}
		if first.name == "" {
			first.name = t.name
		} else if t.name != "" && t.name != first.name {
			r.Warnf(t.line, "%.40q is named %.60q here and %.60q on line %d; the stanzas are one term, with the first name",
				t.id, t.name, first.name, first.line)
		}
		first.obsolete = first.obsolete || t.obsolete
		first.mentions = append(first.mentions, t.mentions...)
		return true
	})
	return byID
}

// assignAltID gives an alt_id to a term. Of two that claim it, a live one wins, and
// then the least, so that the order of stanzas does not matter.
func (r *parser) assignAltID(c catalogue, t *term, m mention) {
	if named := c.byID[m.id]; named != nil && !named.obsolete {
		r.Warnf(m.line, "the alt_id %.40q is left out, as it is the id of the live term on line %d", m.id, named.line)
		return
	}
	rival := c.byAlt[m.id]
	switch {
	case rival == nil || rival.obsolete && !t.obsolete:
		c.byAlt[m.id] = t
	case rival != t && rival.obsolete == t.obsolete:
		if t.id < rival.id {
			c.byAlt[m.id] = t
		}
		r.Warnf(m.line, "%.40q is an alt_id of both %.40q and %.40q; it goes to the lesser id", m.id, rival.id, t.id)
	}
}

// meaning returns the term that an id stands for, or nil.
func (c catalogue) meaning(id string) *term {
	named := c.byID[id]
	if owner := c.byAlt[id]; owner != nil && (named == nil || !owner.obsolete) {
		return owner
	}
	return named
}

// findParents points each link at its term, and warns of those with none.
func (r *parser) findParents(c catalogue) {
	var first mention
	undefined := map[string]bool{}
	for _, t := range r.terms {
		for i := range t.mentions {
			m := &t.mentions[i]
			if m.role != parent {
				continue
			}
			m.term = c.meaning(m.id)
			if m.term == nil {
				undefined[m.id] = true
				if first.line == 0 {
					first = *m
				}
			}
		}
	}
	if first.line > 0 {
		r.Warnf(first.line, "the parent %.40q is never defined, and is read as a root (%d such in all)", first.id, len(undefined))
	}
}

func (c catalogue) fill(rec *index.Record, t *term) {
	*rec = index.Record{Name: t.id, Label: t.name, Parents: rec.Parents[:0], Aliases: rec.Aliases[:0], ReplacedBy: rec.ReplacedBy[:0]}
	for _, m := range t.mentions {
		switch m.role {
		case parent:
			if m.term != nil {
				m.id = m.term.id
			}
			rec.Parents = append(rec.Parents, index.Link{Parent: m.id})
		case altID:
			if c.byAlt[m.id] == t && c.meaning(m.id) == t {
				rec.Aliases = append(rec.Aliases, m.id)
			}
		case replacement:
			rec.ReplacedBy = append(rec.ReplacedBy, m.id)
		}
	}
	if !t.obsolete {
		return
	}
	// A term that was merged into another is replaced by it, said or not.
	if current := c.meaning(t.id); current != t && !slices.Contains(rec.ReplacedBy, current.id) {
		rec.ReplacedBy = append(rec.ReplacedBy, current.id)
	}
}
