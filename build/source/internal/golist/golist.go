// Package golist reads the output of go list -json -deps: an object for each
// package, one after another.
package golist

import (
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/build/source/internal/depgraph"
	"github.com/lcadb/lcadb/build/source/internal/jsonstream"
	"github.com/lcadb/lcadb/build/source/internal/reader"
)

// cgo is the import that turns cgo on. It is no package.
const cgo = "C"

// Detect reports whether a text opens with a package.
func Detect(head string) bool { return slices.Contains(jsonstream.Keys(head), "ImportPath") }

// A listed is one package. Its id is its import path, which for a variant that is
// compiled for a test is written "path [test]".
type listed struct {
	depgraph.Package
	imports    []string
	importMap  map[string]string // from an import as written to the package that it means
	mainModule string            // the folder of its module, if that is one being worked on
	failure    string
}

// Read reads the packages. The root of their paths is the deepest folder that holds
// all the main modules.
func Read(r *reader.Reading) error {
	d := jsonstream.New(r)
	g := depgraph.New(r)
	g.NamedByID = true
	g.KeepUnknown = true
	g.UnknownAdvice = "go list describes them if it is given -deps"

	root := ""
	hasImports := false
	for d.More() {
		p := readPackage(d)
		if p.ID == "" {
			d.Fail(r.Faultf(p.Line, `this object has no "ImportPath", so it is not a package from 'go list -json -deps'`))
			continue
		}
		d.Fail(g.Add(p.Package))
		for _, imported := range p.imports {
			if imported != cgo {
				g.Needs(p.ID, cmp.Or(p.importMap[imported], imported), p.Line)
			}
		}
		hasImports = hasImports || len(p.imports) > 0
		if p.mainModule != "" {
			root = depgraph.CommonFolder(cmp.Or(root, p.mainModule), p.mainModule)
		}
		if p.failure != "" {
			r.Warnf(p.Line, "go could not load %.200q, so some imports may be missing: %.200q", p.ID, p.failure)
		}
	}
	if err := d.End(); err != nil {
		return err
	}
	if !hasImports && g.Len() > 1 {
		r.Warnf(0, `no package has "Imports", so there are no edges; go list leaves them out under -find, or if -json names other fields`)
	}
	g.SetRoot(root)
	return g.Emit()
}

func readPackage(d *jsonstream.Decoder) listed {
	var p listed
	p.Line = d.Line()
	for key := range d.Object() {
		switch key {
		case "ImportPath":
			p.ID = d.String()
		case "Dir":
			p.Path = d.String()
		case "Imports":
			for range d.Array() {
				p.imports = append(p.imports, d.String())
			}
		case "ImportMap":
			p.importMap = map[string]string{}
			for written := range d.Object() {
				p.importMap[written] = d.String()
			}
		case "Module":
			p.mainModule = readMainModule(d)
		case "Error":
			for key := range d.Object() {
				if key == "Err" {
					p.failure = d.String()
				}
			}
		}
	}
	return p
}

// readMainModule returns the folder of a main module, or "" for any other.
func readMainModule(d *jsonstream.Decoder) string {
	folder := ""
	isMain := false
	for key := range d.Object() {
		switch key {
		case "Dir":
			folder = d.String()
		case "Main":
			isMain = d.Bool()
		}
	}
	if !isMain {
		return ""
	}
	return folder
}
