package output

import (
	"cmp"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query"
)

// Person is NameAndLabel with what tells namesakes apart, where that is known. JSON
// gains the keys born, died and placeholder, and a terminal a field with the years.
// Piped output has just the two fields.
func (p *Printer) Person(id query.ID) {
	p.NameAndLabel(id)
	switch {
	case p.JSON:
		for _, key := range []string{index.KeyBorn, index.KeyDied} {
			if year := p.checked(p.View.Attribute(id, key)); year != "" {
				p.Text(key, year)
			}
		}
		if p.isPlaceholder(id) {
			p.Boolean("placeholder", true)
		}
	case p.terminal:
		if years := p.checked(p.View.Years(id)); years != "" {
			p.Text("years", years)
		}
	}
}

// appendLabel appends the label and the years in brackets, if there are any.
func (p *Printer) appendLabel(id query.ID) {
	label := p.checked(p.View.Label(id))
	years := p.checked(p.View.Years(id))
	switch {
	case p.isPlaceholder(id):
		label = p.checked(p.View.Caption(id))
	case label != "" && years != "":
		label += ", " + years
	default:
		label += years
	}
	if label != "" {
		p.appendText(" (" + label + ")")
	}
}

func (p *Printer) isPlaceholder(id query.ID) bool {
	return p.checked(p.View.Attribute(id, index.KeyPlaceholder)) != ""
}

// checked returns a text from the view, and keeps its error for EndRow.
func (p *Printer) checked(text string, err error) string {
	p.readErr = cmp.Or(p.readErr, err)
	return text
}
