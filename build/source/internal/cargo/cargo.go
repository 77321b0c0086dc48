// Package cargo reads the output of cargo metadata, in its format 1.
//
// The array "packages" describes each crate. The edges come from "resolve", which
// has only the dependencies that the chosen features turn on.
package cargo

import (
	"fmt"

	"github.com/lcadb/lcadb/build/source/internal/depgraph"
	"github.com/lcadb/lcadb/build/source/internal/jsonstream"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// Detect reports whether a text opens as Cargo's metadata. Its own keys may lie
// beyond the head, so those of the first package count too.
func Detect(head string) bool {
	d := jsonstream.FromString(head)
	for key := range d.Object() {
		if key == "workspace_members" || key == "workspace_root" {
			return true
		}
		if key != "packages" || d.Kind() != jsonstream.Array {
			continue
		}
		for range d.Array() {
			for key := range d.Object() {
				if key == "manifest_path" || key == "license_file" {
					return true
				}
			}
		}
	}
	return false
}

type metadata struct {
	*reader.Reading
	json     *jsonstream.Decoder
	graph    *depgraph.Graph
	withDev  bool
	resolved bool // "resolve" has its nodes
}

// Read reads the metadata.
func Read(r *reader.Reading) error {
	d := jsonstream.New(r)
	m := &metadata{Reading: r, json: d, graph: depgraph.New(r)}
	for _, kind := range r.Links {
		if kind != "dev" && kind != "all" {
			return fmt.Errorf("the links %q cannot be chosen: normal and build dependencies are always edges, and dev adds the rest", kind)
		}
		m.withDev = true
	}

	root := ""
	for key := range d.Object() {
		switch key {
		case "packages":
			for range d.Array() {
				d.Fail(m.graph.Add(m.readPackage()))
			}
		case "resolve":
			m.readResolve()
		case "workspace_root":
			root = d.String()
		case "version":
			if version := d.Scalar(); version != "1" {
				d.Failf("this has the format %.20q; run 'cargo metadata --format-version 1'", version)
			}
		}
	}
	if err := d.End(); err != nil {
		return err
	}
	if !m.resolved {
		return text.Errorf(0, `this has no resolved dependencies under "resolve"; run 'cargo metadata --format-version 1' without --no-deps`)
	}
	m.graph.SetRoot(root)
	return m.graph.Emit()
}

func (m *metadata) readPackage() depgraph.Package {
	d := m.json
	p := depgraph.Package{Line: d.Line()}
	fetched := false // from a registry or a repository, even if it is vendored
	for key := range d.Object() {
		switch key {
		case "id":
			p.ID = d.String()
		case "name":
			p.Name = d.String()
		case "version":
			p.Version = d.String()
		case "source":
			fetched = d.String() != ""
		case "manifest_path":
			p.Path = depgraph.Folder(d.String())
		}
	}
	if fetched {
		p.Path = ""
	}
	return p
}

func (m *metadata) readResolve() {
	for key := range m.json.Object() {
		if key != "nodes" {
			continue
		}
		m.resolved = true
		for range m.json.Array() {
			m.readNode()
		}
	}
}

// A dependency is an edge to the package with an id.
type dependency struct {
	id   string
	line int
	// hasKinds is false before Cargo 1.41.
	hasKinds bool
	// shipped says that it is needed other than as a dev-dependency.
	shipped bool
}

// readNode prefers "deps" to the older "dependencies", which has no kinds.
func (m *metadata) readNode() {
	d := m.json
	id := ""
	var deps, older []dependency
	hasDeps := false
	for key := range d.Object() {
		switch key {
		case "id":
			id = d.String()
		case "deps":
			hasDeps = true
			for range d.Array() {
				deps = append(deps, m.readDependency())
			}
		case "dependencies":
			for range d.Array() {
				line := d.Line()
				older = append(older, dependency{id: d.String(), line: line})
			}
		}
	}
	if !hasDeps {
		deps = older
	}
	for _, dep := range deps {
		if !dep.hasKinds && !m.withDev {
			m.Warnf(dep.line, "a dependency has no kind, as before Cargo 1.41, so dev-dependencies are edges too")
		}
		if dep.shipped || m.withDev || !dep.hasKinds {
			m.graph.Needs(id, dep.id, dep.line)
		}
	}
}

func (m *metadata) readDependency() dependency {
	d := m.json
	dep := dependency{line: d.Line()}
	for key := range d.Object() {
		switch key {
		case "pkg":
			dep.id = d.String()
		case "dep_kinds":
			for range d.Array() {
				kind := m.readKind()
				dep.hasKinds = true
				dep.shipped = dep.shipped || kind != "dev"
			}
		}
	}
	return dep
}

// readKind returns "dev", "build", or "" for a normal dependency.
func (m *metadata) readKind() (kind string) {
	for key := range m.json.Object() {
		if key == "kind" {
			kind = m.json.String()
		}
	}
	return kind
}
