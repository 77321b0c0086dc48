package index

import (
	"cmp"
	"fmt"

	"github.com/lcadb/lcadb/internal/textfmt/weight"
)

// Check returns [ErrInvalid] or [ErrLimit] if the record cannot be stored.
// Whether it would close a cycle depends on the graph, and is not checked.
func (r *Record) Check() error {
	if err := CheckText("name", r.Name); err != nil {
		return err
	}
	for _, edge := range r.Parents {
		if err := edge.check(); err != nil {
			return err
		}
	}
	if r.Sex > Female {
		return fmt.Errorf("%w: sex %d", ErrInvalid, r.Sex)
	}
	if r.Label != "" {
		if err := CheckText("label", r.Label); err != nil {
			return err
		}
	}
	if err := checkEach("alias", r.Aliases); err != nil {
		return err
	}
	if err := checkEach("replacement", r.ReplacedBy); err != nil {
		return err
	}
	for _, link := range r.Links {
		if err := cmp.Or(CheckText("kind of link", link.Kind), CheckText("name in a link", link.To)); err != nil {
			return err
		}
	}
	return checkAttributes(r.Attributes)
}

func checkAttributes(attributes []Attribute) error {
	const overhead = 4 // the two lengths
	size := 0
	for _, a := range attributes {
		if err := cmp.Or(CheckText("attribute key", a.Key), CheckText("attribute value", a.Value)); err != nil {
			return err
		}
		size += len(a.Key) + len(a.Value) + overhead
	}
	if size > MaxAttributes {
		return fmt.Errorf("%w: the attributes of a vertex have %d bytes, and the most is %d", ErrLimit, size, MaxAttributes)
	}
	return nil
}

func (l Link) check() error {
	if err := CheckText("parent name", l.Parent); err != nil || l.Weight == "" {
		return err
	}
	if err := CheckText("weight", l.Weight); err != nil {
		return err
	}
	if _, err := weight.Parse(l.Weight); err != nil {
		return fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	return nil
}

func checkEach(what string, texts []string) error {
	for _, text := range texts {
		if err := CheckText(what, text); err != nil {
			return err
		}
	}
	return nil
}

// CheckText returns [ErrInvalid] if text is empty, and [ErrLimit] if it has more
// than [MaxName] bytes. The message calls the text what, such as "alias".
func CheckText(what, text string) error {
	switch {
	case text == "":
		return fmt.Errorf("%w: an empty %s", ErrInvalid, what)
	case len(text) > MaxName:
		return fmt.Errorf("%w: the %s %.40q... has %d bytes, and the most is %d", ErrLimit, what, text, len(text), MaxName)
	}
	return nil
}
