package jsonl

import (
	"errors"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/index"
)

var (
	recordKeys    = []string{"name", "parents", "label", "aliases", "sex", "selfed", "replaced_by", "attributes", "links", "parent_order"}
	namedLinkKeys = []string{"kind", "to"}
	linkKeys      = []string{"name", "weight"}
)

// Decode reads one line into r, reusing its slices. Strings without escapes
// share the line's memory. The name is empty only after the line {}. An optional
// key that is null counts as absent.
//
// The shape is fixed, so nesting is refused where it starts, and a line takes
// one pass. The lengths of names and the sense of weights are not checked.
func Decode(line string, r *index.Record) error {
	*r = index.Record{Parents: r.Parents[:0], Aliases: r.Aliases[:0], ReplacedBy: r.ReplacedBy[:0], Attributes: r.Attributes[:0], Links: r.Links[:0]}
	s := scanner{line: line}
	var order []string
	keys := s.object(recordKeys, func(key string) {
		if key == "parent_order" {
			s.list(key, func() { order = append(order, s.text(`a string in "parent_order"`)) })
			return
		}
		s.field(key, r)
	})
	s.skipBlanks()
	if s.at < len(line) {
		s.expected("the end of the line after its one object")
	}
	if s.err == nil && keys > 0 && r.Name == "" {
		return errors.New(`the object needs a "name" that is not empty`)
	}
	if s.err == nil && order != nil && !Reorder(r.Parents, order) {
		return errOrder
	}
	return s.err
}

// object calls value for each key, which must be one of known, and counts them.
func (s *scanner) object(known []string, value func(key string)) (count int) {
	if !s.take('{') {
		s.expected("an object")
	}
	var seen uint
	for ; s.more('}', count); count++ {
		key := s.text("a key in double quotes")
		switch i := slices.Index(known, key); {
		case i < 0:
			s.failf("unknown key %.40q; the keys here are %s", key, strings.Join(known, ", "))
		case seen&(1<<i) != 0:
			s.failf("the key %q is given twice", key)
		case !s.take(':'):
			s.expected("a colon")
		default:
			seen |= 1 << i
			if !s.word("null") {
				value(key)
			}
		}
	}
	return count
}

func (s *scanner) field(key string, r *index.Record) {
	switch key {
	case "name":
		r.Name = s.text(`a string for "name"`)
	case "label":
		r.Label = s.text(`a string for "label"`)
	case "sex":
		r.Sex = s.sex()
	case "selfed":
		r.Selfed = s.word("true")
		if !r.Selfed && !s.word("false") {
			s.expected(`true or false for "selfed"`)
		}
	case "parents":
		s.list(key, func() { r.Parents = append(r.Parents, s.link()) })
	case "aliases":
		s.list(key, func() { r.Aliases = append(r.Aliases, s.text(`a string in "aliases"`)) })
	case "replaced_by":
		s.list(key, func() { r.ReplacedBy = append(r.ReplacedBy, s.text(`a string in "replaced_by"`)) })
	case "attributes":
		r.Attributes = s.attributes(r.Attributes)
	case "links":
		s.list(key, func() { r.Links = append(r.Links, s.namedLink()) })
	}
}

func (s *scanner) list(key string, item func()) {
	if !s.take('[') {
		s.expected(`a list for "` + key + `"`)
	}
	for n := 0; s.more(']', n); n++ {
		item()
	}
}

func (s *scanner) sex() index.Sex {
	word := s.text(`a string for "sex"`)
	for sex := range index.Female + 1 {
		if strings.EqualFold(word, sex.String()) {
			return sex
		}
	}
	s.failf(`"sex" is "male", "female" or "unknown", not %.40q`, word)
	return index.SexUnknown
}

func (s *scanner) link() (l index.Link) {
	if s.peek() != '{' {
		return index.Link{Parent: s.text(`a string, or an object with name and weight, in "parents"`)}
	}
	s.object(linkKeys, func(key string) {
		switch {
		case key == "name":
			l.Parent = s.text(`a string for the "name" of a parent`)
		case s.peek() == '"':
			l.Weight = s.text("a weight")
		default:
			l.Weight = s.number(`a number or a string for "weight"`)
		}
	})
	if l.Parent == "" {
		s.failf(`a parent needs a "name" that is not empty`)
	}
	return l
}

func (s *scanner) namedLink() (l index.NamedLink) {
	s.object(namedLinkKeys, func(key string) {
		if key == "kind" {
			l.Kind = s.text(`a string for the "kind" of a link`)
		} else {
			l.To = s.text(`a string for the "to" of a link`)
		}
	})
	if l.Kind == "" || l.To == "" {
		s.failf(`a link needs a "kind" and a "to" that are not empty`)
	}
	return l
}

// attributes appends an object of strings to list. A number is kept as written.
func (s *scanner) attributes(list []index.Attribute) []index.Attribute {
	if !s.take('{') {
		s.expected(`an object for "attributes"`)
	}
	seen := map[string]bool{}
	for count := 0; s.more('}', count); count++ {
		key := s.text("a key in double quotes")
		switch {
		case seen[key]:
			s.failf("the attribute %.40q is given twice", key)
		case !s.take(':'):
			s.expected("a colon")
		case s.word("null"):
		case s.peek() == '"':
			list = append(list, index.Attribute{Key: key, Value: s.text("a value")})
		default:
			list = append(list, index.Attribute{Key: key, Value: s.number("a string or a number for an attribute")})
		}
		seen[key] = true
	}
	return list
}
