package npm

import (
	"cmp"
	"path"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/depgraph"
)

const (
	root    = "."
	modules = "node_modules"
)

// cleanFolder returns a folder as entries are kept under it. The root is written "".
func cleanFolder(folder string) string { return path.Clean(strings.ReplaceAll(folder, `\`, "/")) }

// emit finds each dependency, and emits the packages. A package's id is its folder.
func (l *lockfile) emit() error {
	g := depgraph.New(l.Reading)
	var missing []need
	for _, e := range l.entries {
		if e.link {
			continue
		}
		if err := g.Add(l.packageOf(e)); err != nil {
			return err
		}
		for _, n := range e.needs {
			found := l.find(e.folder, n.name)
			switch {
			case found != nil:
				g.Needs(e.folder, l.target(found), n.line)
			case !e.mayLack[n.name]:
				missing = append(missing, n)
			}
		}
	}
	if len(missing) > 0 {
		l.Warnf(missing[0].line, "some dependencies are not in the lockfile, and so have no edge (%d, the first %.200q)", len(missing), missing[0].name)
	}
	if len(l.entries) > 0 && l.byFolder[root] == nil {
		l.Warnf(0, "there is no entry for the root, so the project itself is no vertex; is this node_modules/.package-lock.json?")
	}
	return g.Emit()
}

func (l *lockfile) packageOf(e *entry) depgraph.Package {
	p := depgraph.Package{ID: e.folder, Name: cmp.Or(e.name, nameOf(e.folder)), Version: e.version, Line: e.line}
	if e.folder == root {
		p.Name = cmp.Or(e.name, l.rootName, root)
	}
	installed := strings.Contains("/"+e.folder+"/", "/"+modules+"/")
	if !installed {
		p.Path = depgraph.Relative("", e.folder)
	}
	return p
}

// nameOf returns the name that npm leaves out of an entry: that of its folder,
// with the one above if that is a scope.
func nameOf(folder string) string {
	scope := path.Base(path.Dir(folder))
	if strings.HasPrefix(scope, "@") {
		return scope + "/" + path.Base(folder)
	}
	return path.Base(folder)
}

// find returns what a package in a folder gets for a name: the entry in the nearest
// node_modules on the way up. It returns nil if there is none.
func (l *lockfile) find(folder, name string) *entry {
	for {
		if e := l.byFolder[path.Join(folder, modules)+"/"+name]; e != nil {
			return e
		}
		// The way up from "../lib" does not pass the root.
		if folder == root || folder == "/" || path.Base(folder) == ".." {
			return nil
		}
		folder = path.Dir(folder)
	}
}

// target follows links, and returns the folder of the package itself. If they lead
// nowhere, no package has that folder, and the graph reports it.
func (l *lockfile) target(e *entry) string {
	const maxLinks = 40 // ends a loop of links
	folder := e.folder
	for range maxLinks {
		if e == nil || !e.link {
			break
		}
		folder = cleanFolder(e.resolved)
		e = l.byFolder[folder]
	}
	return folder
}
