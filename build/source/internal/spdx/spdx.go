// Package spdx reads a bill of materials in the JSON of SPDX 2.
package spdx

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/depgraph"
	"github.com/lcadb/lcadb/build/source/internal/jsonstream"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// envelope is the key under which GitHub's API gives a document.
const envelope = "sbom"

// Detect reports whether a text opens as SPDX. It takes version 3 too, so that Read
// can refuse it by name.
func Detect(head string) bool { return isDocument(jsonstream.FromString(head), head) }

func isDocument(d *jsonstream.Decoder, head string) bool {
	for key := range d.Object() {
		var found bool
		switch key {
		case "spdxVersion", "SPDXID":
			found = true
		case "packages", "files":
			found = slices.Contains(d.FirstKeys(), "SPDXID")
		case "relationships":
			found = slices.Contains(d.FirstKeys(), "spdxElementId")
		case "@context":
			found = strings.Contains(head, "spdx.org/rdf/3")
		case envelope:
			found = d.Kind() == jsonstream.Object && isDocument(d, head)
		}
		if found {
			return true
		}
	}
	return false
}

type parser struct {
	*jsonstream.Decoder
	reading *reader.Reading
	graph   *depgraph.Graph
	chosen  map[*relation]bool

	// The document and its files are vertices only if an edge refers to them.
	others   []depgraph.Package
	linked   map[string]bool // the ids that edges refer to
	unchosen string          // a type that was met and could have been an edge
}

// Read reads one document.
func Read(r *reader.Reading) error {
	chosen, err := choose(r.Links)
	if err != nil {
		return err
	}
	p := &parser{Decoder: jsonstream.New(r), reading: r, graph: depgraph.New(r), chosen: chosen, linked: map[string]bool{}}
	p.graph.KeepUnknown = true // a reference may lead into another document
	if !p.More() {
		return cmp.Or(p.Err(), reader.ErrEmpty)
	}
	p.readDocument()
	for _, other := range p.others {
		if p.Err() == nil && other.ID != "" && p.linked[other.ID] {
			p.Fail(p.graph.Add(other))
		}
	}
	if err := p.End(); err != nil {
		return err
	}
	if len(p.linked) == 0 && p.graph.Len() > 1 {
		doubt := text.Errorf(0, "the bill lists %d packages and no dependency between them, so none is related to another", p.graph.Len())
		if p.unchosen != "" {
			doubt = doubt.Try("Links", p.unchosen, "to make edges of those relationships")
		}
		r.Warn(doubt)
	}
	return p.graph.Emit()
}

func (p *parser) readDocument() {
	document := depgraph.Package{Line: p.Line()}
	for key := range p.Object() {
		switch key {
		case envelope:
			p.readDocument()
		case "@graph":
			p.Failf("this is the JSON-LD of SPDX 3, which is not read; have the tool write SPDX 2.3 or CycloneDX")
		case "spdxVersion":
			if version := p.String(); !strings.HasPrefix(version, "SPDX-2.") {
				p.Failf("the version is %.40q, and only SPDX 2 is read", version)
			}
		case "SPDXID":
			document.ID = p.String()
		case "name":
			document.Name = p.String()
		case "packages":
			for range p.Array() {
				if element := p.readElement(); p.Err() == nil {
					p.Fail(p.graph.Add(element))
				}
			}
		case "files":
			for range p.Array() {
				p.others = append(p.others, p.readElement())
			}
		case "relationships":
			for range p.Array() {
				p.readRelationship()
			}
		}
	}
	p.others = append(p.others, document)
}

// readElement reads a package or a file.
func (p *parser) readElement() depgraph.Package {
	e := depgraph.Package{Line: p.Line()}
	for key := range p.Object() {
		switch key {
		case "SPDXID":
			e.ID = p.String()
		case "name":
			e.Name = p.String()
		case "versionInfo":
			e.Version = stated(p.Scalar())
		case "packageFileName":
			e.Path = depgraph.Relative("", stated(p.String()))
		case "fileName":
			e.Name = strings.TrimPrefix(p.String(), "./")
			e.Path = depgraph.Relative("", e.Name)
		}
	}
	return e
}

// isUnstated reports whether a value is one of the words for having none.
func isUnstated(value string) bool { return value == "NOASSERTION" || value == "NONE" }

func stated(value string) string {
	if isUnstated(value) {
		return ""
	}
	return value
}

func (p *parser) readRelationship() {
	line := p.Line()
	var element, kind, related string
	for key := range p.Object() {
		switch key {
		case "spdxElementId":
			element = p.String()
		case "relationshipType":
			kind = canonical(p.String())
		case "relatedSpdxElement":
			related = p.String()
		}
	}
	r := relationOf(kind)
	switch {
	case p.Err() != nil, isUnstated(element), isUnstated(related), slices.Contains(otherTypes, kind):
	case r == nil:
		p.Fail(p.reading.Faultf(line, "SPDX 2 has no relationshipType %.40q", kind))
	case !p.chosen[r]:
		p.unchosen = kind
	case kind == r.needs:
		p.needs(element, related, line)
	default:
		p.needs(related, element, line)
	}
}

func (p *parser) needs(id, dependency string, line int) {
	p.graph.Needs(id, dependency, line)
	p.linked[id] = true
	p.linked[dependency] = true
}
