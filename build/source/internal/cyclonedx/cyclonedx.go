// Package cyclonedx reads a bill of materials in CycloneDX JSON, version 1.2 or later.
package cyclonedx

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/depgraph"
	"github.com/lcadb/lcadb/build/source/internal/jsonstream"
	"github.com/lcadb/lcadb/build/source/internal/reader"
)

// Detect reports whether a text opens as CycloneDX. Some tools write bomFormat last,
// after lists that fill the head.
func Detect(head string) bool {
	d := jsonstream.FromString(head)
	for key := range d.Object() {
		switch key {
		case "bomFormat":
			return true
		case "components", "services":
			if keys := d.FirstKeys(); slices.Contains(keys, "bom-ref") || slices.Contains(keys, "purl") {
				return true
			}
		case "dependencies":
			if slices.Contains(d.FirstKeys(), "ref") {
				return true
			}
		}
	}
	return false
}

type parser struct {
	*jsonstream.Decoder
	graph *depgraph.Graph

	dependencies, parts bool // which links are edges
	edges               int
}

// Read reads one bill of materials.
func Read(r *reader.Reading) error {
	p := &parser{Decoder: jsonstream.New(r), graph: depgraph.New(r)}
	p.graph.KeepUnknown = true // a reference may lead into another bill
	if err := p.choose(r.Links); err != nil {
		return err
	}
	if !p.More() {
		return cmp.Or(p.Err(), reader.ErrEmpty)
	}
	for key := range p.Object() {
		switch key {
		case "bomFormat":
			if format := p.String(); format != "CycloneDX" {
				p.Failf("the bomFormat is %.40q, not CycloneDX", format)
			}
		case "metadata":
			for key := range p.Object() {
				if key == "component" && p.Kind() != jsonstream.Null {
					p.readComponent()
				}
			}
		case "components", "services":
			p.readComponents()
		case "dependencies":
			for range p.Array() {
				p.readDependency()
			}
		}
	}
	if err := p.End(); err != nil {
		return err
	}
	if p.edges == 0 && p.graph.Len() > 1 {
		r.Warnf(0, "the bill lists %d components and no dependency between them, so none is related to another", p.graph.Len())
	}
	return p.graph.Emit()
}

// choose applies the option Links.
func (p *parser) choose(links []string) error {
	p.dependencies = len(links) == 0
	for _, link := range links {
		switch strings.ToLower(link) {
		case "dependson":
			p.dependencies = true
		case "components":
			p.parts = true
		case "all":
			p.dependencies = true
			p.parts = true
		default:
			return fmt.Errorf("CycloneDX has no links %q; it has dependsOn, components and all", link)
		}
	}
	return nil
}

// readComponents reads a list of components or services, and returns their ids.
func (p *parser) readComponents() (ids []string) {
	for range p.Array() {
		ids = append(ids, p.readComponent())
	}
	return ids
}

// readComponent reads a component or a service, with those inside it, and returns
// its id.
func (p *parser) readComponent() string {
	c := depgraph.Package{Line: p.Line()}
	var group, kind, purl string
	var parts []string
	for key := range p.Object() {
		switch key {
		case "bom-ref":
			c.ID = p.String()
		case "name":
			c.Name = p.String()
		case "version":
			c.Version = p.Scalar()
		case "group":
			group = p.String()
		case "type":
			kind = p.String()
		case "purl":
			purl = p.String()
		case "properties":
			c.Path = p.readPath()
		case "components", "services":
			parts = append(parts, p.readComponents()...)
		}
	}
	if strings.HasPrefix(group, "@") && !strings.HasPrefix(c.Name, "@") { // npm's scope is part of the name
		c.Name = group + "/" + c.Name
	}
	if kind == "file" {
		c.Path = depgraph.Relative("", c.Name)
	}
	if c.ID == "" { // it is optional
		c.ID = cmp.Or(purl, coordinates(group, c))
	}
	if p.Err() != nil {
		return ""
	}
	p.Fail(p.graph.Add(c))
	if p.parts {
		p.needs(c.ID, parts, c.Line)
	}
	return c.ID
}

// coordinates returns group:name@version, or as much of it as a component has.
func coordinates(group string, c depgraph.Package) string {
	id := c.Name
	if group != "" {
		id = group + ":" + id
	}
	if c.Version != "" {
		id += "@" + c.Version
	}
	return id
}

// readPath reads a list of properties, and returns the folder that it gives a
// package of npm, or "".
func (p *parser) readPath() (path string) {
	for range p.Array() {
		var name, value string
		for key := range p.Object() {
			switch {
			case key == "name":
				name = p.String()
			case key == "value" && p.Kind() == jsonstream.String:
				value = p.String()
			}
		}
		if name == "cdx:npm:package:path" && path == "" {
			path = depgraph.Relative("", cmp.Or(value, "."))
		}
	}
	return path
}

func (p *parser) readDependency() {
	line := p.Line()
	var id string
	var dependencies []string
	for key := range p.Object() {
		switch key {
		case "ref":
			id = p.String()
		case "dependsOn":
			for range p.Array() {
				dependencies = append(dependencies, p.String())
			}
		}
	}
	if p.dependencies {
		p.needs(id, dependencies, line)
	}
}

func (p *parser) needs(id string, dependencies []string, line int) {
	for _, dependency := range dependencies {
		p.graph.Needs(id, dependency, line)
		p.edges++
	}
}
