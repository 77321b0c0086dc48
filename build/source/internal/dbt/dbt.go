// Package dbt reads the manifest.json of dbt.
//
// The vertices are the resources that "parent_map" covers, and not macros, docs or
// what is disabled. dbt makes that map from each resource's "depends_on", and the
// schema lets it be null, so both are read.
package dbt

import (
	"crypto/md5"
	"encoding/hex"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/depgraph"
	"github.com/lcadb/lcadb/build/source/internal/jsonstream"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

const schemaKey = "dbt_schema_version"

// Detect reports whether a text opens as one of dbt's files. Read refuses all but
// the manifest.
func Detect(head string) bool {
	d := jsonstream.FromString(head)
	for key := range d.Object() {
		switch key {
		case "parent_map", "child_map": // the latter comes first if the keys are sorted
			return true
		case "metadata":
			for key := range d.Object() {
				if key == schemaKey {
					return true
				}
			}
		}
	}
	return false
}

// A resource is a model, a source, a test or the like. Its path is relative to the
// dbt project that it belongs to, which may be an installed one.
type resource struct {
	depgraph.Package
	project string
}

type manifest struct {
	json  *jsonstream.Decoder
	graph *depgraph.Graph

	resources []resource
	mapped    []depgraph.Package // the keys of parent_map
	// The root project. Before dbt 1.6 there is only its id, the MD5 of its name.
	projectName, projectID string
}

// Read reads a manifest.
func Read(r *reader.Reading) error {
	d := jsonstream.New(r)
	m := &manifest{json: d, graph: depgraph.New(r)}
	m.graph.NamedByID = true
	m.graph.KeepUnknown = true
	hasMap := false
	for key := range d.Object() {
		switch key {
		case "metadata":
			m.readMetadata()
		case "nodes", "sources", "exposures", "metrics", "semantic_models", "saved_queries", "unit_tests", "functions":
			for id := range d.Object() {
				m.readResource(id)
			}
		case "parent_map":
			hasMap = true
			for id := range d.Object() {
				m.mapped = append(m.mapped, depgraph.Package{ID: id, Line: d.Line()})
				m.readParents(id)
			}
		}
	}
	if err := d.End(); err != nil {
		return err
	}
	if !hasMap {
		return text.Errorf(0, `this has no "parent_map", so it is not a manifest; %s`, remedy)
	}
	return m.emit()
}

const remedy = "'dbt parse' writes one as target/manifest.json"

func (m *manifest) readMetadata() {
	d := m.json
	for key := range d.Object() {
		switch key {
		case schemaKey:
			if schema := d.String(); !strings.Contains(schema, "manifest") {
				d.Failf("this is another of dbt's files (%.100q), not a manifest; %s", schema, remedy)
			}
		case "project_name":
			m.projectName = d.String()
		case "project_id":
			m.projectID = d.String()
		}
	}
}

func (m *manifest) readResource(id string) {
	d := m.json
	r := resource{Package: depgraph.Package{ID: id, Line: d.Line()}}
	for key := range d.Object() {
		switch key {
		case "name":
			r.Name = d.String()
		case "package_name":
			r.project = d.String()
		case "original_file_path":
			r.Path = depgraph.Relative("", d.String())
		case "depends_on":
			for key := range d.Object() {
				if key == "nodes" {
					m.readParents(id)
				}
			}
		}
	}
	m.resources = append(m.resources, r)
}

func (m *manifest) readParents(id string) {
	for range m.json.Array() {
		line := m.json.Line()
		m.graph.Needs(id, m.json.String(), line)
	}
}

func (m *manifest) emit() error {
	for _, r := range m.resources {
		if !m.isRoot(r.project) {
			r.Path = ""
		}
		if err := m.graph.Add(r.Package); err != nil {
			return err
		}
	}
	for _, p := range m.mapped {
		if m.graph.Has(p.ID) {
			continue
		}
		if err := m.graph.Add(p); err != nil { // a kind of resource that is new
			return err
		}
	}
	return m.graph.Emit()
}

// isRoot reports whether a project is the manifest's own, as any is if that is not
// known.
func (m *manifest) isRoot(project string) bool {
	switch {
	case project == "":
		return true
	case m.projectName != "":
		return project == m.projectName
	}
	sum := md5.Sum([]byte(project))
	return m.projectID == "" || m.projectID == hex.EncodeToString(sum[:])
}
