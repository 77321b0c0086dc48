package gedcom

import (
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// Read gives an entry that defines each person, at the line of their record, and
// then one for each parent, at the line that states the link.
func Read(r *reader.Reading) error {
	opts := options{Encoding: r.Encoding, Warn: r.Warn}
	for _, kind := range r.Links {
		switch strings.ToLower(kind) {
		case "all":
			opts.AllLinks = true
		case "birth":
		default:
			return text.Errorf(0, "GEDCOM has no links of the kind %.40q", kind).Try("Links", "birth", "").Try("Links", "all", "")
		}
	}
	people, err := readPeople(r.Lines, opts)
	if err != nil {
		return err
	}
	var e reader.Entry
	edge := make([]index.Link, 1)
	for p := range people {
		record := index.Record{Name: p.Name, Label: p.Label, Sex: p.Sex, Selfed: p.Selfed, Attributes: p.Attributes, Links: p.Links}
		e = reader.Entry{Record: record, Line: p.Line, Defines: true}
		if err := r.Emit(&e); err != nil {
			return err
		}
		for _, parent := range p.Parents {
			edge[0] = index.Link{Parent: parent.Name}
			e = reader.Entry{Record: index.Record{Name: p.Name, Parents: edge}, Line: parent.Line}
			if err := r.Emit(&e); err != nil {
				return err
			}
		}
	}
	return nil
}
