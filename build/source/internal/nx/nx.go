// Package nx reads Nx's project graph. nx graph --file writes it under the key
// "graph", and Nx's cache holds it bare.
//
// A dependency's source needs its target, so the target is the parent.
package nx

import (
	"cmp"

	"github.com/lcadb/lcadb/build/source/internal/depgraph"
	"github.com/lcadb/lcadb/build/source/internal/jsonstream"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// Detect reports whether a text opens as a project graph. Other formats have the
// same keys, so it looks for a project's root, or a list of dependencies by project.
func Detect(head string) bool {
	for _, route := range [][]string{{"nodes", anyKey, "data", "root"}, {"dependencies", anyKey, anyItem, "target"}} {
		if leadsOn(jsonstream.FromString(head), route) || leadsOn(jsonstream.FromString(head), append([]string{"graph"}, route...)) {
			return true
		}
	}
	return false
}

// Steps of a route, beside keys.
const (
	anyKey  = "{}"
	anyItem = "[]"
)

// leadsOn reports whether the next value has something at the end of a route.
func leadsOn(d *jsonstream.Decoder, route []string) bool {
	if len(route) == 0 {
		return true
	}
	found := false
	switch kind := d.Kind(); {
	case kind == jsonstream.Array && route[0] == anyItem:
		for range d.Array() {
			found = found || leadsOn(d, route[1:])
		}
	case kind == jsonstream.Object:
		for key := range d.Object() {
			found = found || (route[0] == anyKey || route[0] == key) && leadsOn(d, route[1:])
		}
	}
	return found
}

type workspace struct {
	*reader.Reading
	json            *jsonstream.Decoder
	graph           *depgraph.Graph
	hasDependencies bool
}

// Read reads the graph.
func Read(r *reader.Reading) error {
	w := &workspace{Reading: r, json: jsonstream.New(r), graph: depgraph.New(r)}
	w.graph.NamedByID = true
	w.graph.KeepUnknown = true
	w.readGraph()
	if err := w.json.End(); err != nil {
		return err
	}
	if !w.hasDependencies {
		return text.Errorf(0, `this has no "dependencies", so it is not a project graph; 'nx graph --file=graph.json' writes one`)
	}
	return w.graph.Emit()
}

func (w *workspace) readGraph() {
	d := w.json
	for key := range d.Object() {
		switch key {
		case "graph":
			w.readGraph()
		case "nodes", "externalNodes":
			for id := range d.Object() {
				d.Fail(w.graph.Add(w.readProject(id)))
			}
		case "dependencies":
			w.hasDependencies = true
			for id := range d.Object() {
				for range d.Array() {
					w.readDependency(id)
				}
			}
		case "tasks":
			w.Warnf(d.Line(), "the graph of tasks is not read, only that of projects")
		}
	}
}

func (w *workspace) readProject(id string) depgraph.Package {
	d := w.json
	p := depgraph.Package{ID: id, Line: d.Line()}
	for key := range d.Object() {
		if key != "data" {
			continue
		}
		for key := range d.Object() {
			if key == "root" {
				p.Path = depgraph.Relative("", cmp.Or(d.String(), "."))
			}
		}
	}
	return p
}

// readDependency reads one of those that are listed under a project.
func (w *workspace) readDependency(project string) {
	d := w.json
	line := d.Line()
	source, target := project, ""
	for key := range d.Object() {
		switch key {
		case "source":
			source = d.String()
		case "target":
			target = d.String()
		}
	}
	w.graph.Needs(source, target, line)
}
