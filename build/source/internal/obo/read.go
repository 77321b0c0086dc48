// Package obo reads the terms of an ontology in the OBO flat file format,
// versions 1.2 and 1.4.
//
// A term may be named before its stanza, by an alt_id, and in several stanzas,
// so the ids, names and chosen links are kept until the end of the file.
package obo

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

const (
	isA      = "is_a"
	allLinks = "all"
)

// A term is one [Term] stanza.
type term struct {
	id, name string
	line     int
	obsolete bool
	mentions []mention
}

// A mention is an id that a stanza gives in some role.
type mention struct {
	id   string
	line int
	role role
	term *term // that a parent's id means, once all are read; nil if none
}

type role uint8

const (
	parent role = iota
	altID
	replacement
)

type parser struct {
	*reader.Reading
	entry     reader.Entry
	terms     []*term
	current   *term // nil outside a [Term]
	inStanza  bool
	line      int
	relations map[string]bool // those that terms use, and whether each is chosen

	// These count the chosen links that do not always hold, and give the line of the first.
	qualified, firstQualified int
}

// Read emits the terms of an ontology in the order of the file.
func Read(reading *reader.Reading) error {
	lines := reading.Lines
	r := &parser{Reading: reading, relations: map[string]bool{}}
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		line = strings.TrimSpace(line)
		if !text.HasContent(line) || line[0] == '!' {
			continue
		}
		r.line = lines.Number()
		line, err := joined(line, lines)
		if err == nil {
			err = r.readLine(line)
		}
		if err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return err
	}
	if err := r.endStanza(); err != nil {
		return err
	}
	if len(r.terms) == 0 {
		return errors.New("the ontology is empty: it has no [Term] with an id")
	}
	if err := r.checkLinks(); err != nil {
		return err
	}
	if r.qualified > 0 {
		r.Warnf(r.firstQualified, "a link that holds only in some cases or is denied, as with gci_relation or a cardinality of 0, gives no edge (%d in all)", r.qualified)
	}
	return r.emitTerms()
}

func (r *parser) readLine(line string) error {
	if kind, ok := stanzaKind(line); ok {
		return r.beginStanza(kind)
	}
	tag, value, ok := strings.Cut(line, ":")
	tag = strings.ToLower(strings.TrimSpace(tag))
	if !ok || strings.ContainsAny(tag, " \t[") {
		return r.Faultf(r.line, `%.40q is not "tag: value", the head of a stanza such as [Term], or a comment after !`, line)
	}
	if !r.inStanza && (tag == "id" || tag == isA) {
		return r.Faultf(r.line, "%s stands above the first stanza; is a line [Term] missing?", tag)
	}
	if r.current == nil {
		return nil
	}
	if err := r.readTag(r.current, tag, value); err != nil {
		return r.Faultf(r.line, "%s: %w", tag, err)
	}
	return nil
}

func (r *parser) beginStanza(kind string) error {
	err := r.endStanza()
	r.inStanza, r.current = true, nil
	switch kind {
	case "term":
		r.current = &term{line: r.line}
	case "typedef", "instance", "annotation":
	default:
		r.Warnf(r.line, "stanzas of the unknown kind %.40q are left out", kind)
	}
	return err
}

func (r *parser) endStanza() error {
	switch t := r.current; {
	case t == nil:
	case t.id == "":
		return r.Faultf(t.line, "the [Term] has no id")
	default:
		r.terms = append(r.terms, t)
	}
	return nil
}

func (r *parser) readTag(t *term, tag, value string) (err error) {
	switch tag {
	case "id":
		if t.id != "" {
			return fmt.Errorf("the stanza is already that of %.40q; is a line [Term] missing?", t.id)
		}
		t.id, err = oneID(bare(value))
	case "name":
		return t.setName(unescape(bare(value)))
	case "is_obsolete":
		value = strings.ToLower(bare(value))
		t.obsolete = value == "true"
		if !t.obsolete && value != "false" {
			return fmt.Errorf("expected true or false, not %.40q", value)
		}
	case "alt_id":
		return r.mention(altID, bare(value))
	case "replaced_by":
		return r.mention(replacement, bare(value))
	case isA:
		return r.link(isA, bare(value), alwaysHolds(value))
	case "relationship":
		relation, target := cutWord(bare(value))
		return r.link(relation, target, alwaysHolds(value))
	}
	return err
}

// setName keeps the first name of a stanza.
func (t *term) setName(name string) error {
	var err error
	if name != "" {
		err = index.CheckText("label", name)
	}
	if err == nil && t.name == "" {
		t.name = name
	}
	return err
}

func (r *parser) link(relation, target string, holds bool) error {
	if target == "" {
		return errors.New("the id of the parent is missing")
	}
	chosen, seen := r.relations[relation]
	if !seen {
		chosen = len(r.Links) == 0 && relation == isA || slices.Contains(r.Links, relation) || slices.Contains(r.Links, allLinks)
		r.relations[strings.Clone(relation)] = chosen
	}
	if !chosen {
		return nil
	}
	if !holds {
		r.qualified++
		r.firstQualified = cmp.Or(r.firstQualified, r.line)
		return nil
	}
	return r.mention(parent, target)
}

func (r *parser) mention(as role, value string) error {
	id, err := oneID(value)
	if err == nil {
		r.current.mentions = append(r.current.mentions, mention{id: id, line: r.line, role: as})
	}
	return err
}

func oneID(value string) (string, error) {
	word, rest := cutWord(value)
	if rest != "" {
		return "", fmt.Errorf("expected one id, not %.60q; put ! before a comment", value)
	}
	if err := index.CheckText("id", word); err != nil {
		return "", err
	}
	return unescape(word), nil
}

// checkLinks refuses a chosen relation that no term uses.
func (r *parser) checkLinks() error {
	for _, link := range r.Links {
		if link == allLinks || r.relations[link] {
			continue
		}
		has := "no relations"
		if len(r.relations) > 0 {
			has = strings.Join(slices.Sorted(maps.Keys(r.relations)), ", ")
		}
		return fmt.Errorf("no term uses the relation %.60q; the file has %.4000s", link, has)
	}
	return nil
}
