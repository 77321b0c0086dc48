// Package npm reads package-lock.json and npm-shrinkwrap.json, from version 2.
//
// The object "packages" has an entry for each folder that holds a package. An entry
// names its dependencies, and leaves them to be found as Node.js finds them.
package npm

import (
	"fmt"
	"slices"

	"github.com/lcadb/lcadb/build/source/internal/jsonstream"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// Detect reports whether a text opens as a lockfile of any version.
func Detect(head string) bool { return slices.Contains(jsonstream.Keys(head), "lockfileVersion") }

// An entry is what is installed in one folder.
type entry struct {
	folder        string // relative to the root, which is "."
	name, version string
	line          int
	link          bool
	resolved      string // for a link, the folder that it leads to
	needs         []need
	mayLack       map[string]bool // the needs that are optional
}

// A need is a dependency, by the name that it is installed under.
type need struct {
	name string
	line int
}

type lockfile struct {
	*reader.Reading
	json    *jsonstream.Decoder
	withDev bool

	rootName string
	entries  []*entry
	byFolder map[string]*entry
}

// Read reads a lockfile.
func Read(r *reader.Reading) error {
	l := &lockfile{Reading: r, json: jsonstream.New(r), withDev: len(r.Links) == 0, byFolder: map[string]*entry{}}
	for _, kind := range r.Links {
		switch kind {
		case "all", "dev":
			l.withDev = true
		case "prod":
		default:
			return fmt.Errorf("a lockfile has no links of the kind %q; prod leaves out devDependencies, and all is the default", kind)
		}
	}
	if err := l.read(); err != nil {
		return err
	}
	return l.emit()
}

func (l *lockfile) read() error {
	d := l.json
	version := ""
	hasPackages := false
	for key := range d.Object() {
		switch key {
		case "name":
			l.rootName = d.String()
		case "lockfileVersion":
			version = d.Scalar()
		case "workspaces": // npm has this only inside the root's entry
			d.Failf("this looks like Bun's lockfile, not npm's; 'npm install --package-lock-only' writes a package-lock.json")
		case "packages":
			hasPackages = true
			for folder := range d.Object() {
				d.Fail(l.add(l.readEntry(folder)))
			}
		}
	}
	switch err := d.End(); {
	case err != nil:
		return err
	case hasPackages:
		return nil
	case version == "1":
		return text.Errorf(0, "this lockfile has version 1, which lacks the root's dependencies; "+
			"with npm 7 or later, 'npm install --package-lock-only --lockfile-version 3' upgrades it")
	}
	return text.Errorf(0, `this has no "packages", so it is not a package-lock.json of version 2 or 3; `+
		"'npm install --package-lock-only' writes one")
}

func (l *lockfile) readEntry(folder string) *entry {
	d := l.json
	e := &entry{folder: cleanFolder(folder), line: d.Line()}
	for key := range d.Object() {
		switch key {
		case "name":
			e.name = d.String()
		case "version":
			e.version = d.Scalar()
		case "link":
			e.link = d.Bool()
		case "resolved":
			if d.Kind() == jsonstream.String { // old releases wrote false for none
				e.resolved = d.String()
			}
		case "dependencies", "peerDependencies":
			e.readNeeds(d)
		case "devDependencies":
			if l.withDev {
				e.readNeeds(d)
			}
		case "optionalDependencies":
			first := len(e.needs)
			e.readNeeds(d)
			for _, n := range e.needs[first:] {
				e.setOptional(n.name)
			}
		case "peerDependenciesMeta":
			e.readOptionalPeers(d)
		}
	}
	if !e.link {
		e.resolved = ""
	}
	return e
}

func (e *entry) readNeeds(d *jsonstream.Decoder) {
	for name := range d.Object() {
		e.needs = append(e.needs, need{name: name, line: d.Line()})
	}
}

// readOptionalPeers passes over values of other types, since npm copies this field
// from each package unchecked.
func (e *entry) readOptionalPeers(d *jsonstream.Decoder) {
	if d.Kind() != jsonstream.Object {
		return
	}
	for name := range d.Object() {
		if d.Kind() != jsonstream.Object {
			continue
		}
		for key := range d.Object() {
			if key == "optional" && d.Scalar() == "true" {
				e.setOptional(name)
			}
		}
	}
}

func (e *entry) setOptional(name string) {
	if e.mayLack == nil {
		e.mayLack = map[string]bool{}
	}
	e.mayLack[name] = true
}

func (l *lockfile) add(e *entry) error {
	if len(e.folder) > index.MaxName { // which also bounds the walk up from it
		return text.Errorf(e.line, "%w: a folder is longer than %d bytes", index.ErrLimit, index.MaxName)
	}
	if first := l.byFolder[e.folder]; first != nil {
		return l.Faultf(e.line, "the folder %q has an entry on line %d already", e.folder, first.line)
	}
	l.byFolder[e.folder] = e
	l.entries = append(l.entries, e)
	return nil
}
